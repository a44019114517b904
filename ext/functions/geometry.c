/* The SQL functions that need no index. */
#include "core/format/disc_value.h"
#include "core/format/write.h"
#include "core/plane/hull.h"
#include "core/plane/measure.h"
#include "core/plane/regular.h"
#include "core/plane/running_hull.h"
#include "ext/functions/forms.h"
#include "ext/functions/functions.h"

/* ---- Numbers in ---- */

static void box_function(sqlite3_context *context, int count, sqlite3_value **values) {
  static const char *const names[] = {"x0", "y0", "x1", "y1", NULL};
  (void)count;
  OchTask task;
  och_task_for(&task, sqlite3_context_db_handle(context));
  double at[4];
  if (och_number_arguments(&task, "ochull_box", names, values, at)) {
    /* Adding zero turns -0.0 into 0.0, so that the order of the corners cannot show. */
    och_result_box(
        &task, context,
        och_box_of((OchPoint){at[0] + 0.0, at[1] + 0.0}, (OchPoint){at[2] + 0.0, at[3] + 0.0}));
  } else {
    och_report(&task, context);
  }
}

static void disc_function(sqlite3_context *context, int count, sqlite3_value **values) {
  static const char *const names[] = {"cx", "cy", "r", NULL};
  (void)count;
  OchTask task;
  och_task_for(&task, sqlite3_context_db_handle(context));
  double at[3];
  if (och_number_arguments(&task, "ochull_disc", names, values, at) &&
      (at[2] >= 0 ||
       och_fail(&task, OCH_INVALID, "r of ochull_disc is negative; pass 0 or more"))) {
    uint8_t disc[OCH_DISC_VALUE_SIZE];
    och_disc_value_write((OchDisc){{at[0] + 0.0, at[1] + 0.0}, at[2] + 0.0}, disc);
    sqlite3_result_blob(context, disc, sizeof disc, SQLITE_TRANSIENT);
  }
  och_report(&task, context);
}

static bool check_regular_arguments(OchTask *task, double radius, double sides) {
  if (radius < 0) {
    return och_fail(task, OCH_INVALID, "r of ochull_regular is negative; pass 0 or more");
  }
  /* The ring repeats a vertex, and must be within the limit when it is read back. */
  if (sides < 3 || sides >= OCH_VERTICES_MAX || sides != floor(sides)) {
    return och_fail(
        task, OCH_INVALID,
        "n of ochull_regular is not a number of sides; pass a whole number from 3 to %d",
        OCH_VERTICES_MAX - 1);
  }
  return true;
}

static void regular_function(sqlite3_context *context, int count, sqlite3_value **values) {
  static const char *const names[] = {"cx", "cy", "r", "n", NULL};
  (void)count;
  OchTask task;
  och_task_for(&task, sqlite3_context_db_handle(context));
  double at[4];
  OchPoints vertices = {0};
  if (och_number_arguments(&task, "ochull_regular", names, values, at) &&
      check_regular_arguments(&task, at[2], at[3]) &&
      och_regular_polygon(&task, (OchPoint){at[0], at[1]}, at[2], (uint32_t)at[3], &vertices)) {
    OchBytes wkb = {0};
    och_write_ring_wkb(&task, vertices.at, vertices.count, &wkb);
    och_result_blob(&task, context, &wkb);
  } else {
    och_report(&task, context);
  }
  och_free(vertices.at);
}

/* ---- One geometry in ---- */

static void answer_wkt(OchTask *task, sqlite3_context *context, OchGeometry *geometry) {
  OchBytes text = {0};
  och_write_wkt(task, geometry, &text);
  och_result_text(task, context, &text);
}

static void answer_geojson(OchTask *task, sqlite3_context *context, OchGeometry *geometry) {
  OchBytes text = {0};
  och_write_geojson(task, geometry, &text);
  och_result_text(task, context, &text);
}

static void answer_wkb(OchTask *task, sqlite3_context *context, OchGeometry *geometry) {
  OchBytes wkb = {0};
  och_write_wkb(task, geometry, &wkb);
  och_result_blob(task, context, &wkb);
}

static void answer_own_hull(OchTask *task, sqlite3_context *context, OchGeometry *geometry) {
  och_hull_reduce(task, &geometry->points);
  och_result_hull(task, context, &geometry->points);
}

static void answer_own_perimeter(OchTask *task, sqlite3_context *context, OchGeometry *geometry) {
  if (och_reduce_argument(task, context, geometry)) {
    const OchPoints *hull = &geometry->points;
    sqlite3_result_double(context, och_hull_measure(hull->at, hull->count).length);
  }
}

static void answer_own_area(OchTask *task, sqlite3_context *context, OchGeometry *geometry) {
  if (och_reduce_argument(task, context, geometry)) {
    const OchPoints *hull = &geometry->points;
    sqlite3_result_double(context, och_hull_measure(hull->at, hull->count).area);
  }
}

/* ---- ochull_agg ---- */

static void add_to_running_hull(OchTask *task, void *state, const OchPoint *points, size_t count) {
  och_running_hull_add(task, state, points, count);
}

static void answer_running_hull(OchTask *task, sqlite3_context *context, void *state) {
  OchRunningHull *hull = state;
  och_hull_reduce(task, &hull->points);
  och_result_hull(task, context, &hull->points);
}

static void release_running_hull(void *state) {
  OchRunningHull *hull = state;
  och_free(hull->points.at);
}

/* ---- Registration ---- */

int och_register_geometry_functions(sqlite3 *db) {
  static OchGeometryFunction functions[] = {{"ochull_astext", answer_wkt, false},
                                            {"ochull_asgeojson", answer_geojson, false},
                                            {"ochull_aswkb", answer_wkb, false},
                                            {"ochull_hull", answer_own_hull, true},
                                            {"ochull_perimeter", answer_own_perimeter, true},
                                            {"ochull_area", answer_own_area, true}};
  static OchPointAggregate aggregate = {.name = "ochull_agg",
                                        .coordinates = {"x", "y", NULL},
                                        .state_size = sizeof(OchRunningHull),
                                        .add = add_to_running_hull,
                                        .answer = answer_running_hull,
                                        .release = release_running_hull};
  int code = sqlite3_create_function(db, "ochull_box", 4, OCH_PURE_FUNCTION, NULL, box_function,
                                     NULL, NULL);
  if (code == SQLITE_OK) {
    code = sqlite3_create_function(db, "ochull_disc", 3, OCH_PURE_FUNCTION, NULL, disc_function,
                                   NULL, NULL);
  }
  if (code == SQLITE_OK) {
    code = sqlite3_create_function(db, "ochull_regular", 4, OCH_PURE_FUNCTION, NULL,
                                   regular_function, NULL, NULL);
  }
  if (code == SQLITE_OK) {
    code = och_register_of_geometry(db, functions, OCH_LENGTH(functions));
  }
  if (code == SQLITE_OK) {
    code = och_register_extent_functions(db);
  }
  return code == SQLITE_OK ? och_register_aggregate(db, &aggregate) : code;
}
