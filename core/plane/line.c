#include "core/plane/line.h"

/* The height is through.y + rise. The rise has five roundings: three differences, a quotient and a
 * product. The two additions round once each. So with u as in predicates.h the error is within
 * 7 u (|through.y| + |rise|), and the margin is 32 u of that. But a slope that underflows or
 * overflows is wrong by any amount, so an exact sign has the last word. */
double och_line_bound(const OchLine *line, double x, OchSide side) {
  OCH_ASSERT(line->from.x < line->to.x);
  if (line->from.y == line->to.y || x == line->through.x) {
    return line->through.y;
  }
  const double outward = side;
  const double slope = (line->to.y - line->from.y) / (line->to.x - line->from.x);
  const double rise = slope * (x - line->through.x);
  const double margin = 16 * DBL_EPSILON * (fabs(line->through.y) + fabs(rise)) + DBL_MIN;
  const OchPoint bound = {x, line->through.y + rise + outward * margin};
  if (isfinite(bound.y) && och_cross_sign(line->from, line->to, line->through, bound) != -side) {
    return bound.y;
  }
  return outward * HUGE_VAL;
}

/* The error grows with the rise, so the line is taken through the nearer end. The segment is
 * nowhere beyond its outer end, which therefore serves when the line's bound is worse. */
double och_segment_bound(OchPoint a, OchPoint b, double x, OchSide side) {
  const OchLine line = {x - a.x < b.x - x ? a : b, a, b};
  const double bound = och_line_bound(&line, x, side);
  if (side == OCH_UPPER) {
    const double highest = a.y > b.y ? a.y : b.y;
    return bound < highest ? bound : highest;
  }
  const double lowest = a.y > b.y ? b.y : a.y;
  return bound < lowest ? lowest : bound;
}
