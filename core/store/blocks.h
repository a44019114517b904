/* The blocks of one segment, as far as they are in memory: stored ones come and go through a
 * cache, which all the segments of an index share, and ones that exist only in memory stay. */
#ifndef OCH_BLOCKS_H
#define OCH_BLOCKS_H

#include "core/base/memory.h"
#include "core/store/store.h"

typedef struct OchBlocks OchBlocks;

/* Room for one block. */
typedef struct OchFrame {
  uint8_t *block;
  OchBlocks *owner; /* NULL if the frame is vacant */
  uint32_t number;
  uint32_t reprieves; /* how often it may yet be drawn for eviction, and stay */
} OchFrame;

typedef OCH_ARRAY(uint8_t *) OchAllocations;

typedef struct OchCache {
  OCH_ARRAY(OchFrame) frames;
  OCH_ARRAY(uint32_t) vacant; /* indexes of frames; it has room for them all */
  OchAllocations chunks;      /* the memory that the frames lie in */
  uint32_t frames_max;
  uint32_t evictions;
  uint64_t draws;
} OchCache;

/* All zero has no blocks. Block 0 is a header, which its reader decodes, so it is never kept. */
struct OchBlocks {
  OCH_ARRAY(const uint8_t *) table; /* by number; NULL for those not in memory */
  OchStore store;
  OchCache *cache; /* NULL if no block is stored */
  OchAllocations appended;
  uint32_t *evicted_at; /* NULL, or by number the cache's count at its last eviction, or 0 */
};

/* An empty cache, which will use `bytes` at most. */
OCH_INTERNAL OchCache och_cache_of_size(uint64_t bytes);

/* All the blocks that use the cache must have been closed. */
OCH_INTERNAL void och_cache_free(OchCache *cache);

/* Makes empty blocks those of a store. They must then stay at their address. */
OCH_INTERNAL bool och_blocks_open(OchTask *task, OchBlocks *blocks, const OchStore *store,
                                  uint32_t count, OchCache *cache);

/* Adds a block that stays in memory, after all the others. */
OCH_INTERNAL void och_blocks_append(OchTask *task, OchBlocks *blocks, const uint8_t *block);

OCH_INTERNAL void och_blocks_close(OchBlocks *blocks);

/* Reads a block that is not in memory, which may push out another, of any segment. After a failure
 * it gives a block of zeros. */
OCH_INTERNAL const uint8_t *och_blocks_load(OchTask *task, OchBlocks *blocks, uint32_t number);

#endif
