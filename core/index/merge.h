/* Storing rows as a new generation of segments: a build, or a merge of the pending changes.
 *
 * First the rows are gathered, which harms nothing if it fails. Then och_merge_write deletes what
 * they replace, so that its room can be used again, and writes the segments. From then until
 * och_index_save the volume has no manifest, and after a failure the index must be loaded anew. */
#ifndef OCH_MERGE_H
#define OCH_MERGE_H

#include "core/index/index.h"
#include "core/index/sorter.h"

typedef struct OchMerge {
  OchIndex *index;
  OchSorter sorters[OCH_ROLES];
  size_t kept[OCH_ROLES]; /* how many of the index's parts stay */
} OchMerge;

/* The most rows in a segment, for a merge that may use so many bytes. */
OCH_INTERNAL size_t och_segment_limit(uint64_t memory);

/* Starts a merge that replaces all the index's rows by none, in segments of `limit` rows at most.
 */
OCH_INTERNAL OchMerge och_merge_start(OchIndex *index, size_t limit);
OCH_INTERNAL void och_merge_free(OchMerge *merge);

/* For a build: how many rows are coming, and then the rows. */
OCH_INTERNAL void och_merge_expect(OchTask *task, OchMerge *merge, uint64_t count);
OCH_INTERNAL void och_merge_add(OchTask *task, OchMerge *merge, const OchBatch *batch);

/* Or else: keeps the index's rows, and gathers the pending ones with those of the generations that
 * are due to be joined with them. */
OCH_INTERNAL bool och_merge_gather(OchTask *task, OchMerge *merge);

/* No scan may be open on the index. */
OCH_INTERNAL bool och_merge_write(OchTask *task, OchMerge *merge);

#endif
