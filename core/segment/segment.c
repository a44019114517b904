#include "core/segment/segment.h"

OchSegment *och_segment_new(OchTask *task) {
  OchSegment *segment = och_alloc_zeroed(task, 1, sizeof *segment);
  if (segment) {
    segment->users = 1;
  }
  return segment;
}

OchSegment *och_segment_open(OchTask *task, const OchStore *store, OchCache *cache) {
  OchSegment *segment = och_segment_new(task);
  uint8_t block[OCH_BLOCK_SIZE];
  /* Reading the last block shows that the header's sizes are real, before memory is spent. */
  if (segment && och_read_block(task, store, 0, block) &&
      och_layout_read(task, block, &segment->layout) &&
      och_read_block(task, store, segment->layout.block_count - 1, block) &&
      och_blocks_open(task, &segment->blocks, store, segment->layout.block_count, cache)) {
    return segment;
  }
  och_segment_release(segment);
  return NULL;
}

/* Blocks come in order, but for the header, which comes last and is only decoded. */
static void keep_block(OchTask *task, void *context, uint32_t number, const uint8_t *block) {
  OchSegment *segment = context;
  if (segment->blocks.table.count == 0) {
    OCH_PUSH(task, &segment->blocks.table, NULL);
  }
  if (number == 0) {
    och_layout_read(task, block, &segment->layout);
  } else if (och_ok(task)) {
    OCH_ASSERT(number == segment->blocks.table.count);
    och_blocks_append(task, &segment->blocks, block);
  }
}

OchStore och_segment_memory(OchSegment *segment) {
  return (OchStore){.write = keep_block, .context = segment};
}

void och_segment_release(OchSegment *segment) {
  if (segment && --segment->users == 0) {
    och_segment_release(segment->boxed);
    och_blocks_close(&segment->blocks);
    och_free(segment);
  }
}
