/* Checking a stored segment. A fault fails the task with OCH_CORRUPT. */
#ifndef OCH_VERIFY_H
#define OCH_VERIFY_H

#include "core/segment/segment.h"

typedef enum OchDepth {
  OCH_CHECK_BLOCKS,   /* each block is read afresh, and has the right checksum */
  OCH_CHECK_STRUCTURE /* and the blocks agree with one another */
} OchDepth;

OCH_INTERNAL bool och_segment_verify(OchTask *task, OchSegment *segment, OchDepth depth);

#endif
