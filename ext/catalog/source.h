/* The table that an index follows: its shape. reading.h reads its rows. */
#ifndef OCH_SOURCE_H
#define OCH_SOURCE_H

#include "core/format/geometry.h"
#include "ext/catalog/config.h"
#include "ext/value/key.h"

/* All zero is a source with no names yet. */
typedef struct OchSource {
  OchSourceNames names;
  const OchConfig *config;
  char *definition;      /* its CREATE TABLE */
  char *key;             /* a name for the rowid that no other column hides */
  bool key_is_column;    /* it is an INTEGER PRIMARY KEY */
  bool generated;        /* one of the columns is generated */
  bool unique;           /* a unique index lets REPLACE delete rows, which fires no trigger */
  OchKeyRules key_rules; /* those of the partition column */
  sqlite3_stmt *by_id;
  sqlite3_stmt *by_ids;
  bool reads_singly; /* by_ids has not run as it should */
  sqlite3_stmt *slice;
  sqlite3_stmt *downward;
  sqlite3_stmt *count;
  sqlite3_stmt *echo;
  OchGeometry geometry; /* scratch */
  OchBytes key_bytes;
} OchSource;

/* Checks that source->names is a table that can be indexed, and fills in the rest. */
OCH_INTERNAL bool och_source_describe(OchTask *task, const OchConfig *config, OchSource *source);

/* These two go by the words of the definition, and may say yes in error. */

/* Whether a constraint may resolve a conflict by REPLACE when the statement does not ask for it. */
OCH_INTERNAL bool och_source_replaces(const OchSource *source);

/* Whether a generated column may depend on the rowid. */
OCH_INTERNAL bool och_source_generates_from_key(const OchSource *source);

/* The columns that generated columns may depend on, as a list for sqlite3_free with `prefix` before
 * each name. NULL if there are none. */
OCH_INTERNAL char *och_source_inputs(OchTask *task, const OchSource *source, const char *prefix);

/* Frees what the source holds and leaves it all zero. */
OCH_INTERNAL void och_source_clear(OchSource *source);

#endif
