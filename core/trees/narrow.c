#include "core/trees/narrow.h"

#include "core/box_tree/node.h"
#include "core/region/shape.h"
#include "core/segment/guess.h"

typedef struct TimeTarget {
  OchView *view;
  OchTime time;
} TimeTarget;

static bool slot_is_earlier(const void *context, uint32_t slot) {
  const TimeTarget *target = context;
  return och_is_earlier(och_time_at(target->view, och_slot_rank(target->view, slot)), target->time);
}

/* The slots of a window, among some that are in order of time. */
static OchSlots search_window(OchView *view, OchSlots within, const OchWindow *window) {
  const OchTime ends[] = {window->from, window->to};
  OchGuess guesses[2];
  uint32_t slots[2];
  for (size_t i = 0; i < 2; i++) {
    guesses[i] = och_start_guess(och_key_beside(ends[i].floor, OCH_BEFORE_TIES),
                                 view->boxes->guides, within.first, within.end);
  }
  och_narrow_guesses(view, guesses, 2);
  for (size_t i = 0; i < 2; i++) {
    slots[i] = ends[i].floor == HUGE_VAL ? within.end : och_guessed_place(view, &guesses[i]);
    och_prefetch_slot(view, och_min(slots[i], within.end - 1));
  }
  for (size_t i = 0; i < 2; i++) {
    const TimeTarget target = {view, ends[i]};
    slots[i] = och_gallop(&target, slot_is_earlier, within.first, within.end, slots[i]);
  }
  return (OchSlots){slots[0], och_max(slots[0], slots[1])};
}

/* A window that leaves out no row gives way to the tree that is in order of place. */
bool och_view_narrow(OchView *view, const OchSelection *selection, uint32_t hint) {
  const OchWindow *window = selection->window;
  view->key = selection->key ? och_search_key(view, *selection->key, hint) : 0;
  if (view->key == OCH_NO_KEY) {
    return false;
  }
  const bool by_key = selection->key && och_has_order(view->layout, OCH_BY_KEY);
  const OchSlots all = by_key ? och_key_run(view, view->key) : view->slots;
  och_turn_to_order(view, by_key ? OCH_BY_KEY : OCH_BY_PLACE, all);
  if (window && all.first < all.end) {
    och_turn_to_order(view, by_key ? OCH_BY_KEY_AND_TIME : OCH_BY_TIME, all);
    view->slots = search_window(view, all, window);
    if (view->slots.first == all.first && view->slots.end == all.end) {
      och_turn_to_order(view, by_key ? OCH_BY_KEY : OCH_BY_PLACE, all);
    }
  }
  return view->slots.first < view->slots.end;
}

/* ---- Long windows in regions ---- */

static OchBox common_box(const OchBox *a, const OchBox *b) {
  return (OchBox){{fmax(a->min.x, b->min.x), fmax(a->min.y, b->min.y)},
                  {fmin(a->max.x, b->max.x), fmin(a->max.y, b->max.y)}};
}

/* Whether some leaves, taken at even steps, each span most of a box. */
static bool leaves_span_box(OchView *view, const OchBox *box) {
  enum { SAMPLES = 8 };
  const uint32_t step = och_slot_count(view) / SAMPLES;
  bool spans = true;
  for (uint32_t i = 0; i < SAMPLES && spans; i++) {
    const uint32_t leaf = (view->slots.first + i * step + step / 2) / OCH_BOX_LEAF;
    const OchBox own =
        och_child_box(och_node(view, (OchNodeName){0, leaf / OCH_FAN}), leaf % OCH_FAN);
    const OchBox common = common_box(&own, box);
    spans = common.max.x - common.min.x > (box->max.x - box->min.x) / 2 &&
            common.max.y - common.min.y > (box->max.y - box->min.y) / 2;
  }
  return spans;
}

void och_view_turn_for_hull(OchView *view, const OchSelection *selection) {
  /* A row of the window may stand for so many of the segment. A leaf costs more on the Earth. */
  enum { FEWEST_SLOTS = 4096, PLANAR_SHARE = 32, EARTH_SHARE = 128 };
  const OchLayout *layout = view->layout;
  const uint32_t slots = och_slot_count(view);
  OchBox box;
  if (view->order != OCH_BY_TIME || slots < FEWEST_SLOTS ||
      slots < layout->count / (layout->tags.is_on_earth ? EARTH_SHARE : PLANAR_SHARE) ||
      !selection->region || selection->region->kind == OCH_REGION_EVERYWHERE ||
      !och_region_box(selection->region, &box)) {
    return;
  }
  box = common_box(&box, &layout->box);
  if (leaves_span_box(view, &box)) {
    och_turn_to_order(view, OCH_BY_PLACE, (OchSlots){0, layout->count});
    view->window = selection->window;
  }
}
