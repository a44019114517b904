/* Longitudes and latitudes on their way in from SQL, and hulls on the Earth on their way out. */
#ifndef OCH_LONLAT_H
#define OCH_LONLAT_H

#include "core/earth/hull.h"
#include "ext/value/value.h"

/* OCH_READ_GOOD if the point is a longitude and a latitude. Otherwise it fills in the complaint. */
OCH_INTERNAL OchReading och_check_lonlat(OchPoint point, OchComplaint *complaint);

/* Appends a reduced hull, unless it is empty, as WKB that flat maps draw properly. */
OCH_INTERNAL void och_write_earth_hull(OchTask *task, const OchEarthHull *hull, OchBytes *wkb);

/* Sets the result to that WKB, to NULL if it is empty, or
 * to the task's error. */
OCH_INTERNAL void och_result_earth_hull(OchTask *task, sqlite3_context *context,
                                        const OchEarthHull *hull);

#endif
