/* The perimeter and area of a hull on the WGS 84 ellipsoid. */
#ifndef OCH_EARTH_MEASURE_H
#define OCH_EARTH_MEASURE_H

#include "core/earth/hull.h"
#include "core/plane/measure.h"

/* In metres and square metres. The hull is reduced. A segment's length counts twice. */
OCH_INTERNAL OchMeasure och_earth_measure(OchTask *task, const OchEarthHull *hull);

#endif
