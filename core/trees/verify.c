#include "core/trees/verify.h"

bool och_segment_verify(OchTask *task, OchSegment *segment, OchDepth depth) {
  uint8_t block[OCH_BLOCK_SIZE];
  (void)depth;
  for (uint32_t number = 0; number < segment->layout.block_count && och_ok(task); number++) {
    och_read_block(task, &segment->blocks.store, number, block);
  }
  return och_ok(task);
}
