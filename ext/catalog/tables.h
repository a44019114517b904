/* An index's own tables, and the one row of its state. docs/format.md describes them. */
#ifndef OCH_TABLES_H
#define OCH_TABLES_H

#include "core/segment/entry.h"
#include "ext/catalog/config.h"

/* The format that is written. Every earlier one is read. */
enum { OCH_FORMAT_VERSION = 2 };

/* Whether a table named after an index, with this suffix, is one of its shadow tables. */
OCH_INTERNAL int och_is_shadow_name(const char *suffix);

/* The suffix of the log's name. */
OCH_INLINE const char *och_log_suffix(int format) {
  return format == 1 ? "log" : "changes";
}

/* Tables, views and indexes share one set of names, and triggers have another. */
typedef enum OchNamespace { OCH_TABLE_NAMES, OCH_TRIGGER_NAMES } OchNamespace;

/* Fails if something has the name that the index needs for its own object with this suffix. */
OCH_INTERNAL bool och_claim_name(OchTask *task, const OchPlace *place, const char *suffix,
                                 OchNamespace space);

/* A table counts as the index's own if it has both the name and the columns of one. */

/* Creates those that are missing. Returns whether there was a state already. */
OCH_INTERNAL bool och_tables_create(OchTask *task, const OchPlace *place);
OCH_INTERNAL bool och_tables_rename(OchTask *task, const OchPlace *place, const OchPlace *renamed);
OCH_INTERNAL bool och_tables_drop(OchTask *task, const OchPlace *place);

/* Empties those that only format 1 has. SQLite does not let a command drop a table. */
OCH_INTERNAL bool och_tables_retire(OchTask *task, const OchPlace *place);

/* For a task that was sound before it ran SQL on an index's own tables: an SQL error then means
 * that one is missing or altered, so it becomes OCH_CORRUPT. Returns whether the task is sound. */
OCH_INTERNAL bool och_blame_tables(OchTask *task);

typedef struct OchState {
  int format;
  uint64_t salt; /* the name of the manifest, or in format 1 of the one segment */

  /* Format 1 has no manifest to hold these. */
  uint64_t digest;
  uint64_t skipped;
  int32_t srid;
} OchState;

/* Reads the state. A newer format is OCH_INVALID. Gives a statement for sqlite3_finalize, which
 * holds a read transaction until then. */
OCH_INTERNAL sqlite3_stmt *och_state_hold(OchTask *task, const OchPlace *place, OchState *state);

/* The same, with the source's names at the last build or merge unless `names` is NULL. */
OCH_INTERNAL bool och_state_read(OchTask *task, const OchPlace *place, OchState *state,
                                 OchSourceNames *names);

OCH_INTERNAL bool och_state_write(OchTask *task, const OchPlace *place, uint64_t manifest,
                                  const OchSourceNames *names);

/* Appends the rows that an index of format 1 has skipped. */
OCH_INTERNAL bool och_skipped_read(OchTask *task, const OchPlace *place, const OchState *state,
                                   OchEntries *rows);

#endif
