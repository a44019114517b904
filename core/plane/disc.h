/* Closed discs, with exact tests for all finite doubles. */
#ifndef OCH_DISC_H
#define OCH_DISC_H

#include "core/plane/point.h"

typedef struct OchDisc {
  OchPoint centre;
  double radius; /* not negative */
} OchDisc;

/* The error of r * r - (dx * dx + dy * dy) in doubles, as a share of the sum of the squares. With
 * e = DBL_EPSILON / 2, a difference is off by e of itself, its square by 3 e and their sum by 4 e.
 * The radius's square is off by e, and the last subtraction keeps its sign. 6 e leaves room for the
 * terms in e * e and for the rounding of the bound itself. DBL_MIN is added to cover underflow. */
#define OCH_DISC_ERROR (3 * DBL_EPSILON)

OCH_INTERNAL bool och_disc_holds(const OchDisc *disc, OchPoint point);
OCH_INTERNAL bool och_disc_holds_box(const OchDisc *disc, const OchBox *box);
OCH_INTERNAL bool och_disc_meets_box(const OchDisc *disc, const OchBox *box);

/* A finite box that holds every point of the disc whose coordinates are doubles. */
OCH_INTERNAL OchBox och_disc_box(const OchDisc *disc);

#endif
