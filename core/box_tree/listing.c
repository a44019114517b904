#include "core/box_tree/listing.h"

OchRemainder och_remainder_of(const OchCover *cover, const OchView *view) {
  OchRemainder rest = {.order = view->order};
  const uint32_t leaves = och_divide_up(view->layout->count, OCH_BOX_LEAF);
  for (size_t i = 0; i < cover->patches.count; i++) {
    const OchPatch *patch = &cover->patches.at[i];
    uint32_t mask = patch->first_mask;
    for (OchChildren open = patch->whole | patch->partial; open; open &= open - 1) {
      const uint32_t child = och_lowest_bit(open);
      OCH_PUSH(view->task, &rest.runs,
               (OchLeafRun){och_first_slot(patch->node, child) / OCH_BOX_LEAF,
                            och_min(och_first_slot(patch->node, child + 1) / OCH_BOX_LEAF, leaves),
                            patch->partial >> child & 1 ? cover->masks.at[mask++] : UINT64_MAX});
    }
  }
  return rest;
}

/* Neighbours in the plane are far apart among the stored rows. A batch in order of rank needs each
 * block once, which matters when the cache is small. Batches grow, so the first rows come soon. */
static void fill_batch(OchView *view, OchRemainder *rest) {
  enum { BATCH_MIN = 256, BATCH_MAX = 1 << 14 };
  const size_t wanted = och_min(och_max(rest->listed, BATCH_MIN), BATCH_MAX);
  OchKeyed *items = och_sort_space(view->task, &rest->batch, wanted + OCH_BOX_LEAF);
  size_t count = 0;
  view->boxes = &view->layout->boxes[rest->order];
  while (items && count < wanted && rest->runs.count > 0 && och_tick(view->task, OCH_BOX_LEAF)) {
    OchLeafRun *run = &rest->runs.at[rest->runs.count - 1];
    const uint32_t leaf = run->first++;
    for (uint64_t points = run->points & och_all_points(view, leaf); points; points &= points - 1) {
      const uint32_t rank = och_slot_rank(view, leaf * OCH_BOX_LEAF + och_lowest_bit(points));
      items[count] = (OchKeyed){rank, 0};
      count += och_is_live(view, rank);
    }
    rest->runs.count -= run->first == run->end;
  }
  if (count >= BATCH_MIN) {
    och_sort_keys(view->task, items, items + count, count);
  }
  rest->batch.count = och_ok(view->task) ? count : 0;
  rest->listed += (uint32_t)count;
}

uint32_t och_next_rank(OchView *view, OchRemainder *rest) {
  enum { LOOK_AHEAD = 12 };
  while (rest->all_below > 0 && och_tick(view->task, 1)) {
    if (och_is_live(view, --rest->all_below)) {
      return rest->all_below;
    }
  }
  if (rest->batch.count == 0 && rest->runs.count > 0) {
    fill_batch(view, rest);
  }
  if (rest->batch.count == 0) {
    return OCH_NO_RANK;
  }
  const size_t next = --rest->batch.count;
  if (next >= LOOK_AHEAD) {
    const uint32_t ahead = (uint32_t)rest->batch.at[next - LOOK_AHEAD].key;
    och_prefetch_point(view, ahead);
    och_prefetch_packed(view, view->layout->ids, view->layout->id_bits, ahead);
  }
  return (uint32_t)rest->batch.at[next].key;
}

void och_remainder_free(OchRemainder *rest) {
  och_free(rest->runs.at);
  och_free(rest->batch.at);
  *rest = (OchRemainder){0};
}
