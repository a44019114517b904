#include "core/range_tree/search.h"

#include "core/plane/predicates.h"

/* What a search among a cell's positions looks for. */
typedef struct Target {
  OchView *view;
  const OchCell *cell;
  OchPoint point;
  OchTies ties;
  uint32_t rank;
} Target;

/* The two ends of a clip that differ only by rounding share one guess. */
static bool clip_is_thin(OchPoint direction, const OchClip *clip) {
  const OchPoint high = clip->ends[1];
  return och_guide_key(direction, high) - och_guide_key(direction, clip->ends[0]) <=
         8 * DBL_EPSILON * (fabs(high.x) + fabs(high.y));
}

static void guess_clips(OchView *view, OchClip *clips, size_t count) {
  OchGuess guesses[2 * OCH_BATCH_MAX];
  uint32_t *hints[2 * OCH_BATCH_MAX]; /* where each guess goes */
  size_t used = 0;
  for (OchClip *clip = clips; clip < clips + count; clip++) {
    const OchCell *cell = clip->cell;
    const OchPoint direction = view->layout->layer[cell->layer].direction;
    const uint32_t start = och_slab_start(cell);
    clip->hints[0] = clip->hints[1] = UINT32_MAX;
    for (size_t i = clip_is_thin(direction, clip) ? 1 : 0; i < 2; i++) {
      hints[used] = &clip->hints[i];
      guesses[used++] = och_start_guess(
          och_key_beside(och_guide_key(direction, clip->ends[i]), clip->ties[i]),
          och_cell_sections(view, cell)->guides, start + cell->low, start + cell->high);
    }
  }
  och_narrow_guesses(view, guesses, used);
  for (size_t i = 0; i < used; i++) {
    *hints[i] = och_guessed_place(view, &guesses[i]);
  }
  for (OchClip *clip = clips; clip < clips + count; clip++) {
    const OchCell *cell = clip->cell;
    const uint32_t start = och_slab_start(cell);
    clip->hints[1] = och_min(och_max(clip->hints[1] - start, cell->low), cell->high - 1);
    clip->hints[0] = och_min(och_max(clip->hints[0] - start, cell->low), clip->hints[1]);
  }
  for (const OchClip *clip = clips; clip < clips + count; clip++) {
    och_prefetch_position(view, clip->cell, clip->hints[1]);
    if (clip->hints[0] / OCH_GROUP != clip->hints[1] / OCH_GROUP) {
      och_prefetch_position(view, clip->cell, clip->hints[0]);
    }
  }
}

static void prefetch_clip(OchView *view, const OchClip *clip) {
  const OchCell *cell = clip->cell;
  uint32_t position = cell->low;
  for (size_t i = 0; i < 2; i++) {
    position = och_max(position + OCH_LIKELY_ERROR, clip->hints[i]) - OCH_LIKELY_ERROR;
    for (; position < och_min(clip->hints[i] + OCH_LIKELY_ERROR + 1, cell->high); position++) {
      och_prefetch_point(view, och_rank_at(view, cell, position));
    }
  }
}

static int compare_position(const Target *target, uint32_t rank) {
  OchView *view = target->view;
  const OchPoint direction = view->layout->layer[target->cell->layer].direction;
  return och_compare_across(direction, och_point_at(view, rank), target->point);
}

static bool position_comes_before(const void *context, uint32_t position) {
  const Target *target = context;
  const uint32_t rank = och_rank_at(target->view, target->cell, position);
  const int order = compare_position(target, rank);
  return order < 0 || (order == 0 && target->ties == OCH_AFTER_TIES);
}

static void finish_clip(OchView *view, const OchClip *clip) {
  OchCell *cell = clip->cell;
  Target target = {.view = view, .cell = cell, .point = clip->ends[1], .ties = clip->ties[1]};
  cell->high = och_gallop(&target, position_comes_before, cell->low, cell->high, clip->hints[1]);
  target.point = clip->ends[0];
  target.ties = clip->ties[0];
  cell->low = och_gallop(&target, position_comes_before, cell->low, cell->high,
                         clip->hints[0] == clip->hints[1] ? cell->high : clip->hints[0]);
}

void och_clip_cells(OchView *view, OchClip *clips, size_t count) {
  guess_clips(view, clips, count);
  for (const OchClip *clip = clips; clip < clips + count; clip++) {
    prefetch_clip(view, clip);
  }
  for (const OchClip *clip = clips; clip < clips + count; clip++) {
    finish_clip(view, clip);
  }
}

static bool tie_comes_before(const void *context, uint32_t position) {
  const Target *target = context;
  const uint32_t rank = och_rank_at(target->view, target->cell, position);
  const int order = compare_position(target, rank);
  return order < 0 || (order == 0 && rank < target->rank);
}

uint32_t och_search_tie(OchView *view, const OchCell *cell, OchPoint point, uint32_t rank,
                        uint32_t hint) {
  const Target target = {.view = view, .cell = cell, .point = point, .rank = rank};
  return och_gallop(&target, tie_comes_before, cell->low, cell->high, hint);
}
