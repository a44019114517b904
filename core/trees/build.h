/* Making a segment of rows, which have finite points and distinct ids in any order. A function
 * that takes rows frees them, even on failure, and leaves the array empty. */
#ifndef OCH_BUILD_H
#define OCH_BUILD_H

#include "core/segment/entry.h"
#include "core/segment/view.h"

/* Blocks are written in ascending order, except that block 0 comes last. */
OCH_INTERNAL bool och_segment_build(OchTask *task, OchEntries *rows, const OchRecipe *recipe,
                                    const OchStore *store);

/* A segment that is wholly in memory, or NULL on failure. */
OCH_INTERNAL OchSegment *och_segment_of_rows(OchTask *task, OchEntries *rows,
                                             const OchRecipe *recipe);

/* The same for all the rows of another segment, tombstones or not, with no range trees. */
OCH_INTERNAL OchSegment *och_segment_boxed(OchView *view);

#endif
