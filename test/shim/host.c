/* Parts of SQLite's interface that Tcl's binding lacks, as SQL functions. Each works on the
 * connection that calls it.
 *
 *   changeset_of(sql)                      runs a script, and gives the changes to all tables
 *   apply_changeset(changeset, replaces)   gives the number of conflicts, or fails on the first
 *   set_limit(category, value)             sqlite3_limit
 *   drop_modules()                         sqlite3_drop_modules
 *
 * The first two are missing where SQLite has no sessions. */
#define SQLITE_ENABLE_SESSION
#include "test/shim/host.h"

#include <stddef.h>

#pragma weak sqlite3session_create
#pragma weak sqlite3session_attach
#pragma weak sqlite3session_changeset
#pragma weak sqlite3session_delete
#pragma weak sqlite3changeset_apply

static void changeset_of(sqlite3_context *context, int count, sqlite3_value **values) {
  sqlite3 *db = sqlite3_context_db_handle(context);
  sqlite3_session *session = NULL;
  void *changeset = NULL;
  int size = 0;
  (void)count;
  if (sqlite3session_create(db, "main", &session) || sqlite3session_attach(session, NULL) ||
      sqlite3_exec(db, (const char *)sqlite3_value_text(values[0]), NULL, NULL, NULL) ||
      sqlite3session_changeset(session, &size, &changeset)) {
    sqlite3_result_error(context, sqlite3_errmsg(db), -1);
  } else {
    sqlite3_result_blob(context, changeset, size, sqlite3_free);
  }
  if (session) {
    sqlite3session_delete(session);
  }
}

typedef struct Conflicts {
  int replaces;
  int count;
} Conflicts;

static int on_conflict(void *context, int kind, sqlite3_changeset_iter *change) {
  Conflicts *conflicts = context;
  (void)change;
  conflicts->count++;
  if (!conflicts->replaces) {
    return SQLITE_CHANGESET_ABORT;
  }
  return kind == SQLITE_CHANGESET_DATA || kind == SQLITE_CHANGESET_CONFLICT
             ? SQLITE_CHANGESET_REPLACE
             : SQLITE_CHANGESET_OMIT;
}

static void apply_changeset(sqlite3_context *context, int count, sqlite3_value **values) {
  Conflicts conflicts = {sqlite3_value_int(values[1]), 0};
  const union {
    const void *given;
    void *taken;
  } changeset = {sqlite3_value_blob(values[0])};
  (void)count;
  const int code =
      sqlite3changeset_apply(sqlite3_context_db_handle(context), sqlite3_value_bytes(values[0]),
                             changeset.taken, NULL, on_conflict, &conflicts);
  if (code == SQLITE_OK) {
    sqlite3_result_int(context, conflicts.count);
  } else {
    sqlite3_result_error(context, sqlite3_errstr(code), -1);
  }
}

static void set_limit(sqlite3_context *context, int count, sqlite3_value **values) {
  (void)count;
  sqlite3_limit(sqlite3_context_db_handle(context), sqlite3_value_int(values[0]),
                sqlite3_value_int(values[1]));
}

static void drop_modules(sqlite3_context *context, int count, sqlite3_value **values) {
  (void)count;
  (void)values;
  sqlite3_drop_modules(sqlite3_context_db_handle(context), NULL);
}

static int add_function(sqlite3 *db, const char *name, int count,
                        void (*function)(sqlite3_context *, int, sqlite3_value **)) {
  return sqlite3_create_function(db, name, count, SQLITE_UTF8, NULL, function, NULL, NULL);
}

int register_host_functions(sqlite3 *db) {
  const int has_sessions = sqlite3_compileoption_used("ENABLE_SESSION");
  return add_function(db, "set_limit", 2, set_limit) ||
         add_function(db, "drop_modules", 0, drop_modules) ||
         (has_sessions && (add_function(db, "changeset_of", 1, changeset_of) ||
                           add_function(db, "apply_changeset", 2, apply_changeset)));
}
