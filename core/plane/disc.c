#include "core/plane/disc.h"

#include "core/plane/exact.h"

#include <math.h>

bool och_disc_holds(const OchDisc *disc, OchPoint point) {
  const OchPoint centre = disc->centre;
  const double dx = point.x - centre.x;
  const double dy = point.y - centre.y;
  const double distance = dx * dx + dy * dy;
  const double square = disc->radius * disc->radius;
  /* After an overflow the comparison is false. */
  if (OCH_LIKELY(fabs(square - distance) > OCH_DISC_ERROR * (square + distance) + DBL_MIN)) {
    return distance < square;
  }
  const OchTerm terms[] = {{{disc->radius, disc->radius, 1}}, {{point.x, point.x, -1}},
                           {{point.x, centre.x, 2}},          {{centre.x, centre.x, -1}},
                           {{point.y, point.y, -1}},          {{point.y, centre.y, 2}},
                           {{centre.y, centre.y, -1}}};
  return och_exact_sum(terms, OCH_LENGTH(terms)).fraction >= 0;
}

bool och_disc_holds_box(const OchDisc *disc, const OchBox *box) {
  return och_disc_holds(disc, box->min) && och_disc_holds(disc, box->max) &&
         och_disc_holds(disc, (OchPoint){box->min.x, box->max.y}) &&
         och_disc_holds(disc, (OchPoint){box->max.x, box->min.y});
}

static double clamped(double value, double low, double high) {
  return value < low ? low : value > high ? high : value;
}

bool och_disc_meets_box(const OchDisc *disc, const OchBox *box) {
  return och_disc_holds(disc, (OchPoint){clamped(disc->centre.x, box->min.x, box->max.x),
                                         clamped(disc->centre.y, box->min.y, box->max.y)});
}

/* Rounding to nearest never passes a double, so no double of the disc is lost. */
OchBox och_disc_box(const OchDisc *disc) {
  const OchPoint centre = disc->centre;
  const double radius = disc->radius;
  return (OchBox){{clamped(centre.x - radius, -DBL_MAX, DBL_MAX),
                   clamped(centre.y - radius, -DBL_MAX, DBL_MAX)},
                  {clamped(centre.x + radius, -DBL_MAX, DBL_MAX),
                   clamped(centre.y + radius, -DBL_MAX, DBL_MAX)}};
}
