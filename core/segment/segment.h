/* An open segment: a set of rows that never changes, with the trees over them. */
#ifndef OCH_SEGMENT_H
#define OCH_SEGMENT_H

#include "core/segment/layout.h"
#include "core/store/blocks.h"

typedef struct OchSegment {
  OchLayout layout;
  OchBlocks blocks;
  uint32_t users;
  struct OchSegment *boxed; /* NULL, or the same rows in memory with the box tree that this lacks */
} OchSegment;

/* These two give a segment with one user, or NULL on failure. The first has no blocks yet. */
OCH_INTERNAL OchSegment *och_segment_new(OchTask *task);
OCH_INTERNAL OchSegment *och_segment_open(OchTask *task, const OchStore *store, OchCache *cache);

/* A store that keeps what is written to it in the segment's memory. */
OCH_INTERNAL OchStore och_segment_memory(OchSegment *segment);

/* Frees the segment, which may be NULL, when its last user has gone. */
OCH_INTERNAL void och_segment_release(OchSegment *segment);

#endif
