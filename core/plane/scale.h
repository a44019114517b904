/* A unit of length to suit a set of points, so that products of their differences neither overflow
 * nor vanish. It is a power of two, which changes no digits. */
#ifndef OCH_SCALE_H
#define OCH_SCALE_H

#include "core/plane/point.h"

#include <math.h>

typedef struct OchScale {
  OchBox box;   /* of the points */
  int exponent; /* of the unit; the box's longer side is from half a unit to one */
} OchScale;

OCH_INLINE OchScale och_scale_of(const OchPoint *points, size_t count) {
  OchScale scale = {{points[0], points[0]}, 0};
  OchBox *box = &scale.box;
  for (size_t i = 1; i < count; i++) {
    *box = och_box_join(*box, (OchBox){points[i], points[i]});
  }
  double side = fmax(box->max.x - box->min.x, box->max.y - box->min.y);
  const bool overflows = side > DBL_MAX;
  if (overflows) {
    side = fmax(box->max.x / 2 - box->min.x / 2, box->max.y / 2 - box->min.y / 2);
  }
  (void)frexp(side, &scale.exponent);
  scale.exponent += overflows;
  return scale;
}

/* A point of the box, in units. Two doubles that differ are at least 2^-53 of their size apart, so
 * a coordinate stays below 2^54, unless all the points share it. Such a one is given as zero. */
OCH_INLINE OchPoint och_to_units(const OchScale *scale, OchPoint point) {
  return (OchPoint){scale->box.min.x < scale->box.max.x ? ldexp(point.x, -scale->exponent) : 0,
                    scale->box.min.y < scale->box.max.y ? ldexp(point.y, -scale->exponent) : 0};
}

OCH_INLINE OchPoint och_from_units(const OchScale *scale, OchPoint point) {
  const OchBox *box = &scale->box;
  return (OchPoint){box->min.x < box->max.x ? ldexp(point.x, scale->exponent) + 0.0 : box->min.x,
                    box->min.y < box->max.y ? ldexp(point.y, scale->exponent) + 0.0 : box->min.y};
}

/* Rounding can leave a vertex just outside a rectangle or circle that should touch it. The shape
 * is then tried with each of these margins, in units, until it holds them all. The last is within
 * the tolerance of 1e-9; where doubles are coarser than that, the shape stays as it was. */
enum { OCH_MARGINS = 22 };

OCH_INLINE double och_margin(int attempt) {
  return attempt == 0 ? 0 : ldexp(1, attempt - 55);
}

#endif
