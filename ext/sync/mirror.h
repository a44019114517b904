/* One connection's copy of the source's rows: the stored index, with changes made in memory. */
#ifndef OCH_MIRROR_H
#define OCH_MIRROR_H

#include "ext/catalog/source.h"
#include "ext/catalog/storage.h"
#include "ext/sync/stream.h"

typedef struct OchMirror {
  const OchConfig *config;
  OchStorage storage;
  OchState stored;
  uint32_t stored_blocks;
  OchIndex *index;    /* NULL while the mirror is closed */
  bool cleared;       /* it has let go of the stored rows, and holds all its rows in memory */
  OchStream *streams; /* those open on the index */
  OchIds skipped;     /* the rows with no point, once they have been needed */
  bool skipped_known;
  uint64_t digest; /* as in a snapshot of all rows */
  int32_t srid;    /* that of the points, or of points since removed */
} OchMirror;

/* Opens the mirror, or opens it again, with the rows of the last build. */
OCH_INTERNAL bool och_mirror_restart(OchTask *task, OchMirror *mirror);

OCH_INTERNAL void och_mirror_close(sqlite3 *db, OchMirror *mirror);

/* The number of rows with no point. */
OCH_INTERNAL uint64_t och_mirror_skipped(const OchMirror *mirror);

/* After a failure of either function below, the mirror is unchanged or closed. */

/* Makes the rows with these ids what `snapshot`, read for the same ids, says they are. Appends to
 * `changed` the ids of those that differed. */
OCH_INTERNAL bool och_mirror_update(OchTask *task, OchMirror *mirror, const OchIds *ids,
                                    const OchSnapshot *snapshot, OchIds *changed);

/* Makes all rows those of the snapshot, which is left fit only for freeing. Returns roughly how
 * many rows differed. */
OCH_INTERNAL uint64_t och_mirror_replace(OchTask *task, OchMirror *mirror, OchSnapshot *snapshot);

/* The digest of the rows that the mirror really holds. */
OCH_INTERNAL uint64_t och_mirror_survey(OchTask *task, OchMirror *mirror);

#endif
