/* The index, as its host sees it: stored points, the changes made since, and queries of both.
 * One thread at a time may use an index, and its callbacks must not use it. */
#ifndef OCH_INDEX_H
#define OCH_INDEX_H

#include "core/plane/measure.h"
#include "core/region/region.h"
#include "core/trees/build.h"
#include "core/trees/verify.h"

typedef struct OchIndex OchIndex;

/* Reads block 0 and the last block, and the rest as queries need them, keeping `cache_bytes` of
 * them at most. The store is copied. Gives NULL on failure. */
OCH_INTERNAL OchIndex *och_index_open(OchTask *task, const OchStore *store, uint64_t cache_bytes);
OCH_INTERNAL void och_index_close(OchIndex *index);

/* Verifies what is stored. The index must not be cleared. */
OCH_INTERNAL bool och_index_check(OchTask *task, OchIndex *index, OchDepth depth);

OCH_INTERNAL uint32_t och_index_block_count(const OchIndex *index);

/* ---- Changes ----
 * They are held in memory. A call that fails has changed nothing. In a large batch, do all the
 * removals before the insertions: the next removal or query then indexes the new rows at once. */

/* Removes the row with this id, if there is one. */
OCH_INTERNAL bool och_index_remove(OchTask *task, OchIndex *index, int64_t id);

/* Adds a row, whose id the index must not hold. */
OCH_INTERNAL bool och_index_insert(OchTask *task, OchIndex *index, OchRow row);

/* Goes back to the stored rows, keeping the cache. */
OCH_INTERNAL void och_index_forget_changes(OchIndex *index);

/* Removes all rows, and lets go of the stored ones for good: from then on, forgetting the changes
 * leaves no rows. Queries are then faster than if each had been removed by itself. */
OCH_INTERNAL bool och_index_clear(OchTask *task, OchIndex *index);

/* ---- Queries ----
 * A failed query leaves the index usable. Points come back with 0.0 for -0.0. */

/* The number of rows. */
OCH_INTERNAL uint64_t och_index_size(const OchIndex *index);

/* Gives the point of the row with this id, if there is one. */
OCH_INTERNAL bool och_index_find(OchTask *task, OchIndex *index, int64_t id, OchPoint *point);

/* Gives the bounding box of the rows, if there are any. */
OCH_INTERNAL bool och_index_extent(OchTask *task, OchIndex *index, OchBox *box);

OCH_INTERNAL uint64_t och_index_count(OchTask *task, OchIndex *index, const OchRegion *region);

/* Gives the perimeter and area of the hull, if the region holds any point. */
OCH_INTERNAL bool och_index_measure(OchTask *task, OchIndex *index, const OchRegion *region,
                                    OchMeasure *measure);

/* Replaces `vertices` by the canonical hull. */
OCH_INTERNAL void och_index_hull(OchTask *task, OchIndex *index, const OchRegion *region,
                                 OchPoints *vertices);

/* The same, each vertex with the least id at its location. */
OCH_INTERNAL void och_index_vertices(OchTask *task, OchIndex *index, const OchRegion *region,
                                     OchRows *vertices);

/* Replaces `points` by at most `limit` of the region's points, taken at even steps. */
OCH_INTERNAL void och_index_sample(OchTask *task, OchIndex *index, const OchRegion *region,
                                   uint32_t limit, OchPoints *points);

typedef struct OchWork {
  uint64_t edges;          /* of the region */
  uint64_t oriented_edges; /* those in one of the index's orientations, up to rounding */
  uint64_t cells;          /* parts of slabs, and nodes of summaries, looked at */
  uint64_t points_read;    /* times a point's coordinates were fetched */
  uint64_t blocks_read;    /* distinct blocks used, whether or not they were cached */
} OchWork;

/* Runs och_index_measure and reports its work. */
OCH_INTERNAL OchWork och_index_explain(OchTask *task, OchIndex *index, const OchRegion *region);

/* The rows in a region, or all rows if it is NULL, as they were when the scan was opened. The
 * scan keeps no pointer to the region. The index may be changed and queried meanwhile, but must
 * be closed after the scan. */
typedef struct OchScan OchScan;
OCH_INTERNAL OchScan *och_scan_open(OchTask *task, OchIndex *index, const OchRegion *region);
OCH_INTERNAL bool och_scan_next(OchTask *task, OchScan *scan, OchRow *row);
OCH_INTERNAL void och_scan_close(OchScan *scan);

#endif
