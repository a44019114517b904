/* The index, as its host sees it: stored segments, the changes made since, and queries of both.
 * One thread at a time may use an index, and its callbacks must not use it. */
#ifndef OCH_INDEX_H
#define OCH_INDEX_H

#include "core/base/ids.h"
#include "core/earth/hull.h"
#include "core/index/batch.h"
#include "core/plane/measure.h"
#include "core/region/region.h"
#include "core/store/volume.h"
#include "core/trees/build.h"
#include "core/trees/narrow.h"
#include "core/trees/verify.h"

typedef struct OchIndex OchIndex;

typedef struct OchIndexOptions {
  OchOrientations orientations;
  bool has_keys;
  bool has_times;
  bool is_on_earth;
  uint64_t cache_bytes; /* the most that it keeps of stored blocks */
} OchIndexOptions;

/* An index with no rows, or NULL on failure. */
OCH_INTERNAL OchIndex *och_index_new(OchTask *task, const OchVolume *volume,
                                     const OchIndexOptions *options);
OCH_INTERNAL void och_index_close(OchIndex *index);

/* ---- What is stored ----
 * A manifest is the file that lists the segments and their tombstones. merge.h makes those. */

/* What the host keeps in a manifest. */
typedef struct OchNotes {
  uint64_t traits;
  uint64_t stamp;
} OchNotes;

/* These two forget all changes, and go to the rows that are stored. Segments that are open already
 * keep their cached blocks. After a failure the index has no rows. The second is for format 1,
 * which has one segment, a list of skipped rows, and a digest of both. */
OCH_INTERNAL bool och_index_load(OchTask *task, OchIndex *index, uint64_t manifest,
                                 OchNotes *notes);
OCH_INTERNAL bool och_index_load_segment(OchTask *task, OchIndex *index, uint64_t name,
                                         const OchEntries *skipped, uint64_t digest);

/* Writes the manifest of an index that has just been merged, and returns its name. */
OCH_INTERNAL uint64_t och_index_save(OchTask *task, const OchIndex *index, OchNotes notes);

/* Verifies the segments and tombstones of an index that has just been loaded. */
OCH_INTERNAL bool och_index_check(OchTask *task, OchIndex *index, OchDepth depth);

/* The number of stored segments that hold points. */
OCH_INTERNAL size_t och_index_segment_count(const OchIndex *index);

/* Whether it is as a build leaves it: one generation of segments, and no tombstones or changes. */
OCH_INTERNAL bool och_index_is_compact(const OchIndex *index);

/* ---- Changes ----
 * They are held in memory. A call that fails may have been carried out in part, and can be made
 * again. */

/* An empty batch for this index. Its rows' keys last until the index is loaded again. */
OCH_INTERNAL OchBatch och_index_batch(OchIndex *index);

/* Removes the rows with these ids, and adds those of the batch, whose ids are among them. */
OCH_INTERNAL bool och_index_change(OchTask *task, OchIndex *index, const OchIds *ids,
                                   const OchBatch *batch);

/* Makes the rows with ids from `first` to `last` those of the batch, which is left fit only for
 * freeing. It goes through the whole index. Returns roughly how many rows differed. */
OCH_INTERNAL uint64_t och_index_match(OchTask *task, OchIndex *index, int64_t first, int64_t last,
                                      OchBatch *batch);

/* The number of rows. */
OCH_INTERNAL uint64_t och_index_size(OchTask *task, OchIndex *index, OchRole role);

/* The digest of the rows in both roles. It takes the manifest's word for the stored segments. */
OCH_INTERNAL uint64_t och_index_digest(OchTask *task, OchIndex *index);

/* ---- Queries ----
 * A selection has a key or a window only if the index has keys or times. A failed query leaves the
 * index usable. */

/* Gives the point of the row with this id, if there is one and it is selected. */
OCH_INTERNAL bool och_index_find(OchTask *task, OchIndex *index, const OchSelection *selection,
                                 int64_t id, OchPoint *point);

/* Gives the bounding box of the rows, if there are any. */
OCH_INTERNAL bool och_index_extent(OchTask *task, OchIndex *index, OchBox *box);

OCH_INTERNAL uint64_t och_index_count(OchTask *task, OchIndex *index,
                                      const OchSelection *selection);

/* Gives the perimeter and area of the hull, if any point is selected. */
OCH_INTERNAL bool och_index_measure(OchTask *task, OchIndex *index, const OchSelection *selection,
                                    OchMeasure *measure);

/* Replaces `vertices` by the canonical hull. */
OCH_INTERNAL void och_index_hull(OchTask *task, OchIndex *index, const OchSelection *selection,
                                 OchPoints *vertices);

/* The same, each vertex with the least id at its location. */
OCH_INTERNAL void och_index_vertices(OchTask *task, OchIndex *index, const OchSelection *selection,
                                     OchRows *vertices);

/* For a region on the Earth: fills an empty hull, and reduces it. The three above then answer for
 * that hull too, but the list of vertices cannot tell the whole globe from nothing. */
OCH_INTERNAL void och_index_earth_hull(OchTask *task, OchIndex *index,
                                       const OchSelection *selection, OchEarthHull *hull);

/* Replaces `points` by at most `limit` of the selected points, taken at even steps. */
OCH_INTERNAL void och_index_sample(OchTask *task, OchIndex *index, const OchSelection *selection,
                                   uint32_t limit, OchPoints *points);

/* For an index with keys, and a selection with none: fills an empty table with the keys of the
 * selected rows, and perhaps with others, and lists their numbers in order of key. */
OCH_INTERNAL void och_index_keys(OchTask *task, OchIndex *index, const OchSelection *selection,
                                 OchKeys *keys, OchKeyNumbers *order);

/* The number of keys that have points. */
OCH_INTERNAL uint64_t och_index_key_count(OchTask *task, OchIndex *index);

typedef struct OchWork {
  uint64_t edges;          /* of the region */
  uint64_t oriented_edges; /* those in one of the index's orientations, up to rounding */
  uint64_t cells;          /* parts of slabs, and nodes of summaries, looked at */
  uint64_t points_read;    /* times a point's coordinates were fetched */
  uint64_t blocks_read;    /* distinct blocks used, whether or not they were cached */
} OchWork;

/* Runs och_index_measure and reports its work. */
OCH_INTERNAL OchWork och_index_explain(OchTask *task, OchIndex *index,
                                       const OchSelection *selection);

/* Whether, in any of some trial queries, the segments and changes cost several times what the
 * oldest segments alone would. */
OCH_INTERNAL bool och_index_is_slow(OchTask *task, OchIndex *index);

/* The selected rows, as they were when the scan was opened. The
 * scan keeps no pointer to the selection. The index may be changed and queried meanwhile, but must
 * be closed after the scan. */
typedef struct OchScan OchScan;
OCH_INTERNAL OchScan *och_scan_open(OchTask *task, OchIndex *index, const OchSelection *selection);
OCH_INTERNAL bool och_scan_next(OchTask *task, OchScan *scan, OchRow *row);
OCH_INTERNAL void och_scan_close(OchScan *scan);

#endif
