#include "ext/vtab/cursor.h"

#include "ext/base/words.h"
#include "ext/vtab/access.h"
#include "ext/vtab/vtab.h"

#include <string.h>

/* The bits of a plan say which arguments xFilter gets, in this order. */
enum { PLAN_REGION = 1, PLAN_ID = 2 };

typedef struct IndexCursor {
  sqlite3_vtab_cursor base;
  OchAccess access;
  sqlite3_value *argument; /* the region, if there is one */
  OchStream stream;
  uint64_t salt;   /* of the state that the stream reads */
  bool shows_null; /* in the hidden column */
} IndexCursor;

int och_cursor_best_index(sqlite3_vtab *vtab, sqlite3_index_info *info) {
  enum { ROWID_COLUMN = -1, ALL_ROWS = 1000000, REGION_ROWS = 1000 };
  OchTable *table = (OchTable *)vtab;
  table->connection->planned = table;
  int count = 0;
  const OchEquality region = och_plan_equality(info, OCH_COLUMN_HIDDEN, true, &count);
  if (region == OCH_EQUALITY_UNUSABLE) {
    return SQLITE_CONSTRAINT;
  }
  const bool by_id = och_plan_equality(info, OCH_COLUMN_ID, false, &count) == OCH_EQUALITY_PASSED ||
                     och_plan_equality(info, ROWID_COLUMN, false, &count) == OCH_EQUALITY_PASSED;
  info->idxNum = (region == OCH_EQUALITY_PASSED ? PLAN_REGION : 0) | (by_id ? PLAN_ID : 0);
  info->estimatedRows = by_id ? 1 : region == OCH_EQUALITY_PASSED ? REGION_ROWS : ALL_ROWS;
  /* Looking up a rowid here costs more than in an ordinary table, which a join should prefer. */
  info->estimatedCost = by_id ? 100 : (double)info->estimatedRows;
  /* When SQLite plans one side of an OR, it may leave the region out. Such a plan must lose. */
  if (region == OCH_EQUALITY_ABSENT && info->colUsed & 1U << OCH_COLUMN_HIDDEN) {
    info->estimatedCost = 1e30;
  }
  return SQLITE_OK;
}

int och_cursor_open(sqlite3_vtab *vtab, sqlite3_vtab_cursor **opened) {
  IndexCursor *cursor = sqlite3_malloc(sizeof *cursor);
  if (!cursor) {
    return SQLITE_NOMEM;
  }
  *cursor = (IndexCursor){.access.table = (OchTable *)vtab};
  cursor->access.table->holders++;
  *opened = &cursor->base;
  return SQLITE_OK;
}

int och_cursor_close(sqlite3_vtab_cursor *base) {
  IndexCursor *cursor = (IndexCursor *)base;
  och_stream_close(&cursor->stream);
  och_free(cursor->stream.rows.at);
  sqlite3_value_free(cursor->argument);
  och_access_free(&cursor->access);
  sqlite3_free(cursor);
  return SQLITE_OK;
}

/* The only id that could equal the value. SQLite tests the row against it afterwards. */
static int64_t nearest_id(sqlite3_value *value) {
  const int type = sqlite3_value_numeric_type(value);
  return type == SQLITE_INTEGER || type == SQLITE_FLOAT ? sqlite3_value_int64(value) : 0;
}

/* `region` and `id` may be NULL. */
static void start_rows(OchTask *task, IndexCursor *cursor, OchIndex *index, const OchRegion *region,
                       sqlite3_value *id) {
  if (id) {
    OchRow row = {.id = nearest_id(id)};
    if (och_index_find(task, index, row.id, &row.point) &&
        (!region || och_region_holds(region, row.point))) {
      OCH_PUSH(task, &cursor->stream.rows, row);
    }
  } else {
    OchMirror *mirror = &cursor->access.table->follower.mirror;
    cursor->salt = mirror->state.salt;
    och_stream_open(task, &cursor->stream, &mirror->streams, index, region);
  }
}

int och_cursor_filter(sqlite3_vtab_cursor *base, int plan, const char *plan_text, int count,
                      sqlite3_value **values) {
  IndexCursor *cursor = (IndexCursor *)base;
  OchAccess *access = &cursor->access;
  OchTask task;
  (void)plan_text;
  och_task_for(&task, access->table->connection->db);
  och_stream_close(&cursor->stream);
  if (plan & PLAN_REGION) {
    access->has_region &= och_keep_argument(&task, &cursor->argument, values[0]);
  }
  OchIndex *index = och_access_begin(&task, access);
  if (index) {
    const OchRegion *region =
        plan & PLAN_REGION ? och_access_region(&task, access, values[0]) : NULL;
    if (region || !(plan & PLAN_REGION)) {
      start_rows(&task, cursor, index, region, plan & PLAN_ID ? values[count - 1] : NULL);
    }
    och_access_end(&task, access);
  }
  return och_result_code(&task, &base->pVtab->zErrMsg);
}

/* Segments can also be replaced behind the table's back: by a rollback, or through a later
 * connection of the same table. Their blocks are then gone, but nothing is damaged. */
static void excuse_replaced_build(OchTask *task, IndexCursor *cursor) {
  OchTask check;
  OchState state;
  och_task_for(&check, task->host);
  if (task->status == OCH_CORRUPT &&
      och_state_read(&check, &cursor->access.table->config.place, &state, NULL) &&
      state.salt != cursor->salt) {
    och_forgive(task, OCH_CORRUPT);
    och_stream_refill(task, &cursor->stream);
  }
}

int och_cursor_next(sqlite3_vtab_cursor *base) {
  IndexCursor *cursor = (IndexCursor *)base;
  OchTable *table = cursor->access.table;
  if (++cursor->stream.next < cursor->stream.rows.count) {
    return SQLITE_OK;
  }
  OchTask task;
  och_task_for(&task, table->connection->db);
  if (och_table_enter(&task, table)) {
    och_stream_refill(&task, &cursor->stream);
    excuse_replaced_build(&task, cursor);
    och_table_leave(&task, table);
  }
  return och_result_code(&task, &base->pVtab->zErrMsg);
}

int och_cursor_eof(sqlite3_vtab_cursor *base) {
  const OchStream *stream = &((IndexCursor *)base)->stream;
  return stream->next >= stream->rows.count;
}

typedef enum NameUse { NAME_AT_MOST_ONCE, NAME_AS_COLUMN, NAME_WITH_REGION } NameUse;

static const char *skip_blanks_and_quotes(const char *text) {
  text += strspn(text, "\"'`]");
  while (*text && och_is_blank_token(text)) {
    text = och_skip_token(text);
  }
  return text;
}

static NameUse use_of_name(const char *sql, const char *name) {
  /* UPDATE ... FROM reads every column, before it can be refused. */
  const char *start = skip_blanks_and_quotes(sql);
  if (och_starts_with_word(start, "UPDATE") &&
      och_starts_with_word(skip_blanks_and_quotes(och_skip_token(start)), name)) {
    return NAME_AS_COLUMN;
  }
  int count = 0;
  for (const char *at = sql; *name && (at = och_find_word(at, name)); count++) {
    const char *before = at;
    while (before > sql && strchr("\"`[ \t\r\n", before[-1])) {
      before--;
    }
    at += strlen(name);
    const char *next = skip_blanks_and_quotes(at);
    if ((before > sql && before[-1] == '=') || *next == '(' || *next == '=' ||
        och_starts_with_word(next, "IN") || och_starts_with_word(next, "MATCH")) {
      return NAME_WITH_REGION;
    }
  }
  return count > 1 ? NAME_AS_COLUMN : NAME_AT_MOST_ONCE;
}

/* SQLite asks for the hidden column in the same way to show it, as tools do that list every column,
 * and to test it against a region that it could not pass. Only the statement's text tells which. */
static bool is_only_shown(const OchTable *table) {
  sqlite3 *db = table->connection->db;
  NameUse use = NAME_AT_MOST_ONCE;
  for (sqlite3_stmt *each = sqlite3_next_stmt(db, NULL); each; each = sqlite3_next_stmt(db, each)) {
    const char *sql = sqlite3_stmt_busy(each) ? sqlite3_sql(each) : NULL;
    const NameUse found = sql ? use_of_name(sql, table->config.place.name) : NAME_AT_MOST_ONCE;
    use = found > use ? found : use;
  }
  return use == NAME_AS_COLUMN;
}

int och_cursor_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column) {
  IndexCursor *cursor = (IndexCursor *)base;
  if (column == OCH_COLUMN_HIDDEN) {
    cursor->shows_null =
        !cursor->argument && (cursor->shows_null || is_only_shown(cursor->access.table));
    return cursor->shows_null ? SQLITE_OK : och_result_argument(context, cursor->argument);
  }
  och_result_row_part(context, &cursor->stream.rows.at[cursor->stream.next], column);
  return SQLITE_OK;
}

int och_cursor_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid) {
  const OchStream *stream = &((IndexCursor *)base)->stream;
  *rowid = stream->rows.at[stream->next].id;
  return SQLITE_OK;
}
