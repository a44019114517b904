#include "core/box_tree/verify.h"

#include "core/box_tree/leaf.h"
#include "core/box_tree/ordered.h"
#include "core/hull/verify.h"
#include "core/plane/hull.h"
#include "core/segment/tags.h"

typedef struct BoxCheck {
  OchView *view;
  const OchPoint *points;
  uint32_t *slots;                     /* by rank, each plus 1, or 0 if it has not been met */
  OchTime time;                        /* of the slot before */
  OchPoints hulls[OCH_BOX_LEVELS_MAX]; /* for the node in hand at each level */
  OchPoints side;
} BoxCheck;

/* What the points under a child take up. */
typedef struct Extent {
  OchBox box;
  uint32_t least_rank;
  uint32_t greatest_rank;
  bool is_globe; /* their hull */
} Extent;

static void require_of_boxes(const BoxCheck *check, bool holds, const char *fault) {
  if (!holds) {
    och_fail(check->view->task, OCH_CORRUPT, "its box tree %s", fault);
  }
}

static Extent join_extents(Extent a, Extent b) {
  return (Extent){och_box_join(a.box, b.box), och_min(a.least_rank, b.least_rank),
                  och_max(a.greatest_rank, b.greatest_rank), a.is_globe || b.is_globe};
}

/* In a tree by key or time, a row is in its key's run and is no earlier than the one before. */
static void check_slot_order(BoxCheck *check, uint32_t slot, uint32_t rank) {
  OchView *view = check->view;
  const OchSlots run =
      view->order & OCH_BY_KEY ? och_key_run(view, och_key_of_rank(view, rank)) : view->slots;
  require_of_boxes(check, slot >= run.first && slot < run.end, "has a row under the wrong key");
  if (view->order & OCH_BY_TIME) {
    const OchTime time = och_time_at(view, rank);
    require_of_boxes(check, slot == run.first || !och_is_earlier(time, check->time),
                     "is out of order in time");
    require_of_boxes(check,
                     slot % OCH_GUIDE_STEP != 0 ||
                         och_load_f64(och_record(view, view->boxes->guides, 8,
                                                 slot / OCH_GUIDE_STEP)) == time.floor,
                     "has a wrong guide to its times");
    check->time = time;
  }
}

/* Appends the leaf's points to the hull of level 0. */
static Extent check_leaf(BoxCheck *check, uint32_t leaf, const OchBox *box) {
  OchView *view = check->view;
  const OchLayout *layout = view->layout;
  Extent extent = {0};
  for (uint32_t place = 0; place < och_count_bits(och_all_points(view, leaf)); place++) {
    const uint32_t slot = leaf * OCH_BOX_LEAF + place;
    const uint32_t rank = (uint32_t)och_packed(view, view->boxes->ranks, layout->rank_bits, slot);
    require_of_boxes(check, rank < layout->count && check->slots[rank] == 0,
                     "does not hold each point once");
    if (!och_tick(view->task, 1)) {
      break;
    }
    check->slots[rank] = slot + 1;
    check_slot_order(check, slot, rank);
    const OchPoint point = check->points[rank];
    const uint8_t *cell = och_leaf_cells(view, leaf) + (size_t)2 * place;
    require_of_boxes(check,
                     (int16_t)och_load_u16(cell) ==
                             och_grid_cell(point.x, box->min.x, box->max.x) &&
                         (int16_t)och_load_u16(cell + OCH_LEAF_ROWS) ==
                             och_grid_cell(point.y, box->min.y, box->max.y),
                     "has a point in the wrong cell");
    const Extent own = {{point, point}, rank, rank, false};
    extent = place > 0 ? join_extents(extent, own) : own;
    OCH_PUSH(view->task, &check->hulls[0], point);
  }
  return extent;
}

/* A canonical hull runs along its lower side to its rightmost vertex, and back along the upper. */
static void check_node_hull(BoxCheck *check, OchNodeName name) {
  OchView *view = check->view;
  const OchPoints *hull = &check->hulls[name.level];
  size_t rightmost = 0;
  while (rightmost + 1 < hull->count && och_left_of(hull->at[rightmost], hull->at[rightmost + 1])) {
    rightmost++;
  }
  check->side.count = 0;
  OCH_PUSH(view->task, &check->side, hull->at[0]);
  for (size_t i = hull->count - 1; i >= rightmost && i > 0; i--) {
    OCH_PUSH(view->task, &check->side, hull->at[i]);
  }
  const uint32_t section = view->boxes->hulls;
  if (och_ok(view->task) &&
      och_chain_verify(view, section, och_hull_root(och_node(view, name), OCH_LOWER), hull->at,
                       rightmost + 1)) {
    och_chain_verify(view, section, och_hull_root(och_node(view, name), OCH_UPPER), check->side.at,
                     check->side.count);
  }
}

/* The node's rows are the last that have been met. */
static void check_listed_hull(BoxCheck *check, OchNodeName name, bool is_globe) {
  OchView *view = check->view;
  const OchPoints *hull = &check->hulls[name.level];
  const uint32_t first = och_first_slot(name, 0);
  const uint32_t rows = och_min(och_first_slot(name, OCH_FAN), view->layout->count) - first;
  const OchSlots list = och_listed_hull(view, name);
  const size_t count = !is_globe && och_node_lists_hull(rows, hull->count) ? hull->count : 0;
  bool is_right = list.end - list.first == count;
  for (uint32_t i = 0; is_right && i < count; i++) {
    const uint32_t rank = och_listed_rank(view, list.first + i);
    is_right = check->slots[rank] > first && och_same_point(check->points[rank], hull->at[i]);
  }
  require_of_boxes(check, is_right, "lists a wrong hull");
}

/* Leaves the node's hull in check->hulls. */
static Extent check_box_node(BoxCheck *check, OchNodeName name) {
  OchView *view = check->view;
  OchPoints *hull = &check->hulls[name.level];
  Extent extents[OCH_FAN];
  Extent whole = {0};
  hull->count = 0;
  const uint32_t children = och_count_bits(och_all_children(view, name));
  for (uint32_t child = 0; child < children && och_ok(view->task); child++) {
    const OchBox box = och_child_box(och_node(view, name), child);
    const Extent extent = extents[child] =
        name.level == 0 ? check_leaf(check, och_child_index(name, child), &box)
                        : check_box_node(check, och_child_node(name, child));
    require_of_boxes(
        check, och_same_point(box.min, extent.box.min) && och_same_point(box.max, extent.box.max),
        "has a wrong box");
    for (const Extent *earlier = extents; earlier < extents + child; earlier++) {
      require_of_boxes(check,
                       view->order != OCH_BY_PLACE || earlier->greatest_rank < extent.least_rank ||
                           earlier->box.max.y <= extent.box.min.y,
                       "is out of order");
    }
    for (size_t i = 0; name.level > 0 && i < check->hulls[name.level - 1].count; i++) {
      OCH_PUSH(view->task, hull, check->hulls[name.level - 1].at[i]);
    }
    whole = child > 0 ? join_extents(whole, extent) : extent;
  }
  if (och_ok(view->task) && view->order == OCH_BY_PLACE) {
    och_hull_reduce(view->task, hull);
    check_node_hull(check, name);
  } else if (och_ok(view->task)) {
    whole.is_globe |= !och_reduce_node_points(view->task, view->layout, hull);
    check_listed_hull(check, name, whole.is_globe);
  }
  return whole;
}

bool och_box_verify(OchView *view, const OchPoints *points) {
  BoxCheck check = {.view = view, .points = points->at};
  for (OchOrder order = 0; order < OCH_ORDERS && points->count > 0 && och_ok(view->task); order++) {
    if (och_has_order(view->layout, order)) {
      och_turn_to_order(view, order, view->slots);
      check.slots = och_alloc_zeroed(view->task, points->count, sizeof *check.slots);
      if (check.slots) {
        check_box_node(&check, och_root_node(view));
      }
      och_free(check.slots);
    }
  }
  for (size_t level = 0; level < OCH_BOX_LEVELS_MAX; level++) {
    och_free(check.hulls[level].at);
  }
  och_free(check.side.at);
  return och_ok(view->task);
}
