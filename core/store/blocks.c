#include "core/store/blocks.h"

#include "core/base/bits.h"

enum {
  CACHE_LINE = 64,
  FRAME_SIZE = (OCH_BLOCK_SIZE + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE,
  CHUNK_FRAMES_MIN = 16,
  CHUNK_FRAMES_MAX = 256
};

bool och_blocks_open(OchTask *task, OchBlocks *blocks, const OchStore *store, uint32_t count,
                     uint64_t cache_bytes) {
  const uint64_t frames = cache_bytes / (FRAME_SIZE + 2 * sizeof(OchFrame));
  blocks->store = *store;
  blocks->frames_max = frames < count ? och_max((uint32_t)frames, 1) : count;
  blocks->table.at = och_alloc_zeroed(task, count, sizeof *blocks->table.at);
  blocks->table.count = blocks->table.capacity = blocks->table.at ? count : 0;
  return och_ok(task);
}

void och_blocks_append(OchTask *task, OchBlocks *blocks, const uint8_t *block) {
  if (OCH_RESERVE(task, &blocks->chunks, 1) && OCH_RESERVE(task, &blocks->table, 1)) {
    uint8_t *copy = och_alloc(task, OCH_BLOCK_SIZE, 1);
    if (copy) {
      blocks->chunks.at[blocks->chunks.count++] = memcpy(copy, block, OCH_BLOCK_SIZE);
      blocks->table.at[blocks->table.count++] = copy;
    }
  }
}

void och_blocks_close(OchBlocks *blocks) {
  for (size_t i = 0; i < blocks->chunks.count; i++) {
    och_free(blocks->chunks.at[i]);
  }
  och_free(blocks->chunks.at);
  och_free(blocks->frames.at);
  och_free(blocks->table.at);
}

static void add_frames(OchTask *task, OchBlocks *blocks) {
  const uint32_t held = (uint32_t)blocks->frames.count;
  const size_t count = och_min(och_min(och_max(held, CHUNK_FRAMES_MIN), CHUNK_FRAMES_MAX),
                               (uint32_t)blocks->frames_max - held);
  if (!OCH_RESERVE(task, &blocks->chunks, 1) || !OCH_RESERVE(task, &blocks->frames, count)) {
    return;
  }
  uint8_t *chunk = och_alloc(task, count * FRAME_SIZE + CACHE_LINE, 1);
  if (chunk) {
    blocks->chunks.at[blocks->chunks.count++] = chunk;
    chunk += CACHE_LINE - (uintptr_t)chunk % CACHE_LINE;
    for (size_t i = 0; i < count; i++) {
      blocks->frames.at[blocks->frames.count++] = (OchFrame){chunk + i * FRAME_SIZE, 0};
    }
  }
}

const uint8_t *och_blocks_load(OchTask *task, OchBlocks *blocks, uint32_t number) {
  static const uint8_t zeros[OCH_BLOCK_SIZE] = {0};
  if (och_ok(task) && blocks->next_frame == blocks->frames.count) {
    add_frames(task, blocks);
  }
  if (!och_ok(task)) {
    return zeros;
  }
  OchFrame *frame = &blocks->frames.at[blocks->next_frame];
  blocks->table.at[frame->number] = NULL;
  frame->number = 0;
  if (!och_read_block(task, &blocks->store, number, frame->block)) {
    return zeros;
  }
  frame->number = number;
  blocks->table.at[number] = frame->block;
  blocks->next_frame = (blocks->next_frame + 1) % blocks->frames_max;
  return frame->block;
}
