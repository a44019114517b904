/* Each slab of each layer is checked on its own, against the points. A layer's order is strict and
 * total, so if a slab and its children all have it, then each child's order is the parent's less
 * the other children. With the right counts, that is all that fractional cascading relies on. */
#include "core/range_tree/verify.h"

#include "core/hull/verify.h"
#include "core/plane/hull.h"
#include "core/range_tree/cell.h"

typedef struct SlabCheck {
  OchView *view;
  const OchPoint *points; /* the segment's, by rank */
  OchCell slab;           /* whole */
  OchPoint direction;
  uint32_t *order; /* the slab's ranks by position, as stored */
  OchChainSeries summaries;
} SlabCheck;

static bool slab_fault(const SlabCheck *check, const char *what) {
  return och_fail(check->view->task, OCH_CORRUPT, "a range tree has %s", what);
}

/* Fills the order from the places of a slab of level 0. */
static bool read_slab_places(SlabCheck *check) {
  const OchCell *slab = &check->slab;
  const uint8_t *places = och_places(check->view, slab);
  bool taken[OCH_LEAF_SIZE] = {false};
  for (uint32_t i = 0; i < slab->high; i++) {
    if (places[i] >= slab->high || taken[places[i]]) {
      return slab_fault(check, "a wrong place");
    }
    taken[places[i]] = true;
    check->order[places[i]] = slab->first + i;
  }
  return och_ok(check->view->task);
}

/* Fills the order from the groups of a higher slab, and checks their counts. */
static bool read_slab_groups(SlabCheck *check) {
  OchView *view = check->view;
  const OchCell *slab = &check->slab;
  uint32_t tally[OCH_FAN] = {0};
  for (uint32_t start = 0; start < slab->high && och_tick(view->task, OCH_GROUP);
       start += OCH_GROUP) {
    const uint8_t *group = och_group(view, slab, start);
    for (size_t child = 0; child < OCH_FAN; child++) {
      if (och_group_number(slab, group, child) != tally[child]) {
        return slab_fault(check, "a wrong count");
      }
    }
    for (uint32_t i = 0; i < och_min(slab->high - start, OCH_GROUP); i++) {
      const uint32_t entry = och_group_number(slab, group, OCH_FAN + i);
      if (entry >= slab->high) {
        return slab_fault(check, "a rank outside its slab");
      }
      tally[entry >> och_slab_bits(slab->level - 1U)]++;
      check->order[start + i] = slab->first + entry;
    }
  }
  return och_ok(view->task);
}

/* If the order rises strictly then no rank comes twice, so each comes once. */
static bool check_slab_order(const SlabCheck *check) {
  OchTask *task = check->view->task;
  for (uint32_t position = 1; position < check->slab.high && och_tick(task, 1); position++) {
    const uint32_t lower = check->order[position - 1];
    const uint32_t higher = check->order[position];
    const int rise =
        och_compare_across(check->direction, check->points[higher], check->points[lower]);
    if (rise < 0 || (rise == 0 && higher <= lower)) {
      return slab_fault(check, "points out of order");
    }
  }
  return och_ok(task);
}

/* A key is a difference of two products. Each of its terms is rounded twice at most, by half a
 * DBL_EPSILON each time, so the keys of two builds differ by about 2 DBL_EPSILON of the terms. */
static bool check_slab_guides(const SlabCheck *check) {
  OchView *view = check->view;
  const OchCell *slab = &check->slab;
  const uint32_t section = och_cell_sections(view, slab)->guides;
  for (uint32_t position = 0; position < slab->high && och_tick(view->task, 1);
       position += OCH_GUIDE_STEP) {
    const OchPoint point = check->points[check->order[position]];
    const double plus = point.y * check->direction.x;
    const double minus = point.x * check->direction.y;
    const double guide =
        och_load_f64(och_record(view, section, 8, (slab->first + position) / OCH_GUIDE_STEP));
    if (!(fabs(guide - (plus - minus)) <= 4 * DBL_EPSILON * (fabs(plus) + fabs(minus)) + DBL_MIN)) {
      return slab_fault(check, "a wrong guide");
    }
  }
  return och_ok(view->task);
}

/* Whether the innermost vertex of a flank stays on the hull beside a new top. */
static bool flank_end_stays(const OchPoints *flank, OchHand hand, OchSide side, OchPoint top) {
  const OchPoint end = flank->at[flank->count - 1];
  if (hand == OCH_LEFT) {
    return och_left_of(end, top) &&
           (flank->count == 1 || och_is_corner(side, flank->at[flank->count - 2], end, top));
  }
  return och_left_of(top, end) &&
         (flank->count == 1 || och_is_corner(side, top, end, flank->at[flank->count - 2]));
}

/* Adds a point that is at least as high as all before it, and so is the hull's new top. The old top
 * goes to the flank on its side, and each flank then loses what the new top hides. */
static void add_top(OchTask *task, OchPoints flanks[2], OchSide side, OchPoint top) {
  OchPoints *left = &flanks[OCH_LEFT];
  if (left->count > 0 && och_left_of(top, left->at[left->count - 1])) {
    left->count--;
    OCH_PUSH(task, &flanks[OCH_RIGHT], left->at[left->count]);
  }
  for (unsigned hand = OCH_LEFT; hand <= OCH_RIGHT; hand++) {
    while (flanks[hand].count > 0 && !flank_end_stays(&flanks[hand], (OchHand)hand, side, top)) {
      flanks[hand].count--;
    }
  }
  OCH_PUSH(task, left, top);
}

/* Grows one side of the hull a point at a time, and compares it with each checkpoint's summary. */
static bool check_slab_summaries(SlabCheck *check, OchSide side) {
  OchView *view = check->view;
  const OchCell *slab = &check->slab;
  const OchLevel *sections = och_cell_sections(view, slab);
  OchChainSeries *series = &check->summaries;
  och_series_start(view->task, series, sections->nodes, sections->roots - sections->nodes);
  for (uint32_t added = 1; added <= slab->high && och_tick(view->task, 1); added++) {
    const uint32_t position = side == OCH_UPPER ? added - 1 : slab->high - added;
    add_top(view->task, series->flanks, side, check->points[check->order[position]]);
    if (added == slab->high || (side == OCH_UPPER ? added : position) % OCH_CHECKPOINT == 0) {
      const uint32_t index = (slab->first + position) / OCH_CHECKPOINT * 2 + och_side_index(side);
      och_series_verify(view, series, och_load_u32(och_record(view, sections->roots, 4, index)));
    }
  }
  return och_ok(view->task);
}

static bool check_slab(SlabCheck *check) {
  if (check->slab.level == 0) {
    return read_slab_places(check) && check_slab_order(check);
  }
  return read_slab_groups(check) && check_slab_order(check) && check_slab_guides(check) &&
         check_slab_summaries(check, OCH_LOWER) && check_slab_summaries(check, OCH_UPPER);
}

static void check_layer(SlabCheck *check, uint16_t layer) {
  const OchLayout *layout = check->view->layout;
  check->direction = layout->layer[layer].direction;
  for (uint32_t level = 0; level <= layout->root_level; level++) {
    for (uint32_t first = 0; first < layout->count; first += och_slab_span(level)) {
      const uint32_t size = och_min(layout->count - first, och_slab_span(level));
      check->slab = (OchCell){layer, (uint16_t)level, first, first + size, 0, size};
      if (!check_slab(check)) {
        return;
      }
    }
  }
}

bool och_range_verify(OchView *view, const OchPoints *points) {
  const OchLayout *layout = view->layout;
  if (layout->layer_count == 0) {
    return och_ok(view->task);
  }
  SlabCheck check = {.view = view, .points = points->at};
  check.order = och_alloc_zeroed(view->task, layout->count, sizeof *check.order);
  for (uint32_t layer = 0; check.order && layer < layout->layer_count && och_ok(view->task);
       layer++) {
    check_layer(&check, (uint16_t)layer);
  }
  och_series_free(&check.summaries);
  och_free(check.order);
  return och_ok(view->task);
}
