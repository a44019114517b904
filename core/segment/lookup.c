#include "core/segment/lookup.h"

typedef struct PointTarget {
  OchView *view;
  const OchLookup *lookup;
} PointTarget;

static bool rank_comes_before(const void *context, uint32_t rank) {
  const PointTarget *target = context;
  const OchLookup *lookup = target->lookup;
  const OchPoint point = och_point_at(target->view, rank);
  return lookup->ties == OCH_AFTER_TIES ? !och_left_of(lookup->point, point)
                                        : och_left_of(point, lookup->point);
}

void och_search_ranks(OchView *view, OchLookup *lookups, size_t count) {
  const OchLayout *layout = view->layout;
  OchGuess guesses[OCH_BATCH_MAX];
  OCH_ASSERT(count <= OCH_BATCH_MAX);
  if (layout->count > 0) {
    for (size_t i = 0; i < count; i++) {
      const double key = och_key_beside(lookups[i].point.x, lookups[i].ties);
      guesses[i] = och_start_guess(key, layout->guides, 0, layout->count);
    }
    och_narrow_guesses(view, guesses, count);
    for (size_t i = 0; i < count; i++) {
      const uint32_t hint = lookups[i].rank = och_guessed_place(view, &guesses[i]);
      och_prefetch_point(view, och_max(hint, OCH_LIKELY_ERROR) - OCH_LIKELY_ERROR);
      och_prefetch_point(view, hint);
      och_prefetch_point(view, och_min(hint + OCH_LIKELY_ERROR, layout->count - 1));
    }
  }
  for (OchLookup *lookup = lookups; lookup < lookups + count; lookup++) {
    const PointTarget target = {view, lookup};
    lookup->rank = och_gallop(&target, rank_comes_before, 0, layout->count, lookup->rank);
  }
}

typedef struct IdTarget {
  OchView *view;
  int64_t id;
} IdTarget;

uint32_t och_rank_by_id(OchView *view, uint32_t index) {
  return (uint32_t)och_packed(view, view->layout->by_id, view->layout->rank_bits, index);
}

static uint32_t rank_in_id_order(OchView *view, uint32_t index) {
  return och_min(och_rank_by_id(view, index), view->layout->count - 1);
}

static bool id_comes_before(const void *context, uint32_t index) {
  const IdTarget *target = context;
  return och_id_at(target->view, rank_in_id_order(target->view, index)) < target->id;
}

uint32_t och_search_id(OchView *view, int64_t id) {
  const OchLayout *layout = view->layout;
  if (layout->count == 0 || id < layout->least_id || id > layout->most_id) {
    return OCH_NO_RANK;
  }
  const uint64_t least = (uint64_t)layout->least_id;
  const uint32_t last = layout->count - 1;
  const uint32_t hint = och_share_of(last, (double)((uint64_t)id - least),
                                     (double)((uint64_t)layout->most_id - least));
  const IdTarget target = {view, id};
  const uint32_t rank = rank_in_id_order(view, och_gallop(&target, id_comes_before, 0, last, hint));
  const bool found = och_id_at(view, rank) == id && och_is_live(view, rank);
  return found && och_ok(view->task) ? rank : OCH_NO_RANK;
}
