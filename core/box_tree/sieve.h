/* The hull of a cover's live points. */
#ifndef OCH_SIEVE_H
#define OCH_SIEVE_H

#include "core/box_tree/cover.h"
#include "core/box_tree/node_hull.h"

/* Gives the outline candidates and chains that hold every vertex. It uses the cover up, and `finds`
 * is working space. */
OCH_INTERNAL void och_sieve(OchCover *cover, OchFinds *finds, OchOutline *outline);

#endif
