/* Points on the Earth, whose x is the longitude and y the latitude, and exact turns among them. */
#ifndef OCH_SPOT_H
#define OCH_SPOT_H

#include "core/earth/angle.h"
#include "core/plane/point.h"

/* NULL if a point is a longitude and a latitude. Otherwise what is wrong with it, to follow the
 * point and a comma in a message. */
OCH_INTERNAL const char *och_lonlat_fault(OchPoint point);

/* The one name of a location: its longitude is in [-180, 180), and is 0 at a pole. It is exact. */
OCH_INLINE OchPoint och_lonlat_normal(OchPoint point) {
  if (fabs(point.y) == 90) {
    return (OchPoint){0, point.y};
  }
  return (OchPoint){point.x >= 180 ? point.x - 360 : point.x + 0.0, point.y + 0.0};
}

/* From the Earth's centre: x is towards longitude 0, y towards longitude 90, and z north. */
typedef struct OchVector {
  double x;
  double y;
  double z;
} OchVector;

/* A point as a hull sees it. Its ray is (cos lon, sin lon, tan lat), or (0, 0, +-1) at a pole.
 * Unlike unit vectors, the rays of one meridian, or of two opposite ones, are exactly in a plane.
 *
 * Rays keep the order of their angles. With u = 2^-53, a step is 8.9 u radians. It turns (x, y) by
 * that much, against an error of at most (3 + 3.5) u / 2 at each end. It changes the tangent by at
 * least 17.8 u of itself, against an error of (3 + 3.5 + 1) u at each end. */
typedef struct OchSpot {
  OchPoint point; /* as given, in its normal form */
  double lon;     /* rounded to a step, and again in normal form */
  double lat;
  OchVector ray;
} OchSpot;

/* The point has no fault. If it does, as damaged storage can, it is taken to be (0, 0). */
OCH_INTERNAL OchSpot och_spot(OchPoint point);

OCH_INLINE bool och_is_pole(const OchSpot *spot) {
  return fabs(spot->lat) == 90;
}

/* Seen from above, 1 if c is on the left of the great circle from a to b, -1 if on the right, and 0
 * if on it. This is the exact sign of the rays' determinant. */
OCH_INTERNAL int och_earth_turn(const OchSpot *a, const OchSpot *b, const OchSpot *c);

#endif
