#include "ext/sync/log.h"

#include "ext/catalog/storage.h"

enum { LOG_SEQ, LOG_TAG, LOG_TOUCH, LOG_ID };

static OchMoment read_moment(sqlite3_stmt *entry) {
  return (OchMoment){sqlite3_column_int64(entry, LOG_SEQ), sqlite3_column_int64(entry, LOG_TAG),
                     sqlite3_column_int64(entry, LOG_TOUCH)};
}

OchMoment och_log_now(OchTask *task, OchLog *log, bool *schema_moved) {
  OchMoment moment = {0};
  if (!och_ok(task)) {
    return moment;
  }
  och_keep(task, &log->newest, "SELECT seq, tag, touch FROM \"%w\".\"%w_log\" ORDER BY seq DESC",
           log->place->schema, log->place->name);
  if (och_step(task, log->newest)) {
    moment = read_moment(log->newest);
  }
  /* SQLite prepares a statement again after any change of schema, and after its rollback. */
  const int prepared =
      och_ok(task) ? 1 + sqlite3_stmt_status(log->newest, SQLITE_STMTSTATUS_REPREPARE, 0) : 0;
  if (prepared == 0 || prepared != log->prepared) {
    *schema_moved = true;
    log->prepared = prepared;
  }
  if (och_blame_tables(task) && (!sqlite3_stmt_busy(log->newest) || moment.seq < 0)) {
    och_fail(task, OCH_CORRUPT, "its log has been emptied");
  }
  return moment;
}

void och_log_release(OchLog *log) {
  sqlite3_reset(log->newest);
}

/* Moves to the first entry from `seq` on, if there is one. */
static bool seek_entry(OchTask *task, OchLog *log, int64_t seq) {
  if (!och_ok(task)) {
    return false;
  }
  if (och_keep(task, &log->from,
               "SELECT seq, tag, touch, id FROM \"%w\".\"%w_log\" WHERE seq >= ? ORDER BY seq",
               log->place->schema, log->place->name)) {
    sqlite3_bind_int64(log->from, 1, seq);
  }
  const bool found = och_step(task, log->from);
  return och_blame_tables(task) && found;
}

bool och_log_holds(OchTask *task, OchLog *log, OchMoment moment, int64_t *touch) {
  bool holds = seek_entry(task, log, moment.seq);
  if (holds) {
    const OchMoment found = read_moment(log->from);
    holds = found.seq == moment.seq && found.tag == moment.tag;
    *touch = found.touch;
  }
  sqlite3_reset(log->from);
  return holds;
}

size_t och_log_read(OchTask *task, OchLog *log, int64_t seq, OchIds *ids) {
  size_t unchosen = 0;
  bool more = seq < INT64_MAX && seek_entry(task, log, seq + 1);
  for (; more; more = och_step(task, log->from)) {
    const int64_t id = sqlite3_column_int64(log->from, LOG_ID);
    unchosen += id == OCH_UNCHOSEN_ID;
    OCH_PUSH(task, ids, id);
  }
  sqlite3_reset(log->from);
  return unchosen;
}

uint64_t och_log_row_count(OchTask *task, const OchLog *log) {
  return (uint64_t)och_select_integer(
      task, "SELECT count(DISTINCT id) FROM \"%w\".\"%w_log\" WHERE id <> %d", log->place->schema,
      log->place->name, OCH_UNCHOSEN_ID);
}

bool och_log_start(OchTask *task, const OchPlace *place, uint64_t salt) {
  return och_execute(task,
                     "DELETE FROM \"%w\".\"%w_log\";"
                     "INSERT INTO \"%w\".\"%w_log\"(seq, tag) VALUES(0, %lld)",
                     place->schema, place->name, place->schema, place->name, (long long)salt);
}

void och_log_close(OchLog *log) {
  sqlite3_finalize(log->newest);
  sqlite3_finalize(log->from);
}
