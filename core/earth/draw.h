/* A hull on the globe as a shape that flat maps draw properly. */
#ifndef OCH_DRAW_H
#define OCH_DRAW_H

#include "core/earth/hull.h"
#include "core/format/geometry.h"

/* Replaces `shape` by a hull that is reduced and not empty. Its arcs are divided until straight
 * lines in longitude and latitude are within 10 m of them. It is cut at the 180th meridian, and
 * closed over a pole that it holds. Rings are simple and counter-clockwise, and are left open. */
OCH_INTERNAL void och_earth_draw(OchTask *task, const OchEarthHull *hull, OchGeometry *shape);

#endif
