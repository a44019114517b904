/* The blocks of one segment, as far as they are in memory: stored ones come and go through a
 * cache, and ones that exist only in memory stay. */
#ifndef OCH_BLOCKS_H
#define OCH_BLOCKS_H

#include "core/base/memory.h"
#include "core/store/store.h"

typedef struct OchFrame {
  uint8_t *block;
  uint32_t number; /* of the block it holds, or 0 */
} OchFrame;

/* All zero has no blocks. Block 0 is a header, which its reader decodes, so it is never kept. */
typedef struct OchBlocks {
  OCH_ARRAY(const uint8_t *) table; /* by number; NULL for those not in memory */
  OchStore store;
  OCH_ARRAY(OchFrame) frames;  /* the cache */
  size_t frames_max;           /* its bound */
  size_t next_frame;           /* frames are filled in turn, so the oldest block goes first */
  OCH_ARRAY(uint8_t *) chunks; /* the allocations that blocks lie in */
} OchBlocks;

/* Makes empty blocks those of a store, of which `cache_bytes` are kept at most. */
OCH_INTERNAL bool och_blocks_open(OchTask *task, OchBlocks *blocks, const OchStore *store,
                                  uint32_t count, uint64_t cache_bytes);

/* Adds a block that stays in memory, after all the others. */
OCH_INTERNAL void och_blocks_append(OchTask *task, OchBlocks *blocks, const uint8_t *block);

OCH_INTERNAL void och_blocks_close(OchBlocks *blocks);

/* Reads a block that is not in memory, which may push another out. After a failure it gives a
 * block of zeros. */
OCH_INTERNAL const uint8_t *och_blocks_load(OchTask *task, OchBlocks *blocks, uint32_t number);

#endif
