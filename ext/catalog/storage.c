#include "ext/catalog/storage.h"

/* The log is not a shadow table, because in defensive mode no trigger could then write to it. */
static const struct {
  const char *suffix;
  const char *columns;
  bool shadow;
} own_tables[] = {
    {"blocks", "number INTEGER PRIMARY KEY, data BLOB", true},
    {"skipped", "id INTEGER PRIMARY KEY", true},
    {"state",
     "format INTEGER, salt INTEGER, digest INTEGER, skipped INTEGER, srid INTEGER, "
     "source TEXT, x TEXT, y TEXT",
     true},
    {"log", "seq INTEGER PRIMARY KEY, id INTEGER, tag INTEGER, touch INTEGER", false},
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
               "%s \"%w\" already exists; an index needs that name for itself, so choose another "
               "name for the index",
               och_column_text(task, holder, 0), och_column_text(task, holder, 1));
  }
  sqlite3_finalize(holder);
  return och_ok(task);
}

bool och_tables_create(OchTask *task, const OchPlace *place, OchExisting existing) {
  for (size_t i = 0; i < OCH_LENGTH(own_tables); i++) {
    if (existing == OCH_REFUSE_EXISTING) {
      och_claim_name(task, place, own_tables[i].suffix, OCH_TABLE_NAMES);
    }
    och_execute(task, "CREATE TABLE %s\"%w\".\"%w_%s\"(%s)",
                existing == OCH_REUSE_EXISTING ? "IF NOT EXISTS " : "", place->schema, place->name,
                own_tables[i].suffix, own_tables[i].columns);
  }
  return och_ok(task);
}

bool och_tables_rename(OchTask *task, const OchPlace *place, const OchPlace *renamed) {
  for (size_t i = 0; i < OCH_LENGTH(own_tables); i++) {
    och_claim_name(task, renamed, own_tables[i].suffix, OCH_TABLE_NAMES);
    och_execute(task, "ALTER TABLE \"%w\".\"%w_%s\" RENAME TO \"%w_%s\"", place->schema,
                place->name, own_tables[i].suffix, renamed->name, own_tables[i].suffix);
  }
  return och_ok(task);
}

bool och_tables_drop(OchTask *task, const OchPlace *place) {
  for (size_t i = 0; i < OCH_LENGTH(own_tables); i++) {
    och_execute(task, "DROP TABLE IF EXISTS \"%w\".\"%w_%s\"", place->schema, place->name,
                own_tables[i].suffix);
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

/* The format is read by itself, since a later one may have other columns. */
static int read_format(OchTask *task, const OchPlace *place) {
  const int64_t format = och_select_integer(task, "SELECT format FROM \"%w\".\"%w_state\"",
                                            place->schema, place->name);
  if (format > OCH_FORMAT_VERSION) {
    och_refuse(task, OCH_INVALID,
               "index \"%w\" has format %lld, which is newer than this ochull's format %d; "
               "upgrade ochull, or drop the index and create it again",
               place->name, (long long)format, OCH_FORMAT_VERSION);
  } else if (format < 1) {
    och_fail(task, OCH_CORRUPT, "its state is missing");
  }
  return och_ok(task) ? (int)format : 0;
}

bool och_state_read(OchTask *task, const OchPlace *place, OchState *state, OchSourceNames *names) {
  enum { SALT, DIGEST, SKIPPED, SRID, TABLE, X, Y };
  if (!och_ok(task)) {
    return false;
  }
  const int format = read_format(task, place);
  sqlite3_stmt *row =
      och_prepare(task, "SELECT salt, digest, skipped, srid, source, x, y FROM \"%w\".\"%w_state\"",
                  place->schema, place->name);
  if (och_step(task, row)) {
    *state =
        (OchState){format, (uint64_t)sqlite3_column_int64(row, SALT),
                   (uint64_t)sqlite3_column_int64(row, DIGEST),
                   (uint64_t)sqlite3_column_int64(row, SKIPPED), sqlite3_column_int(row, SRID)};
    if (names) {
      och_set_name(task, &names->table, och_column_text(task, row, TABLE));
      och_set_name(task, &names->x, och_column_text(task, row, X));
      if (sqlite3_column_type(row, Y) != SQLITE_NULL) {
        och_set_name(task, &names->y, och_column_text(task, row, Y));
      }
    }
  }
  sqlite3_finalize(row);
  return och_blame_tables(task);
}

bool och_state_write(OchTask *task, const OchPlace *place, const OchState *state,
                     const OchSourceNames *names) {
  return och_execute(task,
                     "DELETE FROM \"%w\".\"%w_state\";"
                     "INSERT INTO \"%w\".\"%w_state\" VALUES(%d, %lld, %lld, %lld, %d, %Q, %Q, %Q)",
                     place->schema, place->name, place->schema, place->name, state->format,
                     (long long)state->salt, (long long)state->digest, (long long)state->skipped,
                     (int)state->srid, names->table, names->x, names->y);
}

/* ---- Rows with no point ---- */

bool och_skipped_read(OchTask *task, const OchPlace *place, const OchState *state, OchIds *ids) {
  if (!och_ok(task)) {
    return false;
  }
  sqlite3_stmt *rows = och_prepare(task, "SELECT id FROM \"%w\".\"%w_skipped\" ORDER BY id",
                                   place->schema, place->name);
  while (och_step(task, rows)) {
    OCH_PUSH(task, ids, sqlite3_column_int64(rows, 0));
  }
  sqlite3_finalize(rows);
  if (ids->count != state->skipped) {
    och_fail(task, OCH_CORRUPT, "its list of skipped rows has the wrong length");
  }
  return och_blame_tables(task);
}

bool och_skipped_write(OchTask *task, const OchPlace *place, const OchIds *ids) {
  och_execute(task, "DELETE FROM \"%w\".\"%w_skipped\"", place->schema, place->name);
  sqlite3_stmt *insert =
      och_prepare(task, "INSERT INTO \"%w\".\"%w_skipped\" VALUES(?)", place->schema, place->name);
  for (size_t i = 0; i < ids->count && och_ok(task); i++) {
    sqlite3_bind_int64(insert, 1, ids->at[i]);
    och_step(task, insert);
    sqlite3_reset(insert);
  }
  sqlite3_finalize(insert);
  return och_ok(task);
}

/* ---- Blocks ---- */

static void insert_block(OchTask *task, void *context, uint32_t number, const uint8_t *block) {
  sqlite3_stmt *insert = context;
  sqlite3_bind_int64(insert, 1, number);
  och_check(task, sqlite3_bind_blob(insert, 2, block, OCH_BLOCK_SIZE, SQLITE_STATIC));
  och_step(task, insert);
  sqlite3_reset(insert);
  sqlite3_bind_null(insert, 2);
}

bool och_blocks_write(OchTask *task, const OchConfig *config, uint64_t salt, OchRows *rows) {
  const OchPlace *place = &config->place;
  och_execute(task, "DELETE FROM \"%w\".\"%w_blocks\"", place->schema, place->name);
  sqlite3_stmt *insert = och_prepare(task, "INSERT INTO \"%w\".\"%w_blocks\" VALUES(?, ?)",
                                     place->schema, place->name);
  if (insert) {
    const OchStore store = {.write = insert_block, .context = insert, .salt = salt};
    och_segment_build(task, rows, &config->orientations, &store);
  }
  sqlite3_finalize(insert);
  return och_ok(task);
}

static int seek_block(OchTask *task, OchStorage *storage, uint32_t number) {
  if (storage->blob) {
    return sqlite3_blob_reopen(storage->blob, number);
  }
  char *table = och_format(task, "%s_blocks", storage->place->name);
  const int code = table ? sqlite3_blob_open(task->host, storage->place->schema, table, "data",
                                             number, 0, &storage->blob)
                         : SQLITE_NOMEM;
  sqlite3_free(table);
  return code;
}

static void fetch_block(OchTask *task, void *context, uint64_t salt, uint32_t number,
                        uint8_t *block) {
  (void)salt;
  OchStorage *storage = context;
  if (!och_ok(task)) {
    return;
  }
  if (!och_check(task, seek_block(task, storage, number)) && och_forgive_sql_error(task)) {
    och_fail(task, OCH_CORRUPT, "block %lu is missing", (unsigned long)number);
  } else if (och_ok(task) && sqlite3_blob_bytes(storage->blob) != OCH_BLOCK_SIZE) {
    och_fail(task, OCH_CORRUPT, "block %lu has the wrong size", (unsigned long)number);
  }
  /* A handle that has failed cannot be moved to another row. */
  if (!och_ok(task) ||
      !och_check(task, sqlite3_blob_read(storage->blob, block, OCH_BLOCK_SIZE, 0))) {
    och_storage_release(storage);
  }
}

OchStore och_storage_reader(OchStorage *storage, uint64_t salt) {
  return (OchStore){.read = fetch_block, .context = storage, .salt = salt};
}

void och_storage_release(OchStorage *storage) {
  if (storage->blob) {
    sqlite3_blob_close(storage->blob);
    storage->blob = NULL;
  }
}
