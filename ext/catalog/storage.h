/* An index's shadow tables, which change only when it is built. docs/sync.md describes them. */
#ifndef OCH_STORAGE_H
#define OCH_STORAGE_H

#include "core/base/ids.h"
#include "core/index/index.h"
#include "ext/catalog/config.h"

/* The format that is written. Every earlier one is read. */
enum { OCH_FORMAT_VERSION = 2 };

/* The one row of the state table. */
typedef struct OchState {
  int format;
  uint64_t salt;    /* random, and new for each build */
  uint64_t digest;  /* of the source's rows; see och_digest_row */
  uint64_t skipped; /* how many rows have no point */
  int32_t srid;
} OchState;

typedef struct OchStorage {
  const OchPlace *place;
  sqlite3_blob *blob; /* NULL, or on the block last read: it holds a read transaction */
} OchStorage;

/* Whether a table named after an index, with this suffix, is one of its shadow tables. */
OCH_INTERNAL int och_is_shadow_name(const char *suffix);

/* Tables, views and indexes share one set of names, and triggers have another. */
typedef enum OchNamespace { OCH_TABLE_NAMES, OCH_TRIGGER_NAMES } OchNamespace;

/* Fails if something has the name that the index needs for its own object with this suffix. */
OCH_INTERNAL bool och_claim_name(OchTask *task, const OchPlace *place, const char *suffix,
                                 OchNamespace space);

/* How CREATE treats a table of the same name. */
typedef enum OchExisting { OCH_REFUSE_EXISTING, OCH_REUSE_EXISTING } OchExisting;

/* These three cover the log too. */
OCH_INTERNAL bool och_tables_create(OchTask *task, const OchPlace *place, OchExisting existing);
OCH_INTERNAL bool och_tables_rename(OchTask *task, const OchPlace *place, const OchPlace *renamed);
OCH_INTERNAL bool och_tables_drop(OchTask *task, const OchPlace *place);

/* Reads the state, and unless `names` is NULL the source's names at the time of the build.
 * A newer format is OCH_INVALID. */
OCH_INTERNAL bool och_state_read(OchTask *task, const OchPlace *place, OchState *state,
                                 OchSourceNames *names);

OCH_INTERNAL bool och_state_write(OchTask *task, const OchPlace *place, const OchState *state,
                                  const OchSourceNames *names);

/* The rows that had no point. Reading appends them to an empty set. */
OCH_INTERNAL bool och_skipped_read(OchTask *task, const OchPlace *place, const OchState *state,
                                   OchIds *ids);
OCH_INTERNAL bool och_skipped_write(OchTask *task, const OchPlace *place, const OchIds *ids);

/* Replaces the blocks by an index of the rows, as och_segment_build does. */
OCH_INTERNAL bool och_blocks_write(OchTask *task, const OchConfig *config, uint64_t salt,
                                   OchRows *rows);

/* A store that reads the blocks. Call och_storage_release before returning to SQLite. */
OCH_INTERNAL OchStore och_storage_reader(OchStorage *storage, uint64_t salt);
OCH_INTERNAL void och_storage_release(OchStorage *storage);

/* For a task that was sound before it ran SQL on an index's own tables: an SQL error then means
 * that one is missing or altered, so it becomes OCH_CORRUPT. Returns whether the task is sound. */
OCH_INTERNAL bool och_blame_tables(OchTask *task);

#endif
