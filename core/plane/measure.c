#include "core/plane/measure.h"

#include "core/plane/cross.h"

#include <math.h>

/* With u as in predicates.h, each square is off by 3 u, since its difference counts twice, and
 * their sum by 4 u. The root halves that and adds its own rounding, for 3 u in all. A square that
 * underflows is off by 2^-1075, which is nothing beside a sum over 2^-960. The slower hypot serves
 * for smaller sums, and for those that overflow. */
static double distance_between(OchPoint a, OchPoint b) {
  const double dx = b.x - a.x;
  const double dy = b.y - a.y;
  const double square = dx * dx + dy * dy;
  return OCH_LIKELY(square > 0x1p-960 && square <= DBL_MAX) ? sqrt(square) : hypot(dx, dy);
}

/* Each product has three roundings and their difference one more. The sizes of the two add up to
 * |ab| |bc| at most, by the Cauchy-Schwarz inequality. So the cross product is off by 4 u |ab| |bc|
 * and the area by half that: within 2 DBL_EPSILON |ab| |bc| with room to spare, underflow aside.
 * That is large beside the area only for a sliver. If a product overflows the area still may not,
 * so it is then summed exactly. */
static double triangle_area(OchPoint a, OchPoint b, OchPoint c) {
  const double cross = fabs((b.x - a.x) * (c.y - b.y) - (b.y - a.y) * (c.x - b.x));
  if (OCH_LIKELY(cross <= DBL_MAX)) {
    return cross / 2;
  }
  OchTerm terms[OCH_CROSS_TERMS];
  och_cross_terms(terms, a, b, b, c, 0.5);
  const OchScaled area = och_exact_sum(terms, OCH_CROSS_TERMS);
  return ldexp(fabs(area.fraction), area.exponent);
}

void och_arc_extend(OchArc *arc, OchPoint point) {
  arc->measure.length += distance_between(arc->last, point);
  arc->measure.area += triangle_area(arc->first, arc->last, point);
  arc->last = point;
}

void och_arc_join(OchArc *arc, const OchArc *next) {
  och_arc_extend(arc, next->first);
  arc->measure.length += next->measure.length;
  arc->measure.area += next->measure.area + triangle_area(arc->first, next->first, next->last);
  arc->last = next->last;
}

/* A sum of positive terms is off by u for each addition that a term passes through. Halving keeps
 * those to 64 and a logarithm of the number of vertices. */
OchArc och_arc_along(const OchPoint *vertices, size_t count) {
  enum { SUMMED_IN_TURN = 64 };
  OCH_ASSERT(count > 0);
  if (count > SUMMED_IN_TURN) {
    OchArc arc = och_arc_along(vertices, count / 2);
    const OchArc rest = och_arc_along(vertices + count / 2, count - count / 2);
    och_arc_join(&arc, &rest);
    return arc;
  }
  OchArc arc = och_arc_at(vertices[0]);
  for (size_t i = 1; i < count; i++) {
    och_arc_extend(&arc, vertices[i]);
  }
  return arc;
}

OchMeasure och_hull_measure(const OchPoint *vertices, size_t count) {
  OchArc arc = och_arc_along(vertices, count);
  arc.measure.length += distance_between(arc.last, arc.first);
  return arc.measure;
}
