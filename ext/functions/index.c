/* The SQL functions that take an index's name. */
#include "core/format/svg.h"
#include "core/index/earth_picture.h"
#include "ext/functions/functions.h"
#include "ext/functions/hull.h"
#include "ext/functions/info.h"
#include "ext/vtab/access.h"
#include "ext/vtab/listing.h"
#include "ext/vtab/vtab.h"

enum { NAME_ARGUMENT, REGION_ARGUMENT };

/* What one place in a statement keeps from call to call. It is the auxiliary data of those two
 * arguments, and SQLite drops it from an argument that may differ next time. */
typedef struct CallSite {
  size_t holders;
  OchAccess access;
  OchPoints hull;
} CallSite;

/* A call whose index is up to date. */
typedef struct IndexCall {
  OchTask task;
  sqlite3_context *context;
  CallSite *site;
  OchIndex *index;
  OchSelection selection;
} IndexCall;

typedef struct IndexFunctionData {
  OchConnection *connection;
  void (*answer)(IndexCall *call); /* sets the result, which an error then replaces */
  bool reports_problem;            /* it has a result even if the index cannot answer */
} IndexFunctionData;

static void release_call_site(void *pointer) {
  CallSite *site = pointer;
  if (--site->holders == 0) {
    och_access_free(&site->access);
    och_free(site->hull.at);
    och_free(site);
  }
}

/* Gives a new hold on the site, which has forgotten any argument that is not constant. */
static CallSite *hold_call_site(OchTask *task, sqlite3_context *context, int count) {
  CallSite *by_name = sqlite3_get_auxdata(context, NAME_ARGUMENT);
  CallSite *by_region = count > 1 ? sqlite3_get_auxdata(context, REGION_ARGUMENT) : NULL;
  CallSite *site = by_name ? by_name : by_region;
  if (site) {
    site->holders++;
    site->access.has_region &= by_region == site;
    if (!by_name) {
      och_access_forget_table(&site->access);
    }
    return site;
  }
  site = och_alloc_zeroed(task, 1, sizeof *site);
  if (site) {
    site->holders = 1 + (size_t)count;
    for (int i = 0; i < count; i++) {
      sqlite3_set_auxdata(context, i, site, release_call_site);
    }
  }
  return site;
}

static void call_with_index(sqlite3_context *context, int count, sqlite3_value **values) {
  const IndexFunctionData *data = sqlite3_user_data(context);
  OchConnection *connection = data->connection;
  IndexCall call;
  OchTask *task = &call.task;
  och_task_for(task, connection->db);
  call.context = context;
  call.site = hold_call_site(task, context, count > 1 ? 2 : 1);
  if (call.site) {
    OchAccess *access = &call.site->access;
    call.index = och_access_begin_named(task, access, connection, values[NAME_ARGUMENT]);
    if (call.index) {
      if (och_access_select(task, access, count - 1, values + REGION_ARGUMENT, &call.selection)) {
        data->answer(&call);
      }
      och_access_end(task, access);
    } else if (data->reports_problem && access->table) {
      och_result_problem(task, context, access->table);
    }
    release_call_site(call.site);
  }
  och_report(task, context);
}

/* ---- Answers ---- */

static void answer_perimeter(IndexCall *call) {
  OchMeasure measure;
  if (och_index_measure(&call->task, call->index, &call->selection, &measure)) {
    sqlite3_result_double(call->context, measure.length);
  }
}

static void answer_area(IndexCall *call) {
  OchMeasure measure;
  if (och_index_measure(&call->task, call->index, &call->selection, &measure)) {
    sqlite3_result_double(call->context, measure.area);
  }
}

static void answer_count(IndexCall *call) {
  const uint64_t count = och_index_count(&call->task, call->index, &call->selection);
  sqlite3_result_int64(call->context, (sqlite3_int64)count);
}

static void answer_hull(IndexCall *call) {
  OchBytes wkb = {0};
  och_index_wkb(&call->task, call->index, &call->selection, &call->site->hull, &wkb);
  if (wkb.at) {
    och_result_blob(&call->task, call->context, &wkb);
  }
}

static void answer_extent(IndexCall *call) {
  OchBox box;
  if (och_index_extent(&call->task, call->index, &box)) {
    och_result_box(&call->task, call->context, box);
  }
}

static void answer_explain(IndexCall *call) {
  const OchWork work = och_index_explain(&call->task, call->index, &call->selection);
  char *json = och_format(&call->task,
                          "{\"edges\":%llu,\"oriented_edges\":%llu,\"cells\":%llu,"
                          "\"points_read\":%llu,\"blocks_read\":%llu}",
                          (sqlite3_uint64)work.edges, (sqlite3_uint64)work.oriented_edges,
                          (sqlite3_uint64)work.cells, (sqlite3_uint64)work.points_read,
                          (sqlite3_uint64)work.blocks_read);
  sqlite3_result_text(call->context, json, -1, sqlite3_free);
}

static void answer_info(IndexCall *call) {
  och_result_info(&call->task, call->context, call->site->access.table);
}

static void answer_svg(IndexCall *call) {
  OchTask *task = &call->task;
  OchPicture picture = {.region = &call->site->access.geometry};
  OchGeometry frame = {0};
  OchBytes svg = {0};
  if (och_region_is_on_earth(call->selection.region)) {
    och_index_earth_svg(task, call->index, &call->selection, picture.region, &svg);
    och_result_text(task, call->context, &svg);
    return;
  }
  OchGeometry sketch = {0};
  if (picture.region->shapes.count == 0) {
    OchBox extent;
    och_region_sketch(task, call->selection.region,
                      och_index_extent(task, call->index, &extent) ? &extent : NULL, &sketch);
    picture.region = &sketch;
  }
  OchRegion *framed = och_region_new(task);
  if (framed && och_svg_frame(task, picture.region, &frame) &&
      och_region_set(task, framed, &frame)) {
    const OchSelection wider = {framed, call->selection.key, call->selection.window};
    och_index_sample(task, call->index, &wider, OCH_SVG_SAMPLE, &picture.nearby);
    och_index_sample(task, call->index, &call->selection, OCH_SVG_SAMPLE, &picture.inside);
    och_index_hull(task, call->index, &call->selection, &picture.hull);
  }
  if (och_ok(task)) {
    och_write_svg(task, &picture, &svg);
  }
  och_result_text(task, call->context, &svg);
  och_region_free(framed);
  och_geometry_free(&frame);
  och_geometry_free(&sketch);
  och_picture_free(&picture);
}

static void list_vertices(const OchListingCall *call, OchListed *listed) {
  OchRows rows = {0};
  och_index_vertices(call->task, call->index, call->selection, &rows);
  *listed = (OchListed){.count = rows.count, .items = rows.at};
}

static void show_vertex(sqlite3_context *context, const OchListed *listed, size_t position,
                        int column) {
  if (column == 0) {
    sqlite3_result_int64(context, (sqlite3_int64)position);
  } else {
    och_result_row_part(context, (const OchRow *)listed->items + position, column - 1);
  }
}

/* ---- Registration ---- */

typedef struct IndexFunction {
  const char *name;
  bool selects; /* it takes a region, and what may follow one */
  void (*answer)(IndexCall *call);
} IndexFunction;

static void free_function_data(void *data) {
  och_connection_release(((IndexFunctionData *)data)->connection);
  sqlite3_free(data);
}

static int register_index_function(OchConnection *connection, const IndexFunction *function,
                                   int arguments) {
  IndexFunctionData *data = sqlite3_malloc(sizeof *data);
  if (!data) {
    return SQLITE_NOMEM;
  }
  *data = (IndexFunctionData){och_connection_hold(connection), function->answer,
                              function->answer == answer_info};
  return sqlite3_create_function_v2(connection->db, function->name, arguments,
                                    SQLITE_UTF8 | SQLITE_INNOCUOUS, data, call_with_index, NULL,
                                    NULL, free_function_data);
}

int och_register_index_functions(OchConnection *connection) {
  static const IndexFunction functions[] = {
      {"ochull_perimeter", true, answer_perimeter}, {"ochull_area", true, answer_area},
      {"ochull_count", true, answer_count},         {"ochull_hull", true, answer_hull},
      {"ochull_explain", true, answer_explain},     {"ochull_svg", true, answer_svg},
      {"ochull_extent", false, answer_extent},      {"ochull_info", false, answer_info}};
  static const OchListing vertices = {.name = "ochull_vertices",
                                      .columns = "seq INTEGER, id INTEGER, x REAL, y REAL",
                                      .column_count = 4,
                                      .usage = ", region",
                                      .fill = list_vertices,
                                      .show = show_vertex};
  int code = och_register_listing(connection, &vertices);
  for (const IndexFunction *function = functions; function < functions + OCH_LENGTH(functions);
       function++) {
    const int most = function->selects ? 1 + OCH_SELECTING_ARGUMENTS : 1;
    for (int arguments = 1 + function->selects; arguments <= most && code == SQLITE_OK;
         arguments++) {
      code = register_index_function(connection, function, arguments);
    }
  }
  return code;
}
