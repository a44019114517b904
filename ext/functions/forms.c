#include "ext/functions/forms.h"

#include "core/plane/hull.h"
#include "ext/base/sql.h"

/* ---- Numbers ---- */

bool och_number_arguments(OchTask *task, const char *function, const char *const *names,
                          sqlite3_value **values, double *numbers) {
  bool all = true;
  for (size_t i = 0; names[i]; i++) {
    OchComplaint complaint;
    const OchReading reading = och_value_coordinate(task, values[i], &numbers[i], &complaint);
    if (reading == OCH_READ_BAD) {
      och_fail_with_remedy(task, OCH_INVALID, "pass a finite number or NULL", "%s of %s is %s",
                           names[i], function, complaint.text);
    }
    all &= reading == OCH_READ_GOOD;
  }
  return all;
}

/* ---- One geometry ---- */

bool och_reduce_argument(OchTask *task, sqlite3_context *context, OchGeometry *geometry) {
  och_hull_reduce(task, &geometry->points);
  return och_report(task, context) && geometry->points.count > 0;
}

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
  const OchGeometryFunction *function = sqlite3_user_data(context);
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

int och_register_of_geometry(sqlite3 *db, OchGeometryFunction *functions, size_t count) {
  int code = SQLITE_OK;
  for (size_t i = 0; i < count && code == SQLITE_OK; i++) {
    code = sqlite3_create_function(db, functions[i].name, 1, OCH_PURE_FUNCTION, &functions[i],
                                   geometry_function, NULL, NULL);
  }
  return code;
}

/* ---- Aggregates ---- */

typedef struct AggregateGroup {
  OchGeometry geometry; /* the last one read, for its memory */
  int32_t srid;         /* the first one stated */
  int64_t state[];      /* the aggregate's own, aligned as SQLite aligns memory */
} AggregateGroup;

static void aggregate_geometry(OchTask *task, const OchPointAggregate *aggregate,
                               AggregateGroup *group, sqlite3_value *value) {
  OchGeometry *geometry = &group->geometry;
  if (och_value_is_blank(value) || !och_value_geometry(task, value, geometry)) {
    return;
  }
  if (group->srid == 0) {
    group->srid = geometry->srid;
  } else if (geometry->srid != 0 && geometry->srid != group->srid) {
    och_fail_with_remedy(task, OCH_INVALID, "transform them to one",
                         "%s was given SRID %d and SRID %d", aggregate->name, (int)group->srid,
                         (int)geometry->srid);
  }
  aggregate->add(task, group->state, geometry->points.at, geometry->points.count);
}

static void aggregate_step(sqlite3_context *context, int count, sqlite3_value **values) {
  const OchPointAggregate *aggregate = sqlite3_user_data(context);
  AggregateGroup *group =
      sqlite3_aggregate_context(context, (int)(sizeof *group + aggregate->state_size));
  if (!group) {
    sqlite3_result_error_nomem(context);
    return;
  }
  OchTask task;
  och_task_for(&task, sqlite3_context_db_handle(context));
  double at[2] = {0, 0};
  if (count == 1) {
    aggregate_geometry(&task, aggregate, group, values[0]);
  } else if (och_number_arguments(&task, aggregate->name, aggregate->coordinates, values, at)) {
    aggregate->add(&task, group->state, &(OchPoint){at[0], at[1]}, 1);
  }
  och_report(&task, context);
}

/* SQLite also calls this while it tears down a statement that failed, which is no time to run
 * another, so this task does not poll. */
static void aggregate_value(sqlite3_context *context) {
  const OchPointAggregate *aggregate = sqlite3_user_data(context);
  AggregateGroup *group = sqlite3_aggregate_context(context, 0);
  if (group) {
    OchTask task;
    och_task_start(&task, NULL, NULL);
    aggregate->answer(&task, context, group->state);
  }
}

static void aggregate_final(sqlite3_context *context) {
  aggregate_value(context);
  const OchPointAggregate *aggregate = sqlite3_user_data(context);
  AggregateGroup *group = sqlite3_aggregate_context(context, 0);
  if (group) {
    aggregate->release(group->state);
    och_geometry_free(&group->geometry);
  }
}

/* A hull has forgotten the points that a departing row was hiding. */
static void aggregate_inverse(sqlite3_context *context, int count, sqlite3_value **values) {
  (void)count;
  (void)values;
  const OchPointAggregate *aggregate = sqlite3_user_data(context);
  OchTask task;
  och_task_start(&task, NULL, NULL);
  och_fail_with_remedy(&task, OCH_INVALID,
                       "start the frame at UNBOUNDED PRECEDING, or use a subquery for each window",
                       "%s cannot take a row out of its window", aggregate->name);
  och_report(&task, context);
}

int och_register_aggregate(sqlite3 *db, OchPointAggregate *aggregate) {
  int code = SQLITE_OK;
  for (int count = 1; count <= 2 && code == SQLITE_OK; count++) {
    code = sqlite3_create_window_function(db, aggregate->name, count, OCH_PURE_FUNCTION, aggregate,
                                          aggregate_step, aggregate_final, aggregate_value,
                                          aggregate_inverse, NULL);
  }
  return code;
}
