#include "core/segment/view.h"

const uint8_t *och_view_miss(OchView *view, uint32_t number) {
  if (view->used && !och_bitset_has(view->used, number)) {
    och_bitset_add(view->used, number);
    view->blocks_read++;
  }
  const uint8_t *block = view->segment->blocks.table.at[number];
  return block ? block : och_blocks_load(view->task, &view->segment->blocks, number);
}

void och_view_damaged(const OchView *view) {
  och_fail(view->task, OCH_CORRUPT, "its blocks contradict one another");
}

int64_t och_id_at(OchView *view, uint32_t rank) {
  const OchLayout *layout = view->layout;
  const uint64_t excess = och_packed(view, layout->ids, layout->id_bits, rank);
  return (int64_t)((uint64_t)layout->least_id + excess);
}
