/* The SQL functions for the extent of a geometry: diameter, width, rectangle and circle. */
#include "core/plane/extent.h"
#include "core/format/output.h"
#include "core/format/write.h"
#include "ext/functions/forms.h"
#include "ext/functions/functions.h"

static void result_length(const OchTask *task, sqlite3_context *context, double length) {
  if (och_report(task, context)) {
    sqlite3_result_double(context, length);
  }
}

static void answer_diameter(OchTask *task, sqlite3_context *context, OchGeometry *geometry) {
  if (och_reduce_argument(task, context, geometry)) {
    result_length(task, context, och_hull_diameter(task, &geometry->points));
  }
}

static void answer_width(OchTask *task, sqlite3_context *context, OchGeometry *geometry) {
  if (och_reduce_argument(task, context, geometry)) {
    result_length(task, context, och_hull_width(task, &geometry->points));
  }
}

static void answer_rectangle(OchTask *task, sqlite3_context *context, OchGeometry *geometry) {
  if (!och_reduce_argument(task, context, geometry)) {
    return;
  }
  if (geometry->points.count < 3) {
    och_result_hull(task, context, &geometry->points);
    return;
  }
  OchPoint corners[4];
  OchBytes wkb = {0};
  och_enclosing_rectangle(task, &geometry->points, corners);
  och_write_ring_wkb(task, corners, OCH_LENGTH(corners), &wkb);
  och_result_blob(task, context, &wkb);
}

/* Every member is written as a real, so that SQL's division of it is not an integer's. JSON has no
 * infinity, and SQLite reads 9e999 as one. */
static void put_circle_member(OchOutput out, const char *key, double value) {
  char number[OCH_NUMBER_SIZE] = "9e999";
  if (value <= DBL_MAX) {
    och_number_write(value, number);
  }
  och_put_text(out, key);
  och_put_text(out, number);
  och_put_text(out, strpbrk(number, ".e") ? "" : ".0");
}

static void answer_circle(OchTask *task, sqlite3_context *context, OchGeometry *geometry) {
  if (!och_reduce_argument(task, context, geometry)) {
    return;
  }
  const OchDisc circle = och_enclosing_circle(task, &geometry->points);
  OchBytes json = {0};
  const OchOutput out = {task, &json};
  put_circle_member(out, "{\"x\":", circle.centre.x);
  put_circle_member(out, ",\"y\":", circle.centre.y);
  put_circle_member(out, ",\"radius\":", circle.radius);
  och_put_text(out, "}");
  och_result_text(task, context, &json);
}

int och_register_extent_functions(sqlite3 *db) {
  static OchGeometryFunction functions[] = {{"ochull_diameter", answer_diameter, false},
                                            {"ochull_width", answer_width, false},
                                            {"ochull_rectangle", answer_rectangle, false},
                                            {"ochull_circle", answer_circle, false}};
  return och_register_of_geometry(db, functions, OCH_LENGTH(functions));
}
