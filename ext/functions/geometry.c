/* The SQL functions that need no index. */
#include "core/format/write.h"
#include "core/plane/hull.h"
#include "core/plane/measure.h"
#include "core/plane/regular.h"
#include "core/plane/running_hull.h"
#include "ext/base/sql.h"
#include "ext/functions/functions.h"
#include "ext/value/value.h"

/* ---- Numbers in ---- */

/* Reads the arguments that `names` lists, up to its NULL. False means that one holds nothing, or
 * is bad and has failed the task. */
static bool read_number_arguments(OchTask *task, const char *function, const char *const *names,
                                  sqlite3_value **values, double *numbers) {
  bool all = true;
  for (size_t i = 0; names[i]; i++) {
    OchComplaint complaint;
    const OchReading reading = och_value_coordinate(task, values[i], &numbers[i], &complaint);
    if (reading == OCH_READ_BAD) {
      och_fail(task, OCH_INVALID, "%s of %s is %s; pass a finite number or NULL", names[i],
               function, complaint.text);
    }
    all &= reading == OCH_READ_GOOD;
  }
  return all;
}

static void box_function(sqlite3_context *context, int count, sqlite3_value **values) {
  static const char *const names[] = {"x0", "y0", "x1", "y1", NULL};
  (void)count;
  OchTask task;
  och_task_for(&task, sqlite3_context_db_handle(context));
  double at[4];
  if (read_number_arguments(&task, "ochull_box", names, values, at)) {
    /* Adding zero turns -0.0 into 0.0, so that the order of the corners cannot show. */
    och_result_box(
        &task, context,
        och_box_of((OchPoint){at[0] + 0.0, at[1] + 0.0}, (OchPoint){at[2] + 0.0, at[3] + 0.0}));
  } else {
    och_report(&task, context);
  }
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
  if (read_number_arguments(&task, "ochull_regular", names, values, at) &&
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

/* Sets the result from a geometry, which it may change. */
typedef void (*GeometryAnswer)(OchTask *task, sqlite3_context *context, OchGeometry *geometry);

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

/* False means that the result is settled already, as an error or as NULL. */
static bool measure_own_hull(OchTask *task, sqlite3_context *context, OchPoints *points,
                             OchMeasure *measure) {
  och_hull_reduce(task, points);
  if (!och_report(task, context) || points->count == 0) {
    return false;
  }
  *measure = och_hull_measure(points->at, points->count);
  return true;
}

static void answer_own_perimeter(OchTask *task, sqlite3_context *context, OchGeometry *geometry) {
  OchMeasure measure;
  if (measure_own_hull(task, context, &geometry->points, &measure)) {
    sqlite3_result_double(context, measure.length);
  }
}

static void answer_own_area(OchTask *task, sqlite3_context *context, OchGeometry *geometry) {
  OchMeasure measure;
  if (measure_own_hull(task, context, &geometry->points, &measure)) {
    sqlite3_result_double(context, measure.area);
  }
}

typedef struct GeometryFunction {
  const char *name;
  GeometryAnswer answer;
  bool also_takes_index; /* in a form with two arguments */
} GeometryFunction;

/* Not const, because SQLite takes each entry as a function's user data. */
static GeometryFunction geometry_functions[] = {{"ochull_astext", answer_wkt, false},
                                                {"ochull_asgeojson", answer_geojson, false},
                                                {"ochull_aswkb", answer_wkb, false},
                                                {"ochull_hull", answer_own_hull, true},
                                                {"ochull_perimeter", answer_own_perimeter, true},
                                                {"ochull_area", answer_own_area, true}};

/* Text that does not even start like a geometry may be the name of an index. */
static void suggest_region(OchTask *task, const char *function) {
  if (task->reason == OCH_NOT_A_GEOMETRY && och_forgive(task, OCH_INVALID)) {
    och_refuse(task, OCH_INVALID, "%s; or, if this names an index, call %s(idx, region)",
               task->message, function);
  }
}

static void geometry_function(sqlite3_context *context, int count, sqlite3_value **values) {
  (void)count;
  if (sqlite3_value_type(values[0]) == SQLITE_NULL) {
    return;
  }
  const GeometryFunction *function = sqlite3_user_data(context);
  OchTask task;
  och_task_for(&task, sqlite3_context_db_handle(context));
  OchGeometry geometry = {0};
  if (och_value_geometry(&task, values[0], &geometry)) {
    function->answer(&task, context, &geometry);
  } else {
    if (function->also_takes_index) {
      suggest_region(&task, function->name);
    }
    och_report(&task, context);
  }
  och_geometry_free(&geometry);
}

/* ---- ochull_agg ---- */

typedef struct HullAggregate {
  OchRunningHull hull;
  OchGeometry geometry; /* the last one read, for its memory */
  int32_t srid;         /* the first one stated */
} HullAggregate;

static void aggregate_geometry(OchTask *task, HullAggregate *aggregate, sqlite3_value *value) {
  OchGeometry *geometry = &aggregate->geometry;
  if (och_value_is_blank(value) || !och_value_geometry(task, value, geometry)) {
    return;
  }
  if (aggregate->srid == 0) {
    aggregate->srid = geometry->srid;
  } else if (geometry->srid != 0 && geometry->srid != aggregate->srid) {
    och_fail(task, OCH_INVALID, "ochull_agg was given SRID %d and SRID %d; transform them to one",
             (int)aggregate->srid, (int)geometry->srid);
  }
  och_running_hull_add(task, &aggregate->hull, geometry->points.at, geometry->points.count);
}

static void aggregate_step(sqlite3_context *context, int count, sqlite3_value **values) {
  static const char *const names[] = {"x", "y", NULL};
  HullAggregate *aggregate = sqlite3_aggregate_context(context, sizeof *aggregate);
  if (!aggregate) {
    sqlite3_result_error_nomem(context);
    return;
  }
  OchTask task;
  och_task_for(&task, sqlite3_context_db_handle(context));
  double at[2];
  if (count == 1) {
    aggregate_geometry(&task, aggregate, values[0]);
  } else if (read_number_arguments(&task, "ochull_agg", names, values, at)) {
    och_running_hull_add(&task, &aggregate->hull, &(OchPoint){at[0], at[1]}, 1);
  }
  och_report(&task, context);
}

/* SQLite also calls this while it tears down a statement that failed, which is no time to run
 * another, so this task does not poll. */
static void aggregate_value(sqlite3_context *context) {
  HullAggregate *aggregate = sqlite3_aggregate_context(context, 0);
  if (aggregate) {
    OchTask task;
    och_task_start(&task, NULL, NULL);
    och_hull_reduce(&task, &aggregate->hull.points);
    och_result_hull(&task, context, &aggregate->hull.points);
  }
}

static void aggregate_final(sqlite3_context *context) {
  aggregate_value(context);
  HullAggregate *aggregate = sqlite3_aggregate_context(context, 0);
  if (aggregate) {
    och_free(aggregate->hull.points.at);
    och_geometry_free(&aggregate->geometry);
  }
}

/* A hull has forgotten the points that a departing row was hiding. */
static void aggregate_inverse(sqlite3_context *context, int count, sqlite3_value **values) {
  (void)count;
  (void)values;
  sqlite3_result_error(context,
                       "ochull: ochull_agg cannot take a row out of its window; start the frame at "
                       "UNBOUNDED PRECEDING, or use a subquery for each window",
                       -1);
}

/* ---- Registration ---- */

int och_register_geometry_functions(sqlite3 *db) {
  const int flags = SQLITE_UTF8 | SQLITE_DETERMINISTIC | SQLITE_INNOCUOUS;
  int code = sqlite3_create_function(db, "ochull_box", 4, flags, NULL, box_function, NULL, NULL);
  if (code == SQLITE_OK) {
    code =
        sqlite3_create_function(db, "ochull_regular", 4, flags, NULL, regular_function, NULL, NULL);
  }
  for (size_t i = 0; i < OCH_LENGTH(geometry_functions) && code == SQLITE_OK; i++) {
    code = sqlite3_create_function(db, geometry_functions[i].name, 1, flags, &geometry_functions[i],
                                   geometry_function, NULL, NULL);
  }
  for (int count = 1; count <= 2 && code == SQLITE_OK; count++) {
    code =
        sqlite3_create_window_function(db, "ochull_agg", count, flags, NULL, aggregate_step,
                                       aggregate_final, aggregate_value, aggregate_inverse, NULL);
  }
  return code;
}
