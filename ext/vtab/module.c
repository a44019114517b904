/* The "ochull" module: the life of an index, from CREATE VIRTUAL TABLE to DROP TABLE. */
#include "ext/sync/trigger_text.h"
#include "ext/vtab/automerge.h"
#include "ext/vtab/commands.h"
#include "ext/vtab/cursor.h"
#include "ext/vtab/vtab.h"

/* Reads nothing from the database, so that a damaged index can be rebuilt or dropped. */
static OchTable *declare_table(OchTask *task, OchConnection *connection, int count,
                               const char *const *arguments) {
  och_check_index_name(task, arguments[2]);
  const char *name = arguments[2];
  char *columns = och_format(task,
                             "CREATE TABLE x(id INTEGER, x REAL, y REAL, \"%w\" " OCH_ARGUMENT_TYPE
                             ", \"%w (2)\" " OCH_ARGUMENT_TYPE ", \"%w (3)\" " OCH_ARGUMENT_TYPE
                             ", \"%w (4)\" " OCH_ARGUMENT_TYPE ")",
                             name, name, name, name);
  const bool declared = columns && och_check(task, sqlite3_declare_vtab(connection->db, columns)) &&
                        och_check(task, sqlite3_vtab_config(connection->db, SQLITE_VTAB_INNOCUOUS));
  sqlite3_free(columns);
  return declared ? och_table_new(task, connection, count, arguments) : NULL;
}

static int connect_table(sqlite3 *db, void *connection, int count, const char *const *arguments,
                         sqlite3_vtab **vtab, char **error) {
  OchTask task;
  och_task_for(&task, db);
  *vtab = (sqlite3_vtab *)declare_table(&task, connection, count, arguments);
  return och_result_code(&task, error);
}

static int create_table(sqlite3 *db, void *connection, int count, const char *const *arguments,
                        sqlite3_vtab **vtab, char **error) {
  OchTask task;
  och_task_for(&task, db);
  const sqlite3_int64 last_rowid = sqlite3_last_insert_rowid(db);
  OchTable *table = declare_table(&task, connection, count, arguments);
  if (table && och_table_enter(&task, table)) {
    och_table_create(&task, table);
    och_table_leave(&task, table);
  }
  if (och_ok(&task)) {
    *vtab = (sqlite3_vtab *)table;
  } else if (table) {
    och_table_disconnect(table);
  }
  sqlite3_set_last_insert_rowid(db, last_rowid);
  return och_result_code(&task, error);
}

static int disconnect_table(sqlite3_vtab *vtab) {
  och_table_disconnect((OchTable *)vtab);
  return SQLITE_OK;
}

/* Starts a task for a method, and returns its table. */
static OchTable *start_method(OchTask *task, sqlite3_vtab *vtab) {
  OchTable *table = (OchTable *)vtab;
  och_task_for(task, table->connection->db);
  return table;
}

static int destroy_table(sqlite3_vtab *vtab) {
  OchTask task;
  if (och_table_drop(&task, start_method(&task, vtab))) {
    return disconnect_table(vtab);
  }
  return och_result_code(&task, &vtab->zErrMsg);
}

static int rename_table(sqlite3_vtab *vtab, const char *name) {
  OchTask task;
  OchTable *table = start_method(&task, vtab);
  if (och_table_enter(&task, table)) {
    och_table_rename(&task, table, name);
    och_table_leave(&task, table);
  }
  return och_result_code(&task, &vtab->zErrMsg);
}

/* The values are the old rowid, which is NULL for an insert, the new rowid, and the columns. */
static int update_table(sqlite3_vtab *vtab, int count, sqlite3_value **values,
                        sqlite3_int64 *rowid) {
  enum { SIGNAL = 2 + OCH_COLUMN_X, COMMAND = 2 + OCH_COLUMN_HIDDEN };
  OchTask task;
  OchTable *table = start_method(&task, vtab);
  const char *name = table->config.place.name;
  const sqlite3_int64 last_rowid = sqlite3_last_insert_rowid(task.host);
  const bool is_insert = count > COMMAND && sqlite3_value_type(values[0]) == SQLITE_NULL;
  if (is_insert && table->config.automerge &&
      strcmp(och_value_text(&task, values[SIGNAL]), OCH_AUTOMERGE_SIGNAL) == 0) {
    och_automerge_signal(&task, table);
  } else if (!is_insert || sqlite3_value_type(values[COMMAND]) == SQLITE_NULL) {
    och_refuse(&task, OCH_INVALID,
               "the rows of index \"%w\" cannot be changed; write to its source table, which it "
               "follows",
               name);
  } else if (och_table_enter(&task, table)) {
    och_table_command(&task, table, och_value_text(&task, values[COMMAND]));
    och_automerge_resume(&task, table);
    och_table_leave(&task, table);
  }
  /* A command inserts no row, so it leaves last_insert_rowid() as it was. */
  sqlite3_set_last_insert_rowid(task.host, last_rowid);
  *rowid = last_rowid;
  return och_result_code(&task, &vtab->zErrMsg);
}

/* SQLite calls xSync only on a table that has xBegin. */
static int begin_table(sqlite3_vtab *vtab) {
  (void)vtab;
  return SQLITE_OK;
}

static int sync_table(sqlite3_vtab *vtab) {
  OchTask task;
  OchTable *table = start_method(&task, vtab);
  const sqlite3_int64 last_rowid = sqlite3_last_insert_rowid(task.host);
  och_automerge_commit(&task, table);
  sqlite3_set_last_insert_rowid(task.host, last_rowid);
  return och_result_code(&task, &vtab->zErrMsg);
}

/* PRAGMA integrity_check wants a finding as a message that names the table, and an error only if
 * it could not look. */
static int check_table(sqlite3_vtab *vtab, const char *schema, const char *name, int flags,
                       char **finding) {
  enum { QUICK_CHECK = 1 };
  OchTask task;
  OchTable *table = start_method(&task, vtab);
  if (och_table_enter(&task, table)) {
    (flags & QUICK_CHECK ? och_table_check_blocks : och_table_check)(&task, table);
    och_table_leave(&task, table);
  }
  if (task.status != OCH_CORRUPT && task.status != OCH_INVALID) {
    return och_result_code(&task, finding);
  }
  *finding = sqlite3_mprintf("ochull: %s (found in \"%w\".\"%w\")", task.message, schema, name);
  return *finding ? SQLITE_OK : SQLITE_NOMEM;
}

/* Version 4 adds xIntegrity. Older headers lack the field, and older libraries never read it. */
static const struct {
  sqlite3_module methods;
#if SQLITE_VERSION_NUMBER < 3044000
  int (*integrity)(sqlite3_vtab *, const char *, const char *, int, char **);
#endif
} index_module = {
    .methods = {.iVersion = 4,
                .xCreate = create_table,
                .xConnect = connect_table,
                .xBestIndex = och_cursor_best_index,
                .xDisconnect = disconnect_table,
                .xDestroy = destroy_table,
                .xOpen = och_cursor_open,
                .xClose = och_cursor_close,
                .xFilter = och_cursor_filter,
                .xNext = och_cursor_next,
                .xEof = och_cursor_eof,
                .xColumn = och_cursor_column,
                .xRowid = och_cursor_rowid,
                .xUpdate = update_table,
                .xBegin = begin_table,
                .xSync = sync_table,
                .xRename = rename_table,
                .xShadowName = och_is_shadow_name},
#if SQLITE_VERSION_NUMBER < 3044000
    .integrity = check_table,
#else
    .methods.xIntegrity = check_table,
#endif
};

int och_register_module(OchConnection *connection) {
  return sqlite3_create_module_v2(connection->db, "ochull", &index_module.methods,
                                  och_connection_hold(connection), och_connection_release);
}
