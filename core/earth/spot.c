#include "core/earth/spot.h"

#include "core/plane/exact.h"

static bool is_lonlat(double lon, double lat) {
  return lon >= -180 && lon <= 360 && fabs(lat) <= 90;
}

const char *och_lonlat_fault(OchPoint point) {
  if (is_lonlat(point.x, point.y)) {
    return NULL;
  }
  if (is_lonlat(point.y, point.x)) {
    return "whose latitude is beyond 90 degrees (the axes may be swapped: longitude comes first)";
  }
  if (fabs(point.x) >= 1000 || fabs(point.y) >= 1000) {
    return "which is not in degrees (it may be in projected units, such as metres)";
  }
  return fabs(point.y) > 90 ? "whose latitude is not from -90 to 90"
                            : "whose longitude is not from -180 to 360";
}

OchSpot och_spot(OchPoint point) {
  point = is_lonlat(point.x, point.y) ? och_lonlat_normal(point) : (OchPoint){0, 0};
  const OchPoint rounded =
      och_lonlat_normal((OchPoint){och_round_angle(point.x), och_round_angle(point.y)});
  OchSpot spot = {point, rounded.x, rounded.y, {0, 0, copysign(1, point.y)}};
  if (!och_is_pole(&spot)) {
    const OchSinCos lon = och_sincos(spot.lon);
    const OchSinCos lat = och_sincos(spot.lat);
    spot.ray = (OchVector){lon.cos, lon.sin, lat.sin / lat.cos};
  }
  return spot;
}

static int exact_turn(OchVector a, OchVector b, OchVector c) {
  const OchTerm terms[] = {{{a.x, b.y, c.z}},  {{-a.x, b.z, c.y}}, {{a.y, b.z, c.x}},
                           {{-a.y, b.x, c.z}}, {{a.z, b.x, c.y}},  {{-a.z, b.y, c.x}}};
  const double sum = och_exact_sum(terms, OCH_LENGTH(terms)).fraction;
  return (sum > 0) - (sum < 0);
}

/* The determinant is a . ((b - a) x (c - a)), which keeps its digits when the spots are close.
 * Each of its six terms goes through at most seven roundings: two differences, two products and
 * three sums. So the error is under 8 u of the terms' total size. No product underflows, since a
 * part of a ray is 0 or over 2^-51. */
int och_earth_turn(const OchSpot *a, const OchSpot *b, const OchSpot *c) {
  const OchVector o = a->ray;
  const OchVector p = {b->ray.x - o.x, b->ray.y - o.y, b->ray.z - o.z};
  const OchVector q = {c->ray.x - o.x, c->ray.y - o.y, c->ray.z - o.z};
  const double determinant =
      o.x * (p.y * q.z - p.z * q.y) + o.y * (p.z * q.x - p.x * q.z) + o.z * (p.x * q.y - p.y * q.x);
  const double size = fabs(o.x) * (fabs(p.y * q.z) + fabs(p.z * q.y)) +
                      fabs(o.y) * (fabs(p.z * q.x) + fabs(p.x * q.z)) +
                      fabs(o.z) * (fabs(p.x * q.y) + fabs(p.y * q.x));
  if (OCH_LIKELY(fabs(determinant) > 4 * DBL_EPSILON * size)) {
    return determinant > 0 ? 1 : -1;
  }
  return size == 0 ? 0 : exact_turn(o, b->ray, c->ray);
}
