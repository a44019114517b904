/* As in the plane, each round holds the cover's patches against the hull so far, and drops what is
 * inside it. But in the tree by place a node's stored hull is planar, so it only gives a start. Of
 * what sticks out:
 *
 *   a node gives its hull on the Earth if it has one, or else is opened in the next round;
 *   a leaf with a few such points gives them all;
 *   a leaf with many gives the furthest, and waits for the next round, which has a better hull. */
#include "core/box_tree/earth_sieve.h"

#include "core/box_tree/earth.h"
#include "core/earth/fence.h"

enum {
  EARTH_FEW_POINTS = 3,
  EARTH_ROUNDS_MAX = 3 /* for one leaf; in convex position no round hides anything */
};

typedef struct EarthSieve {
  OchView *view;
  OchCover *cover;
  OchFinds *finds;
  OchEarthHull *hull;
  OchFence fence;
} EarthSieve;

/* Moves the slots and the ranks that have been found into the hull. */
static void add_found_points(const EarthSieve *sieve) {
  OchView *view = sieve->view;
  OchRanks *slots = &sieve->cover->seeds;
  OchRanks *ranks = &sieve->finds->ranks;
  for (size_t i = 0; i < slots->count && och_ok(view->task); i++) {
    const uint32_t rank = och_slot_rank(view, slots->at[i]);
    if (och_is_taken(view, rank)) {
      och_prefetch_point(view, rank);
      OCH_PUSH(view->task, ranks, rank);
    }
  }
  for (size_t i = 0; i < ranks->count && och_ok(view->task); i++) {
    const OchPoint point = och_point_at(view, ranks->at[i]);
    och_earth_hull_add(view->task, sieve->hull, &point, 1);
  }
  slots->count = 0;
  och_finds_clear(sieve->finds);
}

/* ---- Leaves ---- */

/* While the hull has no area, a leaf gives its furthest points in four directions. */
static uint64_t outermost_points(const EarthSieve *sieve, const OchLeaf *leaf, uint64_t points) {
  static const OchPoint slopes[] = {{1, 1}, {1, -1}, {-1, 1}, {-1, -1}};
  uint64_t found = 0;
  for (size_t i = 0; i < OCH_LENGTH(slopes); i++) {
    OchGauge gauge;
    och_curve_gauge(0, slopes[i], (OchPoint){0, 0}, 0, &gauge);
    found |=
        UINT64_C(1) << och_lowest_reading(och_leaf_cells(sieve->view, leaf->index), &gauge, points);
  }
  return found;
}

/* Returns the points that must wait for the next round. */
static uint64_t sift_earth_leaf(const EarthSieve *sieve, const OchLeaf *leaf,
                                const OchBreaches *breaches, uint64_t points, bool may_wait) {
  uint64_t found = 0;
  uint64_t beyond = 0;
  if (!breaches->are_known) {
    beyond = points;
    found = may_wait && och_count_bits(points) > EARTH_FEW_POINTS
                ? outermost_points(sieve, leaf, points)
                : points;
  }
  for (size_t i = 0; i < breaches->count && beyond != points; i++) {
    const uint8_t *cells = och_leaf_cells(sieve->view, leaf->index);
    OchGauge gauge;
    och_relief_gauge(&breaches->at[i].relief, 0, &gauge);
    const uint64_t past_edge = points & ~beyond & ~och_cells_by_gauge(cells, &gauge).inside;
    beyond |= past_edge;
    found |= may_wait && och_count_bits(past_edge) > EARTH_FEW_POINTS
                 ? UINT64_C(1) << och_lowest_reading(cells, &gauge, past_edge)
                 : past_edge;
  }
  for (uint64_t rest = found; rest; rest &= rest - 1) {
    och_add_seed(sieve->cover, sieve->view, leaf->index * OCH_BOX_LEAF + och_lowest_bit(rest));
  }
  return beyond & ~found;
}

static void sift_earth_leaves(const EarthSieve *sieve, const OchPatch *patch,
                              const OchBreaches *of_patch) {
  OchView *view = sieve->view;
  OchCover *cover = sieve->cover;
  OchPatch rest = {
      .node = patch->node, .first_mask = (uint32_t)cover->masks.count, .rounds = patch->rounds + 1};
  OchChildren open = patch->whole | patch->partial | patch->undecided;
  OchLeaves leaves;
  och_load_leaves(view, patch->node, open, &leaves);
  for (uint32_t mask = patch->first_mask; open; open &= open - 1) {
    const uint32_t child = och_lowest_bit(open);
    const OchLeaf *leaf = &leaves.leaf[child];
    if (patch->partial >> child & 1) {
      leaves.points[child] = cover->masks.at[mask++];
    }
    OchBreaches breaches;
    och_narrow_breaches(&sieve->fence, of_patch, &leaf->box, &breaches);
    if (och_is_fenced_in(&breaches)) {
      continue;
    }
    och_decide_leaves(cover, view, patch->scope, patch->undecided & 1U << child, &leaves);
    const uint64_t points = sift_earth_leaf(sieve, leaf, &breaches, leaves.points[child],
                                            patch->rounds < EARTH_ROUNDS_MAX);
    if (points) {
      rest.box = rest.partial ? och_box_join(rest.box, leaf->box) : leaf->box;
      rest.partial |= 1U << child;
      OCH_PUSH(view->task, &cover->masks, points);
    }
  }
  if (rest.partial && och_ok(view->task)) {
    OCH_PUSH(view->task, &cover->patches, rest);
  }
}

/* ---- Nodes ---- */

static void sift_earth_nodes(const EarthSieve *sieve, const OchPatch *patch,
                             const OchBreaches *of_patch) {
  OchView *view = sieve->view;
  for (OchChildren open = patch->whole; open; open &= open - 1) {
    const uint32_t child = och_lowest_bit(open);
    const OchBox box = och_child_box(och_node(view, patch->node), child);
    const OchNodeName name = och_child_node(patch->node, child);
    OchBreaches breaches;
    och_narrow_breaches(&sieve->fence, of_patch, &box, &breaches);
    view->cells++;
    if (view->order == OCH_BY_PLACE && sieve->fence.edge_count == 0) {
      och_take_node_hull(view, name, sieve->finds);
    }
    if (!och_is_fenced_in(&breaches) &&
        (view->order == OCH_BY_PLACE || !och_take_node_hull(view, name, sieve->finds))) {
      OCH_PUSH(view->task, &sieve->cover->patches,
               (OchPatch){.box = box, .node = name, .whole = och_all_children(view, name)});
    }
  }
}

static void sift_earth_patch(const EarthSieve *sieve, OchPatch patch) {
  OchBreaches breaches;
  och_fence_breaches(&sieve->fence, &patch.box, &breaches);
  if (och_is_fenced_in(&breaches)) {
    return;
  }
  if (patch.node.level == 0) {
    sift_earth_leaves(sieve, &patch, &breaches);
  } else {
    sift_earth_nodes(sieve, &patch, &breaches);
  }
}

void och_earth_sieve(OchView *view, OchCover *cover, OchFinds *finds, OchEarthHull *hull) {
  OchTask *task = view->task;
  EarthSieve sieve = {.view = view, .cover = cover, .finds = finds, .hull = hull};
  och_finds_clear(finds);
  add_found_points(&sieve);
  for (size_t next = 0; next < cover->patches.count && och_ok(task); add_found_points(&sieve)) {
    och_earth_hull_reduce(task, hull);
    if (hull->is_globe) {
      break;
    }
    och_fence_set(task, &sieve.fence, hull);
    for (const size_t end = cover->patches.count; next < end && och_tick(task, OCH_BOX_LEAF);
         next++) {
      sift_earth_patch(&sieve, cover->patches.at[next]);
    }
  }
  och_free(sieve.fence.chords.at);
}
