#include "ext/vtab/cursor.h"

#include "ext/base/words.h"
#include "ext/vtab/access.h"
#include "ext/vtab/vtab.h"

#include <string.h>

/* Whether xFilter gets an id after the selecting arguments. */
enum { PLAN_ALL, PLAN_ID };

typedef struct IndexCursor {
  sqlite3_vtab_cursor base;
  OchAccess access;
  sqlite3_value *arguments[OCH_SELECTING_ARGUMENTS]; /* those that were given */
  OchStream stream;
  uint64_t salt;                            /* of the state that the stream reads */
  bool shows_null[OCH_SELECTING_ARGUMENTS]; /* in each hidden column, if it has no argument */
} IndexCursor;

int och_cursor_best_index(sqlite3_vtab *vtab, sqlite3_index_info *info) {
  enum { ROWID_COLUMN = -1, ALL_ROWS = 1000000, REGION_ROWS = 1000 };
  OchTable *table = (OchTable *)vtab;
  table->connection->planned = table;
  int count = 0;
  if (och_plan_arguments(info, OCH_COLUMN_HIDDEN, OCH_SELECTING_ARGUMENTS, &count) ==
      OCH_EQUALITY_UNUSABLE) {
    return SQLITE_CONSTRAINT;
  }
  const int given = count;
  const bool by_id = och_plan_equality(info, OCH_COLUMN_ID, false, &count) == OCH_EQUALITY_PASSED ||
                     och_plan_equality(info, ROWID_COLUMN, false, &count) == OCH_EQUALITY_PASSED;
  info->idxNum = by_id ? PLAN_ID : PLAN_ALL;
  info->estimatedRows = by_id ? 1 : given > 0 ? REGION_ROWS : ALL_ROWS;
  /* Looking up a rowid here costs more than in an ordinary table, which a join should prefer. And
   * uniting the sides of an OR must lose if there is a key or a window: SQLite then tests the
   * arguments again, and a NULL would fail. */
  info->estimatedCost = !by_id ? (double)info->estimatedRows : given > 1 ? 0.9 * REGION_ROWS : 100;
  /* When SQLite plans one side of an OR, it may leave an argument out. Such a plan must lose. */
  if (given < OCH_SELECTING_ARGUMENTS && info->colUsed >> (OCH_COLUMN_HIDDEN + given) & 1) {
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
  for (size_t i = 0; i < OCH_SELECTING_ARGUMENTS; i++) {
    sqlite3_value_free(cursor->arguments[i]);
  }
  och_access_free(&cursor->access);
  sqlite3_free(cursor);
  return SQLITE_OK;
}

/* The only id that could equal the value. SQLite tests the row against it afterwards. */
static int64_t nearest_id(sqlite3_value *value) {
  const int type = sqlite3_value_numeric_type(value);
  return type == SQLITE_INTEGER || type == SQLITE_FLOAT ? sqlite3_value_int64(value) : 0;
}

/* `id` may be NULL. */
static void start_rows(OchTask *task, IndexCursor *cursor, OchIndex *index,
                       const OchSelection *selection, sqlite3_value *id) {
  if (id) {
    OchRow row = {.id = nearest_id(id)};
    if (och_index_find(task, index, selection, row.id, &row.point)) {
      OCH_PUSH(task, &cursor->stream.rows, row);
    }
  } else {
    OchMirror *mirror = &cursor->access.table->follower.mirror;
    cursor->salt = mirror->state.salt;
    och_stream_open(task, &cursor->stream, &mirror->streams, index, selection);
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
  const int given = count - (plan == PLAN_ID);
  for (int i = 0; i < OCH_SELECTING_ARGUMENTS; i++) {
    const bool is_same =
        och_keep_argument(&task, &cursor->arguments[i], i < given ? values[i] : NULL);
    access->has_region &= is_same || i > 0;
  }
  OchIndex *index = och_access_begin(&task, access);
  if (index) {
    OchSelection selection;
    if (och_access_select(&task, access, given, values, &selection)) {
      start_rows(&task, cursor, index, &selection, plan == PLAN_ID ? values[given] : NULL);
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

typedef enum NameUse { NAME_NOT_AS_COLUMN, NAME_AS_COLUMN, NAME_WITH_ARGUMENT } NameUse;

static const char *skip_blanks_and_quotes(const char *text) {
  text += strspn(text, "\"'`]");
  while (*text && och_is_blank_token(text)) {
    text = och_skip_token(text);
  }
  return text;
}

/* The hidden columns after the first have the index's name, and then " (2)" and so on. Gives the
 * place of the one whose name ends so, or 0. */
static int place_in_suffix(const char *text) {
  const bool is_suffix = text[0] == ' ' && text[1] == '(' && text[2] >= '2' &&
                         text[2] <= '0' + OCH_SELECTING_ARGUMENTS && text[3] == ')' && text[4] &&
                         strchr("\"`]", text[4]);
  return is_suffix ? text[2] - '1' : 0;
}

static bool ends_result_column(const char *next) {
  return *next == ',' || och_starts_with_word(next, "AS") || och_starts_with_word(next, "FROM");
}

/* How a statement uses the hidden column in a place. */
static NameUse use_of_name(const char *sql, const char *name, int place) {
  /* UPDATE ... FROM reads every column, before it can be refused. */
  const char *start = skip_blanks_and_quotes(sql);
  if (och_starts_with_word(start, "UPDATE") &&
      och_starts_with_word(skip_blanks_and_quotes(och_skip_token(start)), name)) {
    return NAME_AS_COLUMN;
  }
  int count = 0;
  for (const char *at = sql; *name && (at = och_find_word(at, name));) {
    const char *before = at;
    while (before > sql && strchr("\"`[ \t\r\n", before[-1])) {
      before--;
    }
    at += strlen(name);
    const int named = place_in_suffix(at);
    const char *next = skip_blanks_and_quotes(named ? at + strlen(" (2)") : at);
    const bool is_tested =
        (before > sql && before[-1] == '=') || *next == '=' || och_starts_with_word(next, "IN") ||
        och_starts_with_word(next, "MATCH") || (named && !ends_result_column(next));
    if (*next == '(' || (is_tested && (named || place == 0))) {
      return NAME_WITH_ARGUMENT;
    }
    count += named == place;
  }
  /* The first column's name is also the table's. */
  return count > (place == 0) ? NAME_AS_COLUMN : NAME_NOT_AS_COLUMN;
}

/* SQLite asks for a hidden column in the same way to show it, as tools do that list every column,
 * and to test it against an argument that it could not pass. Only the statement's text tells which.
 */
static bool is_only_shown(const OchTable *table, int place) {
  sqlite3 *db = table->connection->db;
  NameUse use = NAME_NOT_AS_COLUMN;
  for (sqlite3_stmt *each = sqlite3_next_stmt(db, NULL); each; each = sqlite3_next_stmt(db, each)) {
    const char *sql = sqlite3_stmt_busy(each) ? sqlite3_sql(each) : NULL;
    const NameUse found =
        sql ? use_of_name(sql, table->config.place.name, place) : NAME_NOT_AS_COLUMN;
    use = found > use ? found : use;
  }
  return use == NAME_AS_COLUMN;
}

int och_cursor_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column) {
  IndexCursor *cursor = (IndexCursor *)base;
  if (column >= OCH_COLUMN_HIDDEN) {
    const int place = column - OCH_COLUMN_HIDDEN;
    sqlite3_value *argument = cursor->arguments[place];
    bool *shows_null = &cursor->shows_null[place];
    *shows_null = !argument && (*shows_null || is_only_shown(cursor->access.table, place));
    return *shows_null ? SQLITE_OK : och_result_argument(context, argument, place > 0);
  }
  och_result_row_part(context, &cursor->stream.rows.at[cursor->stream.next], column);
  return SQLITE_OK;
}

int och_cursor_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid) {
  const OchStream *stream = &((IndexCursor *)base)->stream;
  *rowid = stream->rows.at[stream->next].id;
  return SQLITE_OK;
}
