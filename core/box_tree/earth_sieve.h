/* The hull on the Earth of a cover's live points. */
#ifndef OCH_EARTH_SIEVE_H
#define OCH_EARTH_SIEVE_H

#include "core/box_tree/cover.h"
#include "core/box_tree/node_hull.h"
#include "core/earth/hull.h"

/* Adds to a hull enough of the points to give the hull of them all. It uses the cover up, and
 * `finds` is working space. */
OCH_INTERNAL void och_earth_sieve(OchView *view, OchCover *cover, OchFinds *finds,
                                  OchEarthHull *hull);

#endif
