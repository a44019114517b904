#include "ext/functions/info.h"

/* The text may be NULL. */
static void append_json_text(sqlite3_str *json, const char *member, const char *text) {
  sqlite3_str_appendf(json, ",\"%s\":%s", member, text ? "\"" : "null");
  for (const char *at = text; at && *at; at++) {
    if ((uint8_t)*at < ' ') {
      sqlite3_str_appendf(json, "\\u%04x", (unsigned)*at);
    } else {
      sqlite3_str_appendchar(json, *at == '"' || *at == '\\', '\\');
      sqlite3_str_appendchar(json, 1, *at);
    }
  }
  sqlite3_str_appendchar(json, text != NULL, '"');
}

typedef struct IndexFigures {
  uint64_t points;
  uint64_t skipped;
  uint64_t pending;
  uint64_t bytes;
  uint64_t segments;
  uint64_t partitions;
  bool needs_optimize;
} IndexFigures;

static void append_figure(sqlite3_str *json, const char *member, uint64_t value, bool is_known) {
  sqlite3_str_appendf(json, is_known ? ",\"%s\":%llu" : ",\"%s\":null", member,
                      (sqlite3_uint64)value);
}

/* The figures are known unless there is a problem. */
static void give_report(OchTask *task, sqlite3_context *context, const OchTable *table,
                        const IndexFigures *figures, const char *problem) {
  const OchMirror *mirror = &table->follower.mirror;
  sqlite3_str *json = sqlite3_str_new(NULL);
  sqlite3_str_appendf(json, mirror->state.format ? "{\"format\":%d" : "{\"format\":null",
                      mirror->state.format);
  append_json_text(json, "source", mirror->source.names.table);
  append_json_text(json, "orientations", (const char *)table->config.orientations_text.at);
  append_figure(json, "points", figures->points, !problem);
  append_figure(json, "skipped", figures->skipped, !problem);
  append_figure(json, "pending", figures->pending, !problem);
  append_figure(json, "bytes", figures->bytes, !problem);
  sqlite3_str_appendf(json, ",\"needs_optimize\":%s", figures->needs_optimize ? "true" : "false");
  append_figure(json, "segments", figures->segments, !problem);
  append_figure(json, "partitions", figures->partitions, !problem);
  append_json_text(json, "problem", problem);
  sqlite3_str_appendall(json, "}");
  char *text = sqlite3_str_finish(json);
  if (text) {
    sqlite3_result_text(context, text, -1, sqlite3_free);
  } else {
    och_out_of_memory(task);
  }
}

void och_result_info(OchTask *task, sqlite3_context *context, const OchTable *table) {
  const OchFollower *follower = &table->follower;
  const OchMirror *mirror = &follower->mirror;
  IndexFigures figures = {
      .partitions = table->config.source.partition ? och_index_key_count(task, mirror->index) : 1};
  figures.points = och_index_size(task, mirror->index, OCH_POINTS);
  figures.skipped = och_mirror_skipped(task, mirror);
  figures.pending = och_follower_pending(task, follower);
  figures.bytes = och_storage_bytes(task, &mirror->storage);
  figures.segments = och_index_segment_count(mirror->index);
  figures.needs_optimize = och_follower_needs_build(task, follower, figures.pending);
  give_report(task, context, table, &figures, NULL);
}

void och_result_problem(OchTask *task, sqlite3_context *context, const OchTable *table) {
  const bool is_known = !table->unusable && !table->entered && task->reason != OCH_NEWER_FORMAT;
  if (is_known && (och_forgive(task, OCH_INVALID) || och_forgive(task, OCH_CORRUPT))) {
    const IndexFigures figures = {.needs_optimize = !table->follower.watch.whole};
    give_report(task, context, table, &figures, task->message);
  }
}
