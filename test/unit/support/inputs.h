/* Points that are hard for predicates. */
#ifndef INPUTS_H
#define INPUTS_H

#include "core/plane/disc.h"

/* For messages, with every digit: printf(POINT, XY(point)). */
#define POINT "(%a, %a) "
#define XY(point) (point).x, (point).y

/* The range of exponents that some doubles are drawn from. */
typedef struct Scale {
  int low;
  int high;
} Scale;

/* Often one at which sums, or products of two or of three, start to underflow or overflow. */
Scale random_scale(void);

OchPoint random_point(Scale x, Scale y);

/* A point of the segment ab, as rounding and a nudge of a few doubles leave it. */
OchPoint point_near_segment(OchPoint a, OchPoint b);

OchDisc random_disc(Scale scale);

/* A point of a disc's rim, as rounding and a nudge of a few doubles leave it. */
OchPoint point_at_angle(const OchDisc *disc, double angle);
OchPoint point_near_rim(const OchDisc *disc);

/* A point with whole coordinates from 0 to before `side`. */
OchPoint lattice_point(int side);

/* Fills `points` with from 1 to `most` distinct lattice points, from left to right. Many are in a
 * line, or in one column. Returns how many there are. */
size_t sorted_lattice_points(OchPoint *points, size_t most);

/* One side of the hull of such points, straight from its definition. Returns its size. */
size_t lattice_hull(const OchPoint *points, size_t count, OchSide side, OchPoint *hull);

#endif
