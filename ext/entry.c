/* The entry point. */
#include "ext/functions/functions.h"
#include "ext/ochull.h"

#include <string.h>

SQLITE_EXTENSION_INIT1

enum { OLDEST_SQLITE = 3040000 };

static void version_function(sqlite3_context *context, int count, sqlite3_value **values) {
  (void)count;
  (void)values;
  sqlite3_result_text(context, OCHULL_VERSION, -1, SQLITE_STATIC);
}

static bool is_loaded(sqlite3 *db) {
  sqlite3_stmt *modules = NULL;
  bool found = false;
  (void)sqlite3_prepare_v2(db, "PRAGMA module_list", -1, &modules, NULL);
  while (modules && !found && sqlite3_step(modules) == SQLITE_ROW) {
    const char *name = (const char *)sqlite3_column_text(modules, 0);
    found = name && strcmp(name, "ochull") == 0;
  }
  sqlite3_finalize(modules);
  return found;
}

/* The module comes last, as the sign that loading is complete. */
static int register_indexes(sqlite3 *db) {
  static int (*const steps[])(OchConnection *) = {och_register_index_functions, och_register_groups,
                                                  och_register_bipartition, och_register_module};
  OchConnection *connection = och_connection_new(db);
  if (!connection) {
    return SQLITE_NOMEM;
  }
  int code = SQLITE_OK;
  for (size_t i = 0; i < OCH_LENGTH(steps) && code == SQLITE_OK; i++) {
    code = steps[i](connection);
  }
  och_connection_release(connection);
  return code;
}

int sqlite3_ochull_init(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
  SQLITE_EXTENSION_INIT2(api)
  if (sqlite3_libversion_number() < OLDEST_SQLITE) {
    if (error) {
      *error =
          sqlite3_mprintf("ochull: this is SQLite %s; use 3.40 or newer", sqlite3_libversion());
    }
    return SQLITE_ERROR;
  }
  /* Functions from a second loading would not know the tables that the first has connected. */
  if (is_loaded(db)) {
    return SQLITE_OK;
  }
  int code = sqlite3_create_function(db, "ochull_version", 0,
                                     SQLITE_UTF8 | SQLITE_DETERMINISTIC | SQLITE_INNOCUOUS, NULL,
                                     version_function, NULL, NULL);
  if (code == SQLITE_OK) {
    code = och_register_geometry_functions(db);
  }
  if (code == SQLITE_OK) {
    code = och_register_earth_functions(db);
  }
  return code == SQLITE_OK ? register_indexes(db) : code;
}
