#include "ext/catalog/tables.h"

#include "core/index/batch.h"

typedef struct OwnTable {
  const char *suffix;
  const char *columns;
  bool shadow;
  bool retired; /* only format 1 has it */
} OwnTable;

/* No table of today's has a PRIMARY KEY, so a changeset of all tables leaves them out, and each
 * copy of a database keeps its own. The log is not a shadow table, because in defensive mode no
 * trigger could then write to it. */
static const OwnTable own_tables[] = {
    {"state",
     "format INTEGER, salt INTEGER, digest INTEGER, skipped INTEGER, srid INTEGER, "
     "source TEXT, x TEXT, y TEXT",
     true, false},
    {"store", "name INTEGER UNIQUE ON CONFLICT REPLACE, data BLOB", true, false},
    {"changes", "id INTEGER, tag INTEGER, touch INTEGER, kind INTEGER, objects INTEGER", false,
     false},
    {"blocks", "number INTEGER PRIMARY KEY, data BLOB", true, true},
    {"skipped", "id INTEGER PRIMARY KEY", true, true},
    {"log", "seq INTEGER PRIMARY KEY, id INTEGER, tag INTEGER, touch INTEGER", false, true},
};

int och_is_shadow_name(const char *suffix) {
  for (size_t i = 0; i < OCH_LENGTH(own_tables); i++) {
    if (sqlite3_stricmp(suffix, own_tables[i].suffix) == 0) {
      return own_tables[i].shadow;
    }
  }
  return false;
}

bool och_claim_name(OchTask *task, const OchPlace *place, const char *suffix, OchNamespace space) {
  sqlite3_stmt *holder =
      och_prepare(task,
                  "SELECT type, name FROM \"%w\".sqlite_schema "
                  "WHERE name = '%q_%q' COLLATE NOCASE AND (type = 'trigger') = %d",
                  place->schema, place->name, suffix, space == OCH_TRIGGER_NAMES);
  if (och_step(task, holder)) {
    och_refuse(task, OCH_INVALID,
               "%s \"%w\" already exists; an index needs that name for itself, so rename or drop "
               "it, or choose another name for the index",
               och_column_text(task, holder, 0), och_column_text(task, holder, 1));
  }
  sqlite3_finalize(holder);
  return och_ok(task);
}

static bool has_own_table(OchTask *task, const OchPlace *place, const OwnTable *table) {
  return och_select_integer(task,
                            "SELECT 1 FROM \"%w\".sqlite_schema WHERE type = 'table' AND "
                            "name = '%q_%q' COLLATE NOCASE AND instr(sql, '(%s')",
                            place->schema, place->name, table->suffix, table->columns) != 0;
}

bool och_tables_create(OchTask *task, const OchPlace *place) {
  bool had_state = false;
  for (const OwnTable *table = own_tables; !table->retired; table++) {
    if (has_own_table(task, place, table)) {
      had_state |= table == own_tables;
    } else if (och_claim_name(task, place, table->suffix, OCH_TABLE_NAMES)) {
      och_execute(task, "CREATE TABLE \"%w\".\"%w_%s\"(%s%s)", place->schema, place->name,
                  table->suffix, table->columns,
                  table == own_tables ? ", \"partition\" TEXT, time TEXT" : "");
    }
  }
  return had_state;
}

bool och_tables_rename(OchTask *task, const OchPlace *place, const OchPlace *renamed) {
  for (const OwnTable *table = own_tables; table < own_tables + OCH_LENGTH(own_tables); table++) {
    if (has_own_table(task, place, table) &&
        och_claim_name(task, renamed, table->suffix, OCH_TABLE_NAMES)) {
      och_execute(task, "ALTER TABLE \"%w\".\"%w_%s\" RENAME TO \"%w_%s\"", place->schema,
                  place->name, table->suffix, renamed->name, table->suffix);
    }
  }
  return och_ok(task);
}

bool och_tables_drop(OchTask *task, const OchPlace *place) {
  for (const OwnTable *table = own_tables; table < own_tables + OCH_LENGTH(own_tables); table++) {
    if (has_own_table(task, place, table)) {
      och_execute(task, "DROP TABLE \"%w\".\"%w_%s\"", place->schema, place->name, table->suffix);
    }
  }
  return och_ok(task);
}

bool och_tables_retire(OchTask *task, const OchPlace *place) {
  for (const OwnTable *table = own_tables; table < own_tables + OCH_LENGTH(own_tables); table++) {
    if (table->retired && has_own_table(task, place, table)) {
      och_execute(task, "DELETE FROM \"%w\".\"%w_%s\"", place->schema, place->name, table->suffix);
    }
  }
  return och_ok(task);
}

bool och_blame_tables(OchTask *task) {
  if (och_forgive_sql_error(task)) {
    task->status = OCH_CORRUPT;
  }
  return och_ok(task);
}

/* ---- The state ---- */

enum {
  STATE_FORMAT,
  STATE_SALT,
  STATE_DIGEST,
  STATE_SKIPPED,
  STATE_SRID,
  STATE_TABLE,
  STATE_X,
  STATE_Y,
  STATE_COLUMNS /* of format 1, whose table an upgrade keeps. A new one has two more names. */
};

/* The columns are not named, since a later format may have others after the first. */
sqlite3_stmt *och_state_hold(OchTask *task, const OchPlace *place, OchState *state) {
  if (!och_ok(task)) {
    return NULL;
  }
  sqlite3_stmt *row =
      och_prepare(task, "SELECT * FROM \"%w\".\"%w_state\"", place->schema, place->name);
  const int64_t format = och_step(task, row) ? sqlite3_column_int64(row, STATE_FORMAT) : 0;
  if (format > OCH_FORMAT_VERSION) {
    och_refuse(task, OCH_INVALID,
               "index \"%w\" has format %lld, which is newer than this ochull's format %d; "
               "upgrade ochull, or drop the index and create it again",
               place->name, (long long)format, OCH_FORMAT_VERSION);
    task->reason = OCH_NEWER_FORMAT;
  } else if (format < 1 || sqlite3_column_count(row) < STATE_COLUMNS) {
    och_fail(task, OCH_CORRUPT, "its state is missing");
  } else {
    *state = (OchState){(int)format, (uint64_t)sqlite3_column_int64(row, STATE_SALT),
                        (uint64_t)sqlite3_column_int64(row, STATE_DIGEST),
                        (uint64_t)sqlite3_column_int64(row, STATE_SKIPPED),
                        sqlite3_column_int(row, STATE_SRID)};
  }
  och_blame_tables(task);
  return row;
}

bool och_state_read(OchTask *task, const OchPlace *place, OchState *state, OchSourceNames *names) {
  sqlite3_stmt *row = och_state_hold(task, place, state);
  if (names && och_ok(task)) {
    och_set_name(task, &names->table, och_column_text(task, row, STATE_TABLE));
    for (int i = 0; i < OCH_SOURCE_COLUMNS && STATE_X + i < sqlite3_column_count(row); i++) {
      if (sqlite3_column_type(row, STATE_X + i) != SQLITE_NULL) {
        och_set_name(task, &names->columns[i], och_column_text(task, row, STATE_X + i));
      }
    }
  }
  sqlite3_finalize(row);
  return och_ok(task);
}

bool och_state_write(OchTask *task, const OchPlace *place, uint64_t manifest,
                     const OchSourceNames *names) {
  och_execute(task,
              "DELETE FROM \"%w\".\"%w_state\";"
              "INSERT INTO \"%w\".\"%w_state\"(format, salt, source, x, y) "
              "VALUES(%d, %lld, %Q, %Q, %Q)",
              place->schema, place->name, place->schema, place->name, OCH_FORMAT_VERSION,
              (long long)manifest, names->table, names->x, names->y);
  if (names->partition || names->time) {
    och_execute(task, "UPDATE \"%w\".\"%w_state\" SET \"partition\" = %Q, time = %Q", place->schema,
                place->name, names->partition, names->time);
  }
  return och_ok(task);
}

bool och_skipped_read(OchTask *task, const OchPlace *place, const OchState *state,
                      OchEntries *rows) {
  if (!och_ok(task)) {
    return false;
  }
  sqlite3_stmt *ids = och_prepare(task, "SELECT id FROM \"%w\".\"%w_skipped\" ORDER BY id",
                                  place->schema, place->name);
  while (och_step(task, ids)) {
    OCH_PUSH(task, rows, och_skipped_row(sqlite3_column_int64(ids, 0)));
  }
  sqlite3_finalize(ids);
  if (rows->count != state->skipped) {
    och_fail(task, OCH_CORRUPT, "its list of skipped rows has the wrong length");
  }
  return och_blame_tables(task);
}
