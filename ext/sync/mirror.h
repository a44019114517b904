/* One connection's copy of the source's rows: the stored index, with changes made in memory. The
 * mirror is told what to look at, and knows nothing of the log. */
#ifndef OCH_MIRROR_H
#define OCH_MIRROR_H

#include "ext/catalog/reading.h"
#include "ext/catalog/storage.h"
#include "ext/sync/stream.h"

/* What must be done before the mirror is known to equal the source. It outlasts an interruption. */
typedef struct OchAudit {
  bool count;   /* the numbers of rows must agree */
  bool digest;  /* the digests must */
  bool compare; /* every row must be compared, */
  int64_t from; /* starting with this id */
} OchAudit;

typedef struct OchMirror {
  const OchConfig *config;
  OchSource source;
  OchStorage storage;
  OchIndex *index;    /* NULL while the mirror is closed */
  OchStream *streams; /* those open on the index */
  OchState state;
  uint64_t stamp;          /* from the manifest */
  uint64_t skipped_unread; /* rows that format 1 skipped, and that the index has not been given */
  OchTraits traits;        /* those of the points, or of points since removed */
  OchAudit audit;
  uint64_t unlogged; /* the rows that comparing has found changed */
  bool lost_rows;    /* set whenever a row is found to be gone */
  uint64_t edition;  /* changes whenever the rows may have */
} OchMirror;

/* Makes an index with no rows, if the mirror is closed, and finds the files of a format. */
OCH_INTERNAL bool och_mirror_open(OchTask *task, OchMirror *mirror, int format);

/* Goes back to the rows that mirror->state says are stored. The skipped rows of format 1 are slow
 * to read, and can be left out of a mirror that will not be changed or audited. */
OCH_INTERNAL bool och_mirror_load(OchTask *task, OchMirror *mirror, bool with_skipped);

/* The traits as a manifest holds them. */
OCH_INLINE uint64_t och_traits_word(OchTraits traits) {
  return (uint64_t)traits.clock << 32 | (uint32_t)traits.srid;
}

OCH_INTERNAL void och_mirror_close(sqlite3 *db, OchMirror *mirror);

/* Reads the rows of a set of ids again, and takes out of the set those that it has done. */
OCH_INTERNAL bool och_mirror_reread(OchTask *task, OchMirror *mirror, OchIds *ids);

/* Makes the next audit compare every row. */
OCH_INTERNAL void och_mirror_distrust(OchMirror *mirror);

/* Does what mirror->audit asks, and compares every row if a check fails. */
OCH_INTERNAL bool och_mirror_audit(OchTask *task, OchMirror *mirror);

/* The rest are for a mirror that equals the source. */

OCH_INTERNAL uint64_t och_mirror_skipped(OchTask *task, const OchMirror *mirror);

/* Whether it really does, going by the digests. */
OCH_INTERNAL bool och_mirror_agrees(OchTask *task, OchMirror *mirror);

/* Fails if a region's SRID, or a window's clock, conflicts with that of the points. */
OCH_INTERNAL bool och_mirror_check_traits(OchTask *task, OchMirror *mirror, OchTraits asked);

#endif
