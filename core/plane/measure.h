/* Lengths and areas of convex chains.
 *
 * A chain's area is the area between it and its own chord. Joining two chains then adds only
 * positive amounts, each computed from differences of their points, so no digits are lost far
 * from the origin or beside an outlier.
 *
 *            b-------c            The bridge bc joins the chains a..b and c..d.
 *         o             o
 *       o                 o       area(a..d) = area(a..b) + triangle(a, b, c)
 *      a-------------------d                 + area(c..d) + triangle(a, c, d) */
#ifndef OCH_MEASURE_H
#define OCH_MEASURE_H

#include "core/plane/point.h"

typedef struct OchMeasure {
  double length;
  double area;
} OchMeasure;

/* A chain, as far as joining it to others needs: its ends and its measures. */
typedef struct OchArc {
  OchPoint first;
  OchPoint last;
  OchMeasure measure;
} OchArc;

OCH_INLINE OchArc och_arc_at(OchPoint point) {
  return (OchArc){point, point, {0, 0}};
}

/* Continues an arc by one edge. It must stay convex, here and below. */
OCH_INTERNAL void och_arc_extend(OchArc *arc, OchPoint point);

/* Continues an arc by a bridge to the start of `next`, and then along it. */
OCH_INTERNAL void och_arc_join(OchArc *arc, const OchArc *next);

/* The arc of a convex chain of one or more vertices. */
OCH_INTERNAL OchArc och_arc_along(const OchPoint *vertices, size_t count);

/* The perimeter and area of a hull of one or more vertices. A segment counts twice. */
OCH_INTERNAL OchMeasure och_hull_measure(const OchPoint *vertices, size_t count);

#endif
