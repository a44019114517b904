#include "core/store/blocks.h"

#include "core/base/bits.h"

enum {
  CACHE_LINE = 64,
  FRAME_SIZE = (OCH_BLOCK_SIZE + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE,
  CHUNK_FRAMES_MIN = 16,
  CHUNK_FRAMES_MAX = 256
};

static void free_allocations(OchAllocations *allocations) {
  for (size_t i = 0; i < allocations->count; i++) {
    och_free(allocations->at[i]);
  }
  och_free(allocations->at);
}

/* ---- The cache ---- */

OchCache och_cache_of_size(uint64_t bytes) {
  /* The arrays that describe the frames may have as much room again to spare. */
  const uint64_t frames = bytes / (FRAME_SIZE + 2 * (sizeof(OchFrame) + sizeof(uint32_t)));
  return (OchCache){.frames_max = frames < UINT32_MAX ? och_max((uint32_t)frames, 1) : UINT32_MAX};
}

void och_cache_free(OchCache *cache) {
  OCH_ASSERT(cache->vacant.count == cache->frames.count);
  free_allocations(&cache->chunks);
  och_free(cache->frames.at);
  och_free(cache->vacant.at);
}

static void add_frames(OchTask *task, OchCache *cache) {
  const uint32_t held = (uint32_t)cache->frames.count;
  const uint32_t count =
      och_min(och_min(och_max(held, CHUNK_FRAMES_MIN), CHUNK_FRAMES_MAX), cache->frames_max - held);
  if (!OCH_RESERVE(task, &cache->chunks, 1) || !OCH_RESERVE(task, &cache->frames, count) ||
      !OCH_RESERVE(task, &cache->vacant, held + count)) {
    return;
  }
  uint8_t *chunk = och_alloc(task, (size_t)count * FRAME_SIZE + CACHE_LINE, 1);
  if (chunk) {
    cache->chunks.at[cache->chunks.count++] = chunk;
    chunk += CACHE_LINE - (uintptr_t)chunk % CACHE_LINE;
    for (uint32_t i = 0; i < count; i++) {
      cache->frames.at[cache->frames.count++] =
          (OchFrame){chunk + (size_t)i * FRAME_SIZE, NULL, 0, 0};
      cache->vacant.at[cache->vacant.count++] = held + count - 1 - i;
    }
  }
}

static void vacate_frame(OchCache *cache, uint32_t index) {
  OchFrame *frame = &cache->frames.at[index];
  frame->owner->table.at[frame->number] = NULL;
  frame->owner = NULL;
  cache->vacant.at[cache->vacant.count++] = index;
}

/* Readers do not tell the cache which blocks they use, so the one to go is chosen at random. Taking
 * the oldest would lose every block of a round of queries that is a little too large. */
static void evict_block(OchTask *task, OchCache *cache) {
  OchFrame *frame;
  do {
    frame = &cache->frames.at[(och_mix_bits(++cache->draws) >> 32) * cache->frames.count >> 32];
  } while (frame->reprieves-- > 0);
  OchBlocks *owner = frame->owner;
  if (!owner->evicted_at) {
    owner->evicted_at = och_alloc_zeroed(task, owner->table.count, sizeof *owner->evicted_at);
  }
  if (owner->evicted_at) {
    owner->evicted_at[frame->number] = ++cache->evictions;
  }
  vacate_frame(cache, (uint32_t)(frame - cache->frames.at));
}

/* A block that is wanted again soon after its eviction is in frequent use, so it stays longer. */
static uint32_t reprieves_for(const OchBlocks *blocks, uint32_t number) {
  enum { SOON_SHARE = 8, REPRIEVES = 15 };
  const OchCache *cache = blocks->cache;
  const uint32_t evicted_at = blocks->evicted_at ? blocks->evicted_at[number] : 0;
  const bool soon = evicted_at && cache->evictions - evicted_at < cache->frames_max / SOON_SHARE;
  return soon ? REPRIEVES : 0;
}

/* ---- One segment's blocks ---- */

bool och_blocks_open(OchTask *task, OchBlocks *blocks, const OchStore *store, uint32_t count,
                     OchCache *cache) {
  blocks->store = *store;
  blocks->cache = cache;
  blocks->table.at = och_alloc_zeroed(task, count, sizeof *blocks->table.at);
  blocks->table.count = blocks->table.capacity = blocks->table.at ? count : 0;
  return och_ok(task);
}

void och_blocks_append(OchTask *task, OchBlocks *blocks, const uint8_t *block) {
  if (OCH_RESERVE(task, &blocks->appended, 1) && OCH_RESERVE(task, &blocks->table, 1)) {
    uint8_t *copy = och_alloc(task, OCH_BLOCK_SIZE, 1);
    if (copy) {
      blocks->appended.at[blocks->appended.count++] = memcpy(copy, block, OCH_BLOCK_SIZE);
      blocks->table.at[blocks->table.count++] = copy;
    }
  }
}

void och_blocks_close(OchBlocks *blocks) {
  OchCache *cache = blocks->cache;
  for (uint32_t i = 0; cache && i < cache->frames.count; i++) {
    if (cache->frames.at[i].owner == blocks) {
      vacate_frame(cache, i);
    }
  }
  free_allocations(&blocks->appended);
  och_free(blocks->table.at);
  och_free(blocks->evicted_at);
}

const uint8_t *och_blocks_load(OchTask *task, OchBlocks *blocks, uint32_t number) {
  static const uint8_t zeros[OCH_BLOCK_SIZE] = {0};
  OchCache *cache = blocks->cache;
  if (och_ok(task) && cache->vacant.count == 0) {
    if (cache->frames.count < cache->frames_max) {
      add_frames(task, cache);
    } else {
      evict_block(task, cache);
    }
  }
  if (!och_ok(task)) {
    return zeros;
  }
  OchFrame *frame = &cache->frames.at[cache->vacant.at[cache->vacant.count - 1]];
  if (!och_read_block(task, &blocks->store, number, frame->block)) {
    return zeros;
  }
  cache->vacant.count--;
  *frame = (OchFrame){frame->block, blocks, number, reprieves_for(blocks, number)};
  blocks->table.at[number] = frame->block;
  return frame->block;
}
