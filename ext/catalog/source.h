/* The table that an index follows: its shape, and its rows as points. */
#ifndef OCH_SOURCE_H
#define OCH_SOURCE_H

#include "core/base/ids.h"
#include "core/format/geometry.h"
#include "ext/catalog/config.h"

/* All zero is a source with no names yet. */
typedef struct OchSource {
  OchSourceNames names;
  const OchConfig *config;
  char *key;      /* a name for the rowid that no other column hides */
  bool generated; /* a coordinate is a generated column */
  bool unique;    /* a unique index lets REPLACE delete rows, which fires no trigger */
  sqlite3_stmt *by_id;
  sqlite3_stmt *downward;
  sqlite3_stmt *count;
  OchGeometry geometry; /* scratch */
} OchSource;

/* Some or all of the source's rows. All zero is none. */
typedef struct OchSnapshot {
  OchRows rows;    /* those with a point, in order of id */
  OchIds skipped;  /* the others */
  uint64_t digest; /* the sum of och_digest_row and och_digest_skipped over both */
  int32_t srid;    /* the one that the points state, or 0 */
} OchSnapshot;

/* Checks that source->names is a table that can be indexed, and fills in the rest. */
OCH_INTERNAL bool och_source_describe(OchTask *task, const OchConfig *config, OchSource *source);

/* The columns that generated columns may depend on, as a list for sqlite3_free with `prefix` before
 * each name. NULL if there are none. */
OCH_INTERNAL char *och_source_inputs(OchTask *task, const OchSource *source, const char *prefix);

/* Frees what the source holds and leaves it all zero. */
OCH_INTERNAL void och_source_clear(OchSource *source);

OCH_INTERNAL uint64_t och_source_count(OchTask *task, OchSource *source);

/* These three fill an empty snapshot. A survey keeps only the digest and the SRID. */
OCH_INTERNAL bool och_source_read_all(OchTask *task, OchSource *source, OchSnapshot *snapshot);
OCH_INTERNAL bool och_source_survey(OchTask *task, OchSource *source, OchSnapshot *snapshot);
OCH_INTERNAL bool och_source_read(OchTask *task, OchSource *source, const OchIds *ids,
                                  OchSnapshot *snapshot);

/* Adds to a set the `count` largest rowids of the source that it lacks. */
OCH_INTERNAL bool och_source_add_largest(OchTask *task, OchSource *source, size_t count,
                                         OchIds *ids);

OCH_INTERNAL void och_snapshot_free(OchSnapshot *snapshot);

/* Hashes of a row, which are part of the stored format. */
OCH_INTERNAL uint64_t och_digest_row(OchRow row);
OCH_INTERNAL uint64_t och_digest_skipped(int64_t id);

#endif
