#include "ext/value/lonlat.h"

#include "core/earth/draw.h"
#include "core/format/write.h"

OchReading och_check_lonlat(OchPoint point, OchComplaint *complaint) {
  const char *fault = och_lonlat_fault(point);
  if (!fault) {
    return OCH_READ_GOOD;
  }
  sqlite3_snprintf(sizeof complaint->text, complaint->text, "the point (%.15g %.15g), %s", point.x,
                   point.y, fault);
  return OCH_READ_BAD;
}

void och_write_earth_hull(OchTask *task, const OchEarthHull *hull, OchBytes *wkb) {
  if (och_ok(task) && !och_earth_hull_is_empty(hull)) {
    OchGeometry shape = {0};
    och_earth_draw(task, hull, &shape);
    och_write_wkb(task, &shape, wkb);
    och_geometry_free(&shape);
  }
}

void och_result_earth_hull(OchTask *task, sqlite3_context *context, const OchEarthHull *hull) {
  if (och_report(task, context) && !och_earth_hull_is_empty(hull)) {
    OchBytes wkb = {0};
    och_write_earth_hull(task, hull, &wkb);
    och_result_blob(task, context, &wkb);
  }
}
