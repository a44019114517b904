#include "core/box_tree/verify.h"

#include "core/box_tree/leaf.h"
#include "core/hull/verify.h"
#include "core/plane/hull.h"

typedef struct BoxCheck {
  OchView *view;
  const OchPoint *points;
  OchBitset *seen;                     /* ranks */
  OchPoints hulls[OCH_BOX_LEVELS_MAX]; /* for the node in hand at each level */
  OchPoints side;
} BoxCheck;

/* What the points under a child take up. */
typedef struct Extent {
  OchBox box;
  uint32_t least_rank;
  uint32_t greatest_rank;
} Extent;

static void require_of_boxes(const BoxCheck *check, bool holds, const char *fault) {
  if (!holds) {
    och_fail(check->view->task, OCH_CORRUPT, "its box tree %s", fault);
  }
}

static Extent join_extents(Extent a, Extent b) {
  return (Extent){och_box_join(a.box, b.box), och_min(a.least_rank, b.least_rank),
                  och_max(a.greatest_rank, b.greatest_rank)};
}

/* Appends the leaf's points to the hull of level 0. */
static Extent check_leaf(BoxCheck *check, uint32_t leaf, const OchBox *box) {
  OchView *view = check->view;
  const OchLayout *layout = view->layout;
  Extent extent = {0};
  for (uint32_t place = 0; place < och_count_bits(och_all_points(view, leaf)); place++) {
    const uint32_t rank = (uint32_t)och_packed(view, layout->boxes.ranks, layout->rank_bits,
                                               leaf * OCH_BOX_LEAF + place);
    require_of_boxes(check, rank < layout->count && !och_bitset_has(check->seen, rank),
                     "does not hold each point once");
    if (!och_tick(view->task, 1)) {
      break;
    }
    och_bitset_add(check->seen, rank);
    const OchPoint point = check->points[rank];
    const uint8_t *cell = och_leaf_cells(view, leaf) + (size_t)2 * place;
    require_of_boxes(check,
                     (int16_t)och_load_u16(cell) ==
                             och_grid_cell(point.x, box->min.x, box->max.x) &&
                         (int16_t)och_load_u16(cell + OCH_LEAF_ROWS) ==
                             och_grid_cell(point.y, box->min.y, box->max.y),
                     "has a point in the wrong cell");
    const Extent own = {{point, point}, rank, rank};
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
  const uint32_t section = view->layout->boxes.hulls;
  if (och_ok(view->task) &&
      och_chain_verify(view, section, och_hull_root(och_node(view, name), OCH_LOWER), hull->at,
                       rightmost + 1)) {
    och_chain_verify(view, section, och_hull_root(och_node(view, name), OCH_UPPER), check->side.at,
                     check->side.count);
  }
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
                       earlier->greatest_rank < extent.least_rank ||
                           earlier->box.max.y <= extent.box.min.y,
                       "is out of order");
    }
    for (size_t i = 0; name.level > 0 && i < check->hulls[name.level - 1].count; i++) {
      OCH_PUSH(view->task, hull, check->hulls[name.level - 1].at[i]);
    }
    whole = child > 0 ? join_extents(whole, extent) : extent;
  }
  if (och_ok(view->task)) {
    och_hull_reduce(view->task, hull);
    check_node_hull(check, name);
  }
  return whole;
}

bool och_box_verify(OchView *view, const OchPoints *points) {
  if (!view->layout->has_boxes || points->count == 0) {
    return och_ok(view->task);
  }
  BoxCheck check = {
      .view = view, .points = points->at, .seen = och_bitset_new(view->task, view->layout->count)};
  if (check.seen) {
    check_box_node(&check, och_root_node(view));
  }
  for (size_t level = 0; level < OCH_BOX_LEVELS_MAX; level++) {
    och_free(check.hulls[level].at);
  }
  och_free(check.side.at);
  och_free(check.seen);
  return och_ok(view->task);
}
