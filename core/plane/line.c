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
