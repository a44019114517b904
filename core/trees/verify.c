#include "core/trees/verify.h"

#include "core/box_tree/verify.h"
#include "core/range_tree/verify.h"
#include "core/segment/tags.h"
#include "core/segment/verify.h"

static void verify_structure(OchTask *task, OchSegment *segment) {
  OchView view = och_view(task, segment, NULL);
  OchPoints points = {0};
  if (och_rows_verify(&view, &points) && och_tags_verify(&view)) {
    och_range_verify(&view, &points);
    och_box_verify(&view, &points);
  }
  och_free(points.at);
}

bool och_segment_verify(OchTask *task, OchSegment *segment, OchDepth depth) {
  uint8_t block[OCH_BLOCK_SIZE];
  for (uint32_t number = 0; number < segment->layout.block_count && och_ok(task); number++) {
    och_read_block(task, &segment->blocks.store, number, block);
  }
  if (depth == OCH_CHECK_STRUCTURE && och_ok(task)) {
    verify_structure(task, segment);
  }
  return och_ok(task);
}
