/* An edge of a hull on the globe: the short arc of a great circle, taking longitude and latitude as
 * angles on a sphere. */
#ifndef OCH_COURSE_H
#define OCH_COURSE_H

#include "core/earth/spot.h"

typedef struct OchCourse {
  double lon;    /* of the start */
  OchSinCos lat; /* likewise */
  double east;   /* the heading at the start, as a unit vector */
  double north;
  double angle; /* the arc's length on the unit sphere */
} OchCourse;

/* If the spots are the same or opposite, it heads north. */
OCH_INTERNAL OchCourse och_course(const OchSpot *from, const OchSpot *to);

/* The latitude at which the great circle meets a meridian. The course heads eastward. */
OCH_INTERNAL double och_course_latitude(const OchCourse *course, double lon);

#endif
