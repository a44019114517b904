/* The convex hull on the globe of a stream of points, in memory proportional to the hull. */
#ifndef OCH_EARTH_HULL_H
#define OCH_EARTH_HULL_H

#include "core/earth/spot.h"

/* All zero is empty, and och_free(spots.at) ends it. */
typedef struct OchEarthHull {
  OCH_ARRAY(OchSpot) spots; /* the vertices at the last reduction, then the spots added since */
  size_t reduced;           /* the number of those vertices */
  bool is_globe;            /* the points fit in no open hemisphere; there are no vertices */
} OchEarthHull;

/* The points are longitudes and latitudes. */
OCH_INTERNAL void och_earth_hull_add(OchTask *task, OchEarthHull *hull, const OchPoint *points,
                                     size_t count);

/* Leaves only the vertices: counter-clockwise from the least (x, y), and no three on a great
 * circle. Of points that round to one spot, the least (x, y) stands for all. */
OCH_INTERNAL void och_earth_hull_reduce(OchTask *task, OchEarthHull *hull);

OCH_INLINE bool och_earth_hull_is_empty(const OchEarthHull *hull) {
  return hull->spots.count == 0 && !hull->is_globe;
}

#endif
