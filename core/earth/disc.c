/* The ellipsoid's radii of curvature lie between p, northward at the equator, and q, at the poles.
 * A geodesic bends no more than a circle of radius p, and the ellipsoid lies inside each sphere of
 * radius q that touches it. So the chord c of a geodesic of length s has
 *
 *   2 p sin(s / 2p) <= c <= 2 q sin(s / 2q).
 *
 * At 3,000 km that leaves a band of 600 m in which a point needs the geodesic itself. */
#include "core/earth/disc.h"

/* ---- Geodesics, by Vincenty's method ---- */

/* The latitude on the auxiliary sphere, where a geodesic is a great circle. */
static OchSinCos reduced_latitude(double degrees) {
  const OchSinCos lat = och_sincos(degrees);
  const double rise = (1 - OCH_FLATTENING) * lat.sin;
  const double length = sqrt(rise * rise + lat.cos * lat.cos);
  return (OchSinCos){rise / length, lat.cos / length};
}

/* A great circle's arc on that sphere. */
typedef struct AuxiliaryArc {
  double angle;
  OchSinCos of_angle;
  double eastward; /* the sine of the azimuth at which the circle crosses the equator */
  double tilt;     /* the square of that azimuth's cosine */
  double phase;    /* the cosine of twice the angle from that crossing to the arc's middle */
} AuxiliaryArc;

static AuxiliaryArc auxiliary_arc(OchSinCos a, OchSinCos b, double degrees_apart) {
  const OchSinCos apart = och_sincos(degrees_apart);
  const double east = b.cos * apart.sin;
  const double north = a.cos * b.sin - a.sin * b.cos * apart.cos;
  const OchSinCos of_angle = {sqrt(east * east + north * north),
                              a.sin * b.sin + a.cos * b.cos * apart.cos};
  const double eastward = of_angle.sin > 0 ? a.cos * east / of_angle.sin : 0;
  const double tilt = 1 - eastward * eastward;
  const double phase = tilt > 0 ? fmax(-1, fmin(1, of_angle.cos - 2 * a.sin * b.sin / tilt)) : 0;
  return (AuxiliaryArc){atan2(of_angle.sin, of_angle.cos), of_angle, eastward, tilt, phase};
}

/* By how many degrees the arc is wider in longitude than its geodesic. */
static double longitude_excess(const AuxiliaryArc *arc) {
  const double f = OCH_FLATTENING;
  const double c = f / 16 * arc->tilt * (4 + f * (4 - 3 * arc->tilt));
  const double wave = arc->phase + c * arc->of_angle.cos * (2 * arc->phase * arc->phase - 1);
  return (1 - c) * f * arc->eastward * (arc->angle + c * arc->of_angle.sin * wave) / OCH_DEGREE;
}

static double geodesic_length(const AuxiliaryArc *arc) {
  const double u = arc->tilt * OCH_ECCENTRICITY_SQUARED / (1 - OCH_ECCENTRICITY_SQUARED);
  const double a = 1 + u / 16384 * (4096 + u * (-768 + u * (320 - 175 * u)));
  const double b = u / 1024 * (256 + u * (-128 + u * (74 - 47 * u)));
  const double sine = arc->of_angle.sin;
  const double square = arc->phase * arc->phase;
  const double third = b / 6 * arc->phase * (4 * sine * sine - 3) * (4 * square - 3);
  const double wave = arc->phase + b / 4 * (arc->of_angle.cos * (2 * square - 1) - third);
  return OCH_POLAR_RADIUS * a * (arc->angle - b * sine * wave);
}

/* Each round gains two digits. The first is within 0.4 degrees, and the sixth within 1e-10. */
double och_earth_distance(OchPoint from, OchPoint to) {
  enum { ROUNDS = 6 };
  const OchSinCos a = reduced_latitude(from.y);
  const OchSinCos b = reduced_latitude(to.y);
  const double apart = och_eastward(from.x, to.x);
  AuxiliaryArc arc = auxiliary_arc(a, b, apart);
  for (int round = 1; round < ROUNDS; round++) {
    arc = auxiliary_arc(a, b, apart + longitude_excess(&arc));
  }
  return geodesic_length(&arc);
}

/* ---- Discs ---- */

static OchPoint meridian_section(double degrees) {
  const OchSinCos lat = och_sincos(degrees);
  const double e2 = OCH_ECCENTRICITY_SQUARED;
  const double normal = OCH_EQUATOR_RADIUS / sqrt(1 - e2 * lat.sin * lat.sin);
  return (OchPoint){normal * lat.cos, normal * (1 - e2) * lat.sin};
}

/* The box of a cap on the sphere. It takes all longitudes if the cap is near a pole or crosses the
 * 180th meridian. */
static OchBox cap_box(OchPoint centre, double angle) {
  const double height = angle / OCH_DEGREE;
  OchBox box = {{-180, centre.y - height}, {180, centre.y + height}};
  if (fabs(centre.y) + height < 89.9) {
    const double width = asin(sin(angle) / och_sincos(centre.y).cos) / OCH_DEGREE;
    if (fabs(centre.x) + width < 180) {
      box.min.x = centre.x - width;
      box.max.x = centre.x + width;
    }
  }
  return box;
}

/* No step on the ellipsoid is shorter than on the sphere of radius p, so a cap there holds the
 * disc. It leaves two millimetres for the error in the test of a point. The chords have a
 * micrometre, so that a disc holds its centre. */
OchEarthDisc och_earth_disc(OchPoint centre, double radius) {
  const double p = OCH_EQUATOR_RADIUS * (1 - OCH_ECCENTRICITY_SQUARED);
  const double q = OCH_FLATTEST_RADIUS;
  centre = och_lonlat_normal(centre);
  return (OchEarthDisc){.centre = centre,
                        .radius = radius,
                        .box = cap_box(centre, (radius + 0.002) / p),
                        .section = meridian_section(centre.y),
                        .inner_chord = 2 * p * sin(radius / (2 * p)) + 1e-6,
                        .outer_chord = 2 * q * sin(radius / (2 * q)) + 1e-6};
}

/* Let D run from the centre to a point, so that the level is -D.D / 2. By its longitude the point
 * moves east at the radius r of its parallel, and by its latitude north at the radius of curvature
 * m. That gives the derivatives below. The third ones are within 6% of those on a sphere, which the
 * tile's doubt allows for. Each part of D is within 20 u, and it is no longer than 2, so rounding
 * here and in the test of a point is within that doubt too. */
OchRelief och_earth_disc_relief(const OchEarthDisc *disc, const OchBox *box) {
  const double e2 = OCH_ECCENTRICITY_SQUARED;
  const OchTile tile = och_tile(box, disc->centre.x);
  const OchPoint half = tile.half;
  const OchSinCos lat = tile.lat;
  const double squared_normal = 1 / (1 - e2 * lat.sin * lat.sin);
  const double normal = sqrt(squared_normal);
  const double r = normal * lat.cos;
  const double m = (1 - e2) * normal * squared_normal;
  const double m_growth = 3 * e2 * m * squared_normal * lat.sin * lat.cos;

  const double unit = 1 / OCH_EQUATOR_RADIUS;
  const double outward = r - unit * disc->section.x * tile.lon.cos;
  const double axial = (1 - e2) * normal * lat.sin - unit * disc->section.y;
  const double east = unit * disc->section.x * tile.lon.sin;
  const double north = axial * lat.cos - outward * lat.sin;
  const double up = outward * lat.cos + axial * lat.sin;
  return (OchRelief){-(east * east + north * north + up * up) / 2,
                     {-r * east * half.x, -m * north * half.y},
                     {r * (outward - r) * (half.x * half.x / 2),
                      (m * (up - m) - m_growth * north) * (half.y * half.y / 2)},
                     tile.doubt + fabs(m * lat.sin * east) * (half.x * half.y)};
}

bool och_earth_disc_holds(const OchEarthDisc *disc, OchPoint point) {
  const OchPoint section = meridian_section(point.y);
  const OchSinCos apart = och_sincos(point.x - disc->centre.x);
  const OchVector way = {section.x * apart.cos - disc->section.x, section.x * apart.sin,
                         section.y - disc->section.y};
  const double chord = sqrt(way.x * way.x + way.y * way.y + way.z * way.z);
  return chord <= disc->inner_chord ||
         (chord <= disc->outer_chord && och_earth_distance(disc->centre, point) <= disc->radius);
}
