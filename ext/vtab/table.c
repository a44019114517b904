#include "ext/vtab/table.h"

#include "core/format/read.h"

#include <string.h>

OchTable *och_table_new(OchTask *task, OchConnection *connection, int count,
                        const char *const *arguments) {
  OchTable *table = och_alloc_zeroed(task, 1, sizeof *table);
  if (!table) {
    return NULL;
  }
  table->connection = connection;
  table->holders = 1;
  table->next = connection->tables;
  connection->tables = table;
  och_follower_init(&table->follower, &table->config);
  if (!och_config_read(task, count, arguments, &table->config) && och_forgive_input(task)) {
    table->unusable = och_format(task, "%s", task->message);
  }
  if (!och_ok(task)) {
    och_table_disconnect(table);
    return NULL;
  }
  return table;
}

void och_table_disconnect(OchTable *table) {
  OchTable **link = &table->connection->tables;
  while (*link != table) {
    link = &(*link)->next;
  }
  *link = table->next;
  if (table->connection->planned == table) {
    table->connection->planned = NULL;
  }
  och_table_release(table);
}

void och_table_release(OchTable *table) {
  if (table && --table->holders == 0) {
    och_follower_free(table->connection->db, &table->follower);
    sqlite3_finalize(table->poll);
    och_region_free(table->spare_region);
    och_geometry_free(&table->spare_geometry);
    och_config_free(&table->config);
    och_free(table->unusable);
    sqlite3_free(table->base.zErrMsg);
    och_free(table);
  }
}

bool och_table_enter(OchTask *task, OchTable *table) {
  if (table->unusable) {
    return och_fail(task, OCH_INVALID, "%s", table->unusable);
  }
  if (table->entered) {
    return och_refuse(task, OCH_INVALID,
                      "index \"%w\" was used by a callback while it was at work; use it afterwards",
                      table->config.place.name);
  }
  table->entered = true;
  task->poll_context = &table->poll;
  return true;
}

void och_table_leave(OchTask *task, OchTable *table) {
  if (och_forgive(task, OCH_CORRUPT)) {
    const char *name = table->config.place.name;
    och_refuse(task, OCH_CORRUPT,
               "index \"%w\" is damaged: %s; run INSERT INTO \"%w\"(\"%w\") VALUES('rebuild')",
               name, task->message, name, name);
    och_follower_forget(table->connection->db, &table->follower);
  }
  och_follower_release(&table->follower);
  task->poll_context = NULL;
  table->entered = false;
}

/* ---- Names ---- */

/* Only a virtual table can be called like a function, and only ours notes that it was planned.
 * The statement never runs, so naming another module's table has no effect. */
OchTable *och_table_at(OchTask *task, OchConnection *connection, const char *schema,
                       const char *name) {
  char *sql = schema ? och_format(task, "SELECT 0 FROM \"%w\".\"%w\"(0)", schema, name)
                     : och_format(task, "SELECT 0 FROM \"%w\"(0)", name);
  if (!sql) {
    return NULL;
  }
  sqlite3_stmt *statement = NULL;
  connection->planned = NULL;
  och_check(task, sqlite3_prepare_v2(connection->db, sql, -1, &statement, NULL));
  och_forgive_sql_error(task);
  OchTable *table = NULL;
  if (statement && connection->planned &&
      sqlite3_stricmp(connection->planned->config.place.name, name) == 0) {
    table = connection->planned;
    table->holders++;
  }
  sqlite3_finalize(statement);
  sqlite3_free(sql);
  return table;
}

static OchTable *plan_quoted_table(OchTask *task, OchConnection *connection, const char *text) {
  OchTable *table = NULL;
  char *first = och_read_name(task, &text, ".");
  if (first && *text == '.') {
    text++;
    char *second = och_read_name(task, &text, "");
    table = second && !*text ? och_table_at(task, connection, first, second) : NULL;
    och_free(second);
  } else if (first && !*text) {
    table = och_table_at(task, connection, NULL, first);
  }
  och_free(first);
  return table;
}

static OchTable *plan_named_table(OchTask *task, OchConnection *connection, const char *name) {
  OchTable *table = och_table_at(task, connection, NULL, name);
  return table ? table : plan_quoted_table(task, connection, name);
}

/* SQLite notices another connection's change to a schema only when it runs a statement there. */
static bool refresh_schemas(OchTask *task) {
  for (int i = 0; sqlite3_db_name(task->host, i); i++) {
    och_execute(task, "SELECT 0 FROM \"%w\".sqlite_schema LIMIT 1", sqlite3_db_name(task->host, i));
  }
  return och_ok(task);
}

OchTable *och_table_resolve(OchTask *task, OchConnection *connection, const char *name) {
  OchTable *table = plan_named_table(task, connection, name);
  if (!table && refresh_schemas(task)) {
    table = plan_named_table(task, connection, name);
  }
  if (!table) {
    och_refuse(task, OCH_INVALID,
               "no such index: %s; give the name of a table made by CREATE VIRTUAL TABLE ... "
               "USING ochull",
               name);
  }
  return table;
}

/* Only in the main schema: a change to a schema that is searched earlier could hide the table, and
 * of such changes the table's follower notices only those to "temp". */
OchTable *och_table_guess(OchConnection *connection, const char *name) {
  for (OchTable *table = connection->tables; table; table = table->next) {
    const OchPlace *place = &table->config.place;
    if (table->resolved_bare && och_table_is_resolved(table) && strcmp(place->name, name) == 0 &&
        strcmp(place->schema, "main") == 0) {
      table->holders++;
      return table;
    }
  }
  return NULL;
}
