#include "core/earth/course.h"

/* The northward part of the heading is cos a sin b - sin a cos b cos w, for latitudes a and b that
 * are w apart in longitude. Written so, it cancels when the spots are nearly the same or nearly
 * opposite. It is taken from the exact difference or sum of the latitudes instead. */
OchCourse och_course(const OchSpot *from, const OchSpot *to) {
  const double width = och_eastward(from->lon, to->lon);
  const OchSinCos half = och_sincos(width / 2);
  const OchSinCos a = och_sincos(from->lat);
  const OchSinCos b = och_sincos(to->lat);
  const double east = 2 * b.cos * half.sin * half.cos;
  const double north =
      fabs(width) <= 90
          ? och_sincos(to->lat - from->lat).sin + 2 * a.sin * b.cos * half.sin * half.sin
          : och_sincos(to->lat + from->lat).sin - 2 * a.sin * b.cos * half.cos * half.cos;
  const double sine = sqrt(east * east + north * north);
  const double cosine = a.sin * b.sin + a.cos * b.cos * (1 - 2 * half.sin * half.sin);
  if (sine == 0) {
    return (OchCourse){from->lon, a, 0, 1, cosine > 0 ? 0 : OCH_PI};
  }
  return (OchCourse){from->lon, a, east / sine, north / sine, atan2(sine, cosine)};
}

double och_course_latitude(const OchCourse *course, double lon) {
  const OchSinCos along = och_sincos(lon - course->lon);
  const double rise = course->lat.sin * course->east * along.cos + course->north * along.sin;
  return atan2(rise, course->lat.cos * course->east) / OCH_DEGREE;
}
