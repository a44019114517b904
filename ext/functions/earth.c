/* The SQL functions of longitudes and latitudes that need no index. */
#include "core/earth/measure.h"
#include "core/format/write.h"
#include "ext/functions/forms.h"
#include "ext/functions/functions.h"
#include "ext/value/lonlat.h"

/* ---- ochull_bbox ---- */

static void put_rectangle(OchTask *task, OchGeometry *shape, OchBox box) {
  const OchPoint corners[] = {
      box.min, {box.max.x, box.min.y}, box.max, {box.min.x, box.max.y}, box.min};
  OCH_PUSH(task, &shape->shapes, (OchShape){OCH_POLYGON, 1});
  OCH_PUSH(task, &shape->shapes, (OchShape){OCH_RING, OCH_LENGTH(corners)});
  for (size_t i = 0; i < OCH_LENGTH(corners); i++) {
    OCH_PUSH(task, &shape->points, corners[i]);
  }
}

/* The box's least corner is its south-west one, whose longitude may be the greater. */
static void make_bbox(OchTask *task, OchBox box, OchGeometry *shape) {
  if (box.min.y > box.max.y) {
    och_fail_with_remedy(task, OCH_INVALID, "pass west, south, east and north, in that order",
                         "south of ochull_bbox is greater than north");
  } else if (box.min.x > box.max.x && (box.min.x > 360 || box.max.x < -180)) {
    och_fail_with_remedy(task, OCH_INVALID, "pass longitudes from -180 to 360, or use ochull_box",
                         "west of ochull_bbox is greater than east, and one is out of range");
  } else if (box.min.x > box.max.x) {
    box.min.x -= box.min.x > 180 ? 360 : 0;
    box.max.x -= box.max.x > 180 ? 360 : 0;
  }
  if (box.min.x <= box.max.x) {
    put_rectangle(task, shape, box);
  } else {
    OCH_PUSH(task, &shape->shapes, (OchShape){OCH_MULTIPOLYGON, 2});
    put_rectangle(task, shape, (OchBox){box.min, {180, box.max.y}});
    put_rectangle(task, shape, (OchBox){{-180, box.min.y}, box.max});
  }
}

static void bbox_function(sqlite3_context *context, int count, sqlite3_value **values) {
  static const char *const names[] = {"west", "south", "east", "north", NULL};
  (void)count;
  OchTask task;
  och_task_for(&task, sqlite3_context_db_handle(context));
  double at[4];
  if (och_number_arguments(&task, "ochull_bbox", names, values, at)) {
    OchGeometry shape = {0};
    OchBytes wkb = {0};
    /* Adding zero turns -0.0 into 0.0. */
    make_bbox(&task, (OchBox){{at[0] + 0.0, at[1] + 0.0}, {at[2] + 0.0, at[3] + 0.0}}, &shape);
    och_write_wkb(&task, &shape, &wkb);
    och_result_blob(&task, context, &wkb);
    och_geometry_free(&shape);
  } else {
    och_report(&task, context);
  }
}

/* ---- Hulls ---- */

static void add_to_earth_hull(OchTask *task, void *hull, const OchPoint *points, size_t count) {
  for (size_t i = 0; i < count; i++) {
    OchComplaint complaint;
    if (och_check_lonlat(points[i], &complaint) == OCH_READ_BAD) {
      och_fail_with_remedy(task, OCH_INVALID, "pass longitudes and latitudes in degrees",
                           "a hull on the Earth was given %s", complaint.text);
      return;
    }
  }
  och_earth_hull_add(task, hull, points, count);
}

static void answer_earth_aggregate(OchTask *task, sqlite3_context *context, void *hull) {
  och_earth_hull_reduce(task, hull);
  och_result_earth_hull(task, context, hull);
}

static void release_earth_hull(void *state) {
  OchEarthHull *hull = state;
  och_free(hull->spots.at);
}

static void answer_earth_hull(OchTask *task, sqlite3_context *context, OchGeometry *geometry) {
  OchEarthHull hull = {0};
  add_to_earth_hull(task, &hull, geometry->points.at, geometry->points.count);
  answer_earth_aggregate(task, context, &hull);
  release_earth_hull(&hull);
}

/* False means that the result is settled already, as an error or as NULL. */
static bool measure_on_earth(OchTask *task, sqlite3_context *context, const OchPoints *points,
                             OchMeasure *measure) {
  OchEarthHull hull = {0};
  add_to_earth_hull(task, &hull, points->at, points->count);
  och_earth_hull_reduce(task, &hull);
  *measure = och_earth_measure(task, &hull);
  release_earth_hull(&hull);
  return och_report(task, context) && points->count > 0;
}

static void answer_earth_perimeter(OchTask *task, sqlite3_context *context, OchGeometry *geometry) {
  OchMeasure measure;
  if (measure_on_earth(task, context, &geometry->points, &measure)) {
    sqlite3_result_double(context, measure.length);
  }
}

static void answer_earth_area(OchTask *task, sqlite3_context *context, OchGeometry *geometry) {
  OchMeasure measure;
  if (measure_on_earth(task, context, &geometry->points, &measure)) {
    sqlite3_result_double(context, measure.area);
  }
}

/* ---- Registration ---- */

int och_register_earth_functions(sqlite3 *db) {
  static OchGeometryFunction functions[] = {
      {"ochull_earth_hull", answer_earth_hull, false},
      {"ochull_earth_perimeter", answer_earth_perimeter, false},
      {"ochull_earth_area", answer_earth_area, false}};
  static OchPointAggregate aggregate = {.name = "ochull_earth_agg",
                                        .coordinates = {"lon", "lat", NULL},
                                        .state_size = sizeof(OchEarthHull),
                                        .add = add_to_earth_hull,
                                        .answer = answer_earth_aggregate,
                                        .release = release_earth_hull};
  int code = sqlite3_create_function(db, "ochull_bbox", 4, OCH_PURE_FUNCTION, NULL, bbox_function,
                                     NULL, NULL);
  if (code == SQLITE_OK) {
    code = och_register_of_geometry(db, functions, OCH_LENGTH(functions));
  }
  return code == SQLITE_OK ? och_register_aggregate(db, &aggregate) : code;
}
