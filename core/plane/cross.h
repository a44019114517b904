/* A cross product of differences, multiplied out into terms for an exact sum. A difference of two
 * doubles may not be a double, but each factor of these terms is one:
 *
 *   (b - a) x (d - c) = (b.x - a.x) (d.y - c.y) - (b.y - a.y) (d.x - c.x) */
#ifndef OCH_CROSS_H
#define OCH_CROSS_H

#include "core/plane/exact.h"
#include "core/plane/point.h"

enum { OCH_CROSS_TERMS = 8 };

/* Writes the terms of scale * (b - a) x (d - c), and returns the place after them. */
OCH_INLINE OchTerm *och_cross_terms(OchTerm *terms, OchPoint a, OchPoint b, OchPoint c, OchPoint d,
                                    double scale) {
  *terms++ = (OchTerm){{b.x, d.y, scale}};
  *terms++ = (OchTerm){{b.x, -c.y, scale}};
  *terms++ = (OchTerm){{a.x, -d.y, scale}};
  *terms++ = (OchTerm){{a.x, c.y, scale}};
  *terms++ = (OchTerm){{b.y, -d.x, scale}};
  *terms++ = (OchTerm){{b.y, c.x, scale}};
  *terms++ = (OchTerm){{a.y, d.x, scale}};
  *terms++ = (OchTerm){{a.y, -c.x, scale}};
  return terms;
}

#endif
