/* An edge is a great circle in longitude and latitude, and is measured where those lie on the
 * ellipsoid, whose radii are a and b and whose eccentricity is e.
 *
 * Let z be the sine of the latitude along an edge, s the angle travelled, and k the northward part
 * of the great circle's unit normal. The longitude then changes by k ds / (1 - z^2).
 *
 * Length. With W = 1 - e^2 z^2, the radii of curvature are a (1 - e^2) / W^1.5 northward and
 * a / W^0.5 eastward, and the square of the heading's eastward part is k^2 / (1 - z^2). So a step
 * is a sqrt(((1 - e^2)^2 + e^2 k^2 (W + 1 - e^2)) / W^3) ds.
 *
 * Area. Between the equator and z, a radian of longitude has the area
 *
 *   A(z) = b^2 (c0 z + c1 z^3 + c2 z^5 + ...), where cn = e^2n (n + 1) / (2n + 1).
 *
 * The sphere of the same total area has z A(1) there. The polygon's area is its area on that
 * sphere, plus the integral of z A(1) - A(z) over the longitude round its edge. That difference
 * divides by 1 - z^2, and leaves b^2 k z (t0 + t1 z^2 + t2 z^4 + ...) ds, where tn is the sum of
 * the c after cn. */
#include "core/earth/measure.h"

#include "core/earth/course.h"
#include "core/earth/wgs84.h"

/* The first term left out is e^18, or 3e-20. */
enum { AREA_TERMS = 8 };

static void find_area_terms(double *t) {
  double sum = 0;
  for (int n = AREA_TERMS; n > 0; n--) {
    sum = (sum + (n + 1.0) / (2 * n + 1)) * OCH_ECCENTRICITY_SQUARED;
    t[n - 1] = sum;
  }
  double power = 1;
  for (int n = 0; n < AREA_TERMS; n++) {
    t[n] *= power;
    power *= OCH_ECCENTRICITY_SQUARED;
  }
}

/* An edge's length over a, and its part of the area's integral over b^2.
 *
 * Gauss and Legendre's rule of four points errs by 5.6e-10 h^9 times the eighth derivative, on a
 * piece of h radians. That derivative is under 3e12 square metres for the area and 1e7 metres for
 * the length, so with h = 1/8 a whole turn errs by under 0.001 square metres and 1e-8 metres. */
static OchMeasure integrate_course(const OchCourse *course, const double *area_terms) {
  static const double nodes[] = {0.06943184420297371, 0.33000947820757187, 0.6699905217924281,
                                 0.9305681557970263};
  static const double weights[] = {0.17392742256872692, 0.32607257743127305, 0.32607257743127305,
                                   0.17392742256872692};
  const double e2 = OCH_ECCENTRICITY_SQUARED;
  const double k = course->lat.cos * course->east;
  const int pieces = 1 + (int)(course->angle * 8);
  const double h = course->angle / pieces;
  OchMeasure sum = {0, 0};
  for (int piece = 0; piece < pieces; piece++) {
    for (size_t i = 0; i < OCH_LENGTH(nodes); i++) {
      const OchSinCos s = och_sincos((piece + nodes[i]) * (h / OCH_DEGREE));
      const double z = course->lat.sin * s.cos + course->lat.cos * course->north * s.sin;
      const double w = 1 - e2 * z * z;
      sum.length +=
          weights[i] * sqrt(((1 - e2) * (1 - e2) + e2 * k * k * (w + 1 - e2)) / (w * w * w));
      sum.area += weights[i] * z * och_series(area_terms, z * z);
    }
  }
  return (OchMeasure){h * sum.length, h * k * sum.area};
}

/* The signed area on the unit sphere of the triangle of an edge and a pole. With p and q half the
 * ends' angles from the pole, and w the edge's width, the tangent of half the area is
 * sin p sin q sin w / (cos p cos q + sin p sin q cos w). The divisor is rearranged here so that it
 * keeps its digits when the ends are nearly opposite. */
static double polar_triangle(const OchSpot *from, const OchSpot *to, double pole) {
  const OchSinCos half = och_sincos(och_eastward(from->lon, to->lon) / 2);
  const double sines =
      och_sincos((90 - pole * from->lat) / 2).sin * och_sincos((90 - pole * to->lat) / 2).sin;
  const double middle = och_sincos(pole * (from->lat + to->lat) / 2).sin;
  return 2 * pole *
         atan2(2 * sines * half.sin * half.cos, middle + 2 * sines * half.cos * half.cos);
}

/* The triangles cancel least when they meet at the nearer pole: 1 for north, -1 for south. */
static double nearer_pole(const OchEarthHull *hull) {
  double sum = 0;
  for (size_t i = 0; i < hull->spots.count; i++) {
    sum += hull->spots.at[i].lat;
  }
  return sum < 0 ? -1 : 1;
}

/* A sum that keeps what each addition rounds away, by Knuth's method. */
typedef struct CarefulSum {
  double rounded;
  double lost;
} CarefulSum;

static void add_carefully(CarefulSum *sum, double term) {
  const double next = sum->rounded + term;
  const double taken = next - sum->rounded;
  sum->lost += (sum->rounded - (next - taken)) + (term - taken);
  sum->rounded = next;
}

OchMeasure och_earth_measure(OchTask *task, const OchEarthHull *hull) {
  const double b2 = OCH_POLAR_RADIUS * OCH_POLAR_RADIUS;
  double area_terms[AREA_TERMS];
  find_area_terms(area_terms);
  const double sphere = 1 + area_terms[0]; /* A(1) over b^2 */
  const size_t count = hull->spots.count;
  if (count < 2) {
    return (OchMeasure){0, hull->is_globe ? 4 * OCH_PI * sphere * b2 : 0};
  }
  const double pole = nearer_pole(hull);
  double length = 0;
  CarefulSum area = {0, 0};
  for (size_t i = 0; i < count && och_tick(task, 1); i++) {
    const OchSpot *from = &hull->spots.at[i];
    const OchSpot *to = &hull->spots.at[i + 1 < count ? i + 1 : 0];
    const OchCourse course = och_course(from, to);
    const OchMeasure edge = integrate_course(&course, area_terms);
    length += edge.length;
    add_carefully(&area, sphere * polar_triangle(from, to, pole) + edge.area);
  }
  /* A hull covers less than half the globe. If it holds the other pole, the triangles add up to its
   * area less the globe's. */
  if (area.rounded < -OCH_PI) {
    add_carefully(&area, 4 * OCH_PI * sphere);
  }
  return (OchMeasure){OCH_EQUATOR_RADIUS * length,
                      count > 2 ? b2 * fmax(area.rounded + area.lost, 0) : 0};
}
