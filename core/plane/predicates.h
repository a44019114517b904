/* Geometric signs, exact for all finite doubles. Each is first computed in doubles, with a bound on
 * its error: the filter. Only a value within that bound of zero is computed again, in integers.
 *
 * The bounds in core/plane rest on these facts, with u = DBL_EPSILON / 2:
 *
 *   - An operation multiplies its exact result by some 1 + e with |e| <= u. So a term that passes
 *     through k roundings is off by k u of its size, and by a second-order amount that is far less.
 *   - A product that underflows may instead be off by half the least double, which is u DBL_MIN.
 *     A sum or a difference that underflows is exact.
 *   - A fused multiply-add only drops a rounding, so the bounds hold with one or without. */
#ifndef OCH_PREDICATES_H
#define OCH_PREDICATES_H

#include "core/plane/point.h"

#include <math.h>

/* The sign of the cross product (b - a) x (d - c), without the filter. */
OCH_INTERNAL int och_cross_sign_exact(OchPoint a, OchPoint b, OchPoint c, OchPoint d);

/* A bound on the error of a cross product, left - right.
 *
 * Each of `left` and `right` has three roundings, two differences and a product, and may underflow.
 * So left - right is within 3 u (|left| + |right|) + 2 u DBL_MIN of the truth, and rounding it does
 * not change its sign. The filter allows 4 u and a whole DBL_MIN; the excess covers second-order
 * terms and its own roundings. After an overflow its bound is infinite or NaN, so it fails. */
OCH_INLINE double och_cross_error(double left, double right) {
  return 2 * DBL_EPSILON * (fabs(left) + fabs(right)) + DBL_MIN;
}

/* The sign of the cross product (b - a) x (d - c): 1 if cd points to the left of ab. */
OCH_INLINE int och_cross_sign(OchPoint a, OchPoint b, OchPoint c, OchPoint d) {
  const double left = (b.x - a.x) * (d.y - c.y);
  const double right = (b.y - a.y) * (d.x - c.x);
  const double cross = left - right;
  if (OCH_LIKELY(fabs(cross) > och_cross_error(left, right))) {
    return cross > 0 ? 1 : -1;
  }
  return och_cross_sign_exact(a, b, c, d);
}

/* 1 if c is on the left of the line from a to b (over it, when a is left of b), -1 if on the
 * right, and 0 if on it. */
OCH_INLINE int och_orient(OchPoint a, OchPoint b, OchPoint c) {
  return och_cross_sign(a, b, a, c);
}

/* Compares heights across a direction with x > 0: the sign is positive if the line through p in
 * that direction lies over the one through q.
 *
 *        /     q
 *       p     /        across the direction (1, 1), p is higher than q
 *      /     /
 */
OCH_INLINE int och_compare_across(OchPoint direction, OchPoint p, OchPoint q) {
  if (direction.y == 0) {
    return (p.y > q.y) - (p.y < q.y);
  }
  return och_cross_sign((OchPoint){0, 0}, direction, q, p);
}

/* Whether the lines ab and cd, which are not parallel, meet to the right of point m. As everywhere,
 * that means at a greater x, or at the same x and a greater y. */
OCH_INTERNAL bool och_lines_meet_right_of(OchPoint a, OchPoint b, OchPoint c, OchPoint d,
                                          OchPoint m);

#endif
