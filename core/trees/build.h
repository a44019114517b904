/* Making a segment of rows, which have finite points and distinct ids in any order. Both functions
 * free the rows, even on failure, and leave the array empty. */
#ifndef OCH_BUILD_H
#define OCH_BUILD_H

#include "core/segment/segment.h"

/* Blocks are written in ascending order, except that block 0 comes last. */
OCH_INTERNAL bool och_segment_build(OchTask *task, OchRows *rows,
                                    const OchOrientations *orientations, const OchStore *store);

/* A segment that is wholly in memory, in the orientations of another, or NULL on failure. */
OCH_INTERNAL OchSegment *och_segment_of_rows(OchTask *task, OchRows *rows, const OchSegment *model);

#endif
