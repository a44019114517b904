#include "ext/sync/log.h"

/* The columns of a statement that reads moments, and of one that reads changes. */
enum { LOG_SEQ, LOG_TAG, LOG_TOUCH, LOG_OBJECTS };
enum { LOG_ID = 1, LOG_KIND };

void och_log_close(OchLog *log) {
  sqlite3_finalize(log->newest);
  sqlite3_finalize(log->entry);
  sqlite3_finalize(log->from);
  sqlite3_finalize(log->length);
  sqlite3_finalize(log->replacing);
  *log = (OchLog){.place = log->place};
}

void och_log_set_format(OchLog *log, int format) {
  if (format != log->format) {
    och_log_close(log);
    log->format = format;
  }
}

static OchMoment read_moment(sqlite3_stmt *entry) {
  return (OchMoment){sqlite3_column_int64(entry, LOG_SEQ), sqlite3_column_int64(entry, LOG_TAG),
                     sqlite3_column_int64(entry, LOG_TOUCH)};
}

OchMoment och_log_now(OchTask *task, OchLog *log, bool *schema_moved) {
  OchMoment moment = {0};
  if (!och_ok(task)) {
    return moment;
  }
  och_log_release(log);
  och_keep(task, &log->newest, "SELECT rowid, tag, touch FROM \"%w\".\"%w_%s\" ORDER BY 1 DESC",
           log->place->schema, log->place->name, och_log_suffix(log->format));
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
  if (sqlite3_stmt_busy(log->newest)) {
    sqlite3_reset(log->newest);
  }
}

/* Moves to the first entry from `seq` on, if there is one. */
static bool seek_entry(OchTask *task, OchLog *log, sqlite3_stmt **statement, const char *columns,
                       int64_t seq) {
  if (!och_ok(task)) {
    return false;
  }
  if (och_keep(task, statement,
               "SELECT rowid, %s, %s FROM \"%w\".\"%w_%s\" WHERE rowid >= ? ORDER BY 1", columns,
               log->format == 1 ? "0" : "objects", log->place->schema, log->place->name,
               och_log_suffix(log->format))) {
    sqlite3_bind_int64(*statement, 1, seq);
  }
  const bool found = och_step(task, *statement);
  return och_blame_tables(task) && found;
}

static void note_objects(OchLog *log, sqlite3_stmt *entry) {
  log->met_later_object |= sqlite3_column_int64(entry, LOG_OBJECTS) > log->last_object;
}

OchMoment och_log_entry(OchTask *task, OchLog *log, int64_t seq) {
  OchMoment moment = {0};
  bool found = seek_entry(task, log, &log->entry, "tag, touch", seq);
  while (found && sqlite3_column_type(log->entry, LOG_TAG) == SQLITE_NULL) {
    found = och_step(task, log->entry);
  }
  if (found) {
    moment = read_moment(log->entry);
    note_objects(log, log->entry);
  }
  sqlite3_reset(log->entry);
  return moment;
}

/* An insert is taken to have ended if the very next entry is for its row. That entry is for an
 * update if the insert was an upsert. */
static bool ends_insert(int64_t inserting, OchEntryKind kind, int64_t id) {
  return inserting == OCH_UNCHOSEN_ID
             ? kind == OCH_ENTRY_INSERTED
             : id == inserting && kind != OCH_ENTRY_INSERTING && kind != OCH_ENTRY_REPLACING;
}

bool och_log_read(OchTask *task, OchLog *log, OchBacklog *backlog) {
  OchIds *ids = &backlog->ids;
  OchIds *unended = &backlog->unended;
  bool inserting = false; /* the last entry began an insert, whose id ends both lists */
  /* Format 1 has no kinds, so an insert shows only by a rowid that is not chosen yet. */
  const char *columns = log->format == 1 ? "id, id = -1" : "id, kind";
  bool more = backlog->read_to < INT64_MAX &&
              seek_entry(task, log, &log->from, columns, backlog->read_to + 1);
  for (; more && OCH_RESERVE(task, ids, 1) && OCH_RESERVE(task, unended, 1);
       more = och_step(task, log->from)) {
    const int64_t id = sqlite3_column_int64(log->from, LOG_ID);
    const OchEntryKind kind = (OchEntryKind)(sqlite3_column_int(log->from, LOG_KIND) & 3);
    if (inserting && ends_insert(ids->at[ids->count - 1], kind, id)) {
      ids->count--;
      unended->count--;
    }
    inserting = kind == OCH_ENTRY_INSERTING;
    if (inserting) {
      unended->at[unended->count++] = id;
    }
    if (kind == OCH_ENTRY_REPLACING) {
      backlog->replacing = true;
    } else if (inserting || ids->count == 0 || ids->at[ids->count - 1] != id) {
      ids->at[ids->count++] = id;
    }
    note_objects(log, log->from);
    backlog->read_to = sqlite3_column_int64(log->from, LOG_SEQ);
  }
  sqlite3_reset(log->from);
  return och_ok(task);
}

uint64_t och_log_row_count(OchTask *task, const OchLog *log) {
  return (uint64_t)och_select_integer(
      task, "SELECT count(DISTINCT id) FROM \"%w\".\"%w_%s\" WHERE id <> %d", log->place->schema,
      log->place->name, och_log_suffix(log->format), OCH_UNCHOSEN_ID);
}

int64_t och_log_length(OchTask *task, OchLog *log) {
  och_keep(task, &log->length, "SELECT max(rowid) FROM \"%w\".\"%w_changes\"", log->place->schema,
           log->place->name);
  const int64_t length = och_step(task, log->length) ? sqlite3_column_int64(log->length, 0) : 0;
  sqlite3_reset(log->length);
  och_blame_tables(task);
  return length;
}

bool och_log_add_replacing(OchTask *task, OchLog *log) {
  och_keep(task, &log->replacing,
           "INSERT INTO \"%w\".\"%w_changes\"(tag, kind) VALUES(random(), %d)", log->place->schema,
           log->place->name, OCH_ENTRY_REPLACING);
  och_step(task, log->replacing);
  sqlite3_reset(log->replacing);
  return och_ok(task);
}

/* SQLite scans a table for a range of rowids once ANALYZE has found fewer than three rows in it,
 * however it grows. Hence the fillers. */
bool och_log_start(OchTask *task, const OchPlace *place, uint64_t manifest) {
  return och_execute(task,
                     "DELETE FROM \"%w\".\"%w_changes\";"
                     "INSERT INTO \"%w\".\"%w_changes\"(tag) VALUES(NULL), (NULL), (NULL), (%lld)",
                     place->schema, place->name, place->schema, place->name, (long long)manifest);
}
