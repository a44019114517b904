#include "ext/catalog/storage.h"

#include <stdlib.h>
#include <string.h>

/* No sum of a rowid up to this and a block's number can overflow. */
#define LAST_START (INT64_MAX / 2)

void och_storage_release(OchStorage *storage) {
  if (storage->blob) {
    sqlite3_blob_close(storage->blob);
    storage->blob = NULL;
  }
}

void och_storage_free(OchStorage *storage) {
  och_storage_release(storage);
  sqlite3_finalize(storage->insert);
  sqlite3_finalize(storage->last_rowid);
  och_free(storage->files.at);
}

/* ---- Where the files are ---- */

bool och_storage_open(OchTask *task, OchStorage *storage, int format) {
  och_storage_release(storage);
  storage->format = format;
  storage->files.count = 0;
  if (format == 1 || !och_ok(task)) {
    return och_ok(task);
  }
  sqlite3_stmt *files =
      och_prepare(task, "SELECT name, rowid FROM \"%w\".\"%w_store\" WHERE name > 0 ORDER BY name",
                  storage->place->schema, storage->place->name);
  while (och_step(task, files)) {
    const OchFile file = {(uint64_t)sqlite3_column_int64(files, 0), sqlite3_column_int64(files, 1)};
    if (file.start <= LAST_START) {
      OCH_PUSH(task, &storage->files, file);
    }
  }
  sqlite3_finalize(files);
  return och_blame_tables(task);
}

/* The number of files whose names come before this one. */
static size_t place_of_file(const OchStorage *storage, uint64_t name) {
  size_t low = 0;
  for (size_t high = storage->files.count; low < high;) {
    const size_t middle = low + (high - low) / 2;
    if (storage->files.at[middle].name < name) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

static int64_t start_of_file(OchTask *task, const OchStorage *storage, uint64_t name) {
  const size_t place = place_of_file(storage, name);
  if (place < storage->files.count && storage->files.at[place].name == name) {
    return storage->files.at[place].start;
  }
  if (storage->format != 1) {
    och_fail(task, OCH_CORRUPT, "one of its files is missing");
  }
  return 0;
}

uint64_t och_storage_bytes(OchTask *task, const OchStorage *storage) {
  const OchPlace *place = storage->place;
  const char *sql = storage->format == 1
                        ? "SELECT max(number) + 1 FROM \"%w\".\"%w_blocks\""
                        : "SELECT count(*) FROM \"%w\".\"%w_store\" WHERE ifnull(name, 1) > 0";
  return OCH_BLOCK_SIZE * (uint64_t)och_select_integer(task, sql, place->schema, place->name);
}

/* ---- Reading ---- */

static int seek_block(OchTask *task, OchStorage *storage, int64_t rowid) {
  if (storage->blob) {
    return sqlite3_blob_reopen(storage->blob, rowid);
  }
  char *table =
      och_format(task, "%s_%s", storage->place->name, storage->format == 1 ? "blocks" : "store");
  const int code = table ? sqlite3_blob_open(task->host, storage->place->schema, table, "data",
                                             rowid, 0, &storage->blob)
                         : SQLITE_NOMEM;
  sqlite3_free(table);
  return code;
}

static void fetch_block(OchTask *task, void *context, uint64_t name, uint32_t number,
                        uint8_t *block) {
  OchStorage *storage = context;
  const int64_t rowid = start_of_file(task, storage, name) + number;
  if (!och_ok(task)) {
    return;
  }
  if (!och_check(task, seek_block(task, storage, rowid)) && och_forgive_sql_error(task)) {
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

/* ---- Writing ---- */

static void insert_block(OchTask *task, void *context, uint32_t number, const uint8_t *block) {
  enum { ROWID = 1, NAME, DATA };
  OchStorage *storage = context;
  if (!och_keep(task, &storage->insert,
                "INSERT INTO \"%w\".\"%w_store\"(rowid, name, data) VALUES(?, ?, ?)",
                storage->place->schema, storage->place->name)) {
    return;
  }
  sqlite3_stmt *insert = storage->insert;
  sqlite3_bind_int64(insert, ROWID, storage->written.start + number);
  if (number == 0) {
    sqlite3_bind_int64(insert, NAME, (int64_t)storage->written.name);
  }
  och_check(task, sqlite3_bind_blob(insert, DATA, block, OCH_BLOCK_SIZE, SQLITE_STATIC));
  och_step(task, insert);
  sqlite3_reset(insert);
  sqlite3_clear_bindings(insert);
}

int64_t och_storage_end(OchTask *task, OchStorage *storage) {
  och_keep(task, &storage->last_rowid, "SELECT max(rowid) FROM \"%w\".\"%w_store\"",
           storage->place->schema, storage->place->name);
  const int64_t end =
      och_step(task, storage->last_rowid) ? sqlite3_column_int64(storage->last_rowid, 0) : 0;
  sqlite3_reset(storage->last_rowid);
  return end;
}

static OchStore create_file(OchTask *task, void *context) {
  OchStorage *storage = context;
  OchFile file = {0};
  sqlite3_randomness(sizeof file.name, &file.name);
  file.name = file.name >> 1 | 1;
  const int64_t end = och_storage_end(task, storage);
  if (end >= LAST_START) {
    och_fail(task, OCH_CORRUPT, "a block is out of place");
  } else if (OCH_RESERVE(task, &storage->files, 1)) {
    file.start = end + 1;
    OchFile *at = storage->files.at + place_of_file(storage, file.name);
    memmove(at + 1, at, (size_t)(storage->files.at + storage->files.count++ - at) * sizeof *at);
    *at = file;
  }
  storage->written = file;
  return (OchStore){.write = insert_block, .context = storage, .salt = file.name};
}

/* ---- Deleting ---- */

typedef struct RowidRange {
  int64_t first;
  int64_t end;
} RowidRange;

static int compare_ranges(const void *a, const void *b) {
  const int64_t first = ((const RowidRange *)a)->first;
  const int64_t second = ((const RowidRange *)b)->first;
  return (first > second) - (first < second);
}

static void delete_blocks(OchTask *task, sqlite3_stmt *deletion, int64_t first, int64_t last) {
  if (och_ok(task)) {
    sqlite3_bind_int64(deletion, 1, first);
    sqlite3_bind_int64(deletion, 2, last);
    och_step(task, deletion);
    sqlite3_reset(deletion);
  }
}

static void keep_extents(OchTask *task, void *context, const OchExtents *extents) {
  OchStorage *storage = context;
  const OchPlace *place = storage->place;
  och_storage_release(storage);
  if (extents->count == 0) {
    och_execute(task, "DELETE FROM \"%w\".\"%w_store\"", place->schema, place->name);
    return;
  }
  RowidRange *kept = och_alloc(task, extents->count, sizeof *kept);
  if (!kept) {
    return;
  }
  for (size_t i = 0; i < extents->count; i++) {
    const int64_t start = start_of_file(task, storage, extents->at[i].name);
    kept[i] = (RowidRange){start + extents->at[i].first, start + extents->at[i].end};
  }
  qsort(kept, extents->count, sizeof *kept, compare_ranges);
  sqlite3_stmt *deletion =
      och_prepare(task, "DELETE FROM \"%w\".\"%w_store\" WHERE rowid BETWEEN ? AND ?",
                  place->schema, place->name);
  int64_t next = INT64_MIN;
  for (size_t i = 0; i < extents->count; i++) {
    if (next < kept[i].first) {
      delete_blocks(task, deletion, next, kept[i].first - 1);
    }
    next = kept[i].end > next ? kept[i].end : next;
  }
  delete_blocks(task, deletion, next, INT64_MAX);
  sqlite3_finalize(deletion);
  och_free(kept);
}

void och_storage_cut(OchTask *task, OchStorage *storage, int64_t end) {
  och_storage_release(storage);
  och_execute(task, "DELETE FROM \"%w\".\"%w_store\" WHERE rowid > %lld", storage->place->schema,
              storage->place->name, (long long)end);
}

/* Once ANALYZE has found only a few rows, SQLite does not search by both ends of a range. */
void och_storage_fill(OchTask *task, const OchStorage *storage) {
  enum { FEWEST_ROWS = 16 };
  const OchPlace *place = storage->place;
  for (int64_t rows = och_select_integer(
           task, "SELECT count(*) FROM (SELECT 1 FROM \"%w\".\"%w_store\" LIMIT %d)", place->schema,
           place->name, FEWEST_ROWS);
       rows < FEWEST_ROWS && och_ok(task); rows++) {
    och_execute(task, "INSERT INTO \"%w\".\"%w_store\"(name) VALUES(%d)", place->schema,
                place->name, -(int)rows);
  }
}

OchVolume och_storage_volume(OchStorage *storage) {
  return (OchVolume){fetch_block, create_file, keep_extents, storage};
}
