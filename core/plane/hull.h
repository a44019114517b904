/* Convex hulls of points held in memory. */
#ifndef OCH_HULL_H
#define OCH_HULL_H

#include "core/base/sort.h"
#include "core/plane/predicates.h"

/* Whether b is a strict corner of the given side of a hull, between a on its left and c. */
OCH_INLINE bool och_is_corner(OchSide side, OchPoint a, OchPoint b, OchPoint c) {
  return och_orient(a, c, b) == side;
}

/* Whether the filter of och_cross_sign shows that b is strictly under the chord from a to c. */
OCH_INLINE bool och_is_surely_under(OchSide side, OchPoint a, OchPoint b, OchPoint c) {
  const double left = (c.x - a.x) * (b.y - a.y);
  const double right = (c.y - a.y) * (b.x - a.x);
  return (int)side * (right - left) > och_cross_error(left, right);
}

/* Whether a lower and an upper chain of so many vertices, which share their ends, enclose an area.
 */
OCH_INLINE bool och_chains_have_area(size_t lower, size_t upper) {
  return lower > 1 && upper > 1 && lower + upper > 4;
}

/* Fills items[0..count) with the indexes of the points from left to right, equal points in the
 * order given. The points are `stride` bytes apart, and `spare` has room for `count` items. */
OCH_INTERNAL void och_order_points(OchTask *task, const OchPoint *points, size_t stride,
                                   size_t count, OchKeyed *items, OchKeyed *spare);

/* Replaces any points by their canonical hull: counter-clockwise from the leftmost, with no
 * collinear or repeated vertex, the first not repeated at the end, and 0.0 for -0.0. */
OCH_INTERNAL void och_hull_reduce(OchTask *task, OchPoints *points);

#endif
