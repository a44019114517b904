/* The hull of the seeds is nearly the whole hull. Each round holds the cover's patches against the
 * hull so far, and drops the children and the points that are inside it. Of what sticks out:
 *
 *   a node gives its stored hull;
 *   a leaf with a few such points gives them all;
 *   a leaf with many gives the furthest, and waits for the next round, which has a better hull.
 *
 * The hull so far is made of live points of the cover, so nothing that it hides is a vertex. */
#include "core/box_tree/sieve.h"

#include "core/plane/hull.h"

enum {
  FEW_POINTS = 8,
  ROUNDS_MAX = 2 /* for one leaf; in convex position no round hides anything */
};

typedef struct Sieve {
  OchView *view;
  OchCover *cover;
  OchFinds *finds;
  OchOutline *outline;
  bool has_area; /* the hull so far has, so it can hide things */
  OchPoint centre;
} Sieve;

/* ---- The hull so far ---- */

/* Turns the slots that have been found into the ranks of live points. */
static void rank_slots(const Sieve *sieve) {
  OchView *view = sieve->view;
  OchRanks *slots = &sieve->cover->seeds;
  OchRanks *ranks = &sieve->finds->ranks;
  if (OCH_RESERVE(view->task, ranks, slots->count)) {
    for (size_t i = 0; i < slots->count; i++) {
      const uint32_t rank = och_slot_rank(view, slots->at[i]);
      och_prefetch_point(view, rank);
      ranks->at[ranks->count] = rank;
      ranks->count += och_is_taken(view, rank);
    }
  }
  slots->count = 0;
}

/* Makes each new point a candidate for its own side of the chord from the leftmost point to the
 * rightmost. Those two belong to both sides. */
static void offer_finds(const Sieve *sieve) {
  OchView *view = sieve->view;
  OchRanks *ranks = &sieve->finds->ranks;
  OchRanks *lower = &sieve->outline->halves[0].found;
  OchRanks *upper = &sieve->outline->halves[1].found;
  rank_slots(sieve);
  if (ranks->count == 0 || !OCH_RESERVE(view->task, lower, ranks->count + 2) ||
      !OCH_RESERVE(view->task, upper, ranks->count + 2)) {
    return;
  }
  uint32_t first = lower->count > 0 ? lower->at[0] : ranks->at[0];
  uint32_t last = lower->count > 0 ? lower->at[lower->count - 1] : first;
  for (size_t i = 0; i < ranks->count; i++) {
    first = och_min(first, ranks->at[i]);
    last = och_max(last, ranks->at[i]);
  }
  const OchPoint left = och_point_at(view, first);
  const OchPoint right = och_point_at(view, last);
  lower->at[lower->count++] = upper->at[upper->count++] = first;
  for (size_t i = 0; i < ranks->count; i++) {
    const int sign = och_orient(left, right, och_point_at(view, ranks->at[i]));
    lower->at[lower->count] = upper->at[upper->count] = ranks->at[i];
    lower->count += sign < 0;
    upper->count += sign > 0;
  }
  lower->at[lower->count++] = upper->at[upper->count++] = last;
  och_tick(view->task, ranks->count);
  ranks->count = 0;
}

static void update_hull(Sieve *sieve) {
  const OchPoints *lower = &sieve->outline->halves[0].points;
  const OchPoints *upper = &sieve->outline->halves[1].points;
  offer_finds(sieve);
  och_reduce_candidates(sieve->outline, OCH_LOWER);
  och_reduce_candidates(sieve->outline, OCH_UPPER);
  sieve->has_area = och_chains_have_area(lower->count, upper->count);
  if (lower->count > 0) {
    const OchBox chord = och_box_of(lower->at[0], lower->at[lower->count - 1]);
    sieve->centre = och_box_centre(&chord);
  }
}

/* Adds the edges of one side that bound the hull within a box. The first and the last edge bound it
 * beyond its ends too. */
static void add_hull_walls(const Sieve *sieve, OchSide side, const OchBox *box) {
  const OchPoints *chain = &sieve->outline->halves[och_side_index(side)].points;
  const OchPoint *first = chain->at;
  const OchPoint *last = chain->at + chain->count - 1;
  const double top = side == OCH_UPPER ? box->max.y : -box->min.y;
  if (first->x <= box->min.x && box->max.x <= last->x && top <= (int)side * first->y &&
      top <= (int)side * last->y) {
    return;
  }
  const OchPoint *left = first;
  for (size_t count = chain->count - 1; count > 1; count -= count / 2) {
    left += left[count / 2].x < box->min.x ? count / 2 : 0;
  }
  do {
    const bool clears = top <= (int)side * left[0].y && top <= (int)side * left[1].y;
    if (!clears || left == first || left + 1 == last) {
      OCH_PUSH(sieve->view->task, &sieve->cover->walls, och_wall_of(left, side));
    }
    left++;
  } while (left < last && left->x <= box->max.x);
}

/* ---- Leaves ---- */

/* Takes some points that may be beyond the hull, or only the furthest by a gauge. Returns the rest.
 */
static uint64_t take_some(const Sieve *sieve, const OchLeaves *leaves, uint32_t child,
                          uint64_t points, uint32_t rounds) {
  OchView *view = sieve->view;
  const uint32_t leaf = leaves->leaf[child].index;
  uint64_t taken = points;
  if (rounds < ROUNDS_MAX && och_count_bits(points) > FEW_POINTS) {
    taken = UINT64_C(1) << och_lowest_reading(och_leaf_cells(view, leaf), &leaves->gauge[child],
                                              points);
  }
  for (uint64_t rest = taken; rest; rest &= rest - 1) {
    och_add_seed(sieve->cover, view, leaf * OCH_BOX_LEAF + och_lowest_bit(rest));
  }
  return points ^ taken;
}

/* Takes out of the leaves their points that may be beyond a wall. Those that must wait for the next
 * round go to `waiting`. */
static void sift_by_wall(const Sieve *sieve, const OchWall *wall, OchChildren children,
                         OchLeaves *leaves, uint32_t rounds, uint64_t *waiting) {
  uint64_t beyond[OCH_FAN];
  OchChildren found = 0;
  och_gauge_by_line(leaves, children, *wall->from, *wall->to);
  for (; children; children &= children - 1) {
    const uint32_t child = och_lowest_bit(children);
    beyond[child] = leaves->points[child] & ~och_leaf_sides(sieve->view, leaves, child).inside;
    found |= (OchChildren)(beyond[child] != 0) << child;
  }
  for (; found; found &= found - 1) {
    const uint32_t child = och_lowest_bit(found);
    leaves->points[child] ^= beyond[child];
    waiting[child] |= take_some(sieve, leaves, child, beyond[child], rounds);
  }
}

static void queue_leaves(const Sieve *sieve, const OchPatch *patch, OchChildren children,
                         const OchLeaves *leaves, const uint64_t *waiting) {
  OchTask *task = sieve->view->task;
  OchCover *cover = sieve->cover;
  OchPatch rest = {
      .node = patch->node, .first_mask = (uint32_t)cover->masks.count, .rounds = patch->rounds + 1};
  for (; children; children &= children - 1) {
    const uint32_t child = och_lowest_bit(children);
    if (waiting[child]) {
      const OchBox box = leaves->leaf[child].box;
      rest.box = rest.partial ? och_box_join(rest.box, box) : box;
      rest.partial |= 1U << child;
      OCH_PUSH(task, &cover->masks, waiting[child]);
    }
  }
  if (rest.partial && och_ok(task)) {
    OCH_PUSH(task, &cover->patches, rest);
  }
}

/* `sides` and `scope` place the patch's leaves against the hull. */
static void sift_leaves(const Sieve *sieve, const OchPatch *patch, OchBoxSides sides,
                        OchScope scope) {
  OchCover *cover = sieve->cover;
  const OchChildren open = (patch->whole | patch->partial | patch->undecided) & ~sides.inside;
  uint64_t waiting[OCH_FAN] = {0};
  OchLeaves leaves;
  och_load_leaves(sieve->view, patch->node, open, &leaves);
  och_decide_leaves(cover, sieve->view, patch->scope, open & patch->undecided, &leaves);
  uint32_t mask = patch->first_mask;
  for (OchChildren rest = patch->partial; rest; rest &= rest - 1) {
    leaves.points[och_lowest_bit(rest)] = cover->masks.at[mask++];
  }
  for (size_t i = scope.first; i < scope.end; i++) {
    const OchWall *wall = &cover->walls.at[i];
    sift_by_wall(sieve, wall, wall->children & ~sides.outside, &leaves, patch->rounds, waiting);
  }
  och_gauge_by_disc(&leaves, sides.outside, &(OchDisc){sieve->centre, 0});
  for (OchChildren rest = sides.outside; rest; rest &= rest - 1) {
    const uint32_t child = och_lowest_bit(rest);
    waiting[child] = take_some(sieve, &leaves, child, leaves.points[child], patch->rounds);
  }
  queue_leaves(sieve, patch, open, &leaves, waiting);
}

/* ---- Nodes ---- */

/* If a node has no stored hull, or tombstones spoil it, its children wait for the next round. */
static void take_node(const Sieve *sieve, OchNodeName name, OchBox box) {
  if (!och_take_node_hull(sieve->view, name, sieve->finds)) {
    OCH_PUSH(sieve->view->task, &sieve->cover->patches,
             (OchPatch){.box = box, .node = name, .whole = och_all_children(sieve->view, name)});
  }
}

static void sift_patch(const Sieve *sieve, OchPatch patch) {
  OchView *view = sieve->view;
  OchWalls *walls = &sieve->cover->walls;
  const OchChildren children = patch.whole | patch.partial | patch.undecided;
  OchBoxSides sides = {0, children};
  OchScope scope = {0, 0, 1};
  if (sieve->has_area) {
    walls->count = 0;
    add_hull_walls(sieve, OCH_LOWER, &patch.box);
    add_hull_walls(sieve, OCH_UPPER, &patch.box);
    scope.end = walls->count;
    sides = och_walls_class(view->task, walls, scope, och_node(view, patch.node), children);
    scope = (OchScope){scope.end, walls->count, 0};
  }
  view->cells++;
  if (patch.node.level == 0) {
    sift_leaves(sieve, &patch, sides, scope);
    return;
  }
  for (OchChildren open = children & ~sides.inside; open; open &= open - 1) {
    const uint32_t child = och_lowest_bit(open);
    take_node(sieve, och_child_node(patch.node, child),
              och_child_box(och_node(view, patch.node), child));
  }
}

void och_sieve(OchCover *cover, OchFinds *finds, OchOutline *outline) {
  OchView *view = outline->view;
  Sieve sieve = {view, cover, finds, outline, false, och_box_centre(&view->layout->box)};
  size_t next = 0;
  och_finds_clear(finds);
  if (cover->patches.count == 1 &&
      cover->patches.at[0].whole == och_all_children(view, cover->patches.at[0].node)) {
    take_node(&sieve, cover->patches.at[0].node, cover->patches.at[0].box);
    next++;
  }
  while (next < cover->patches.count && och_ok(view->task)) {
    update_hull(&sieve);
    for (const size_t end = cover->patches.count; next < end && och_tick(view->task, OCH_BOX_LEAF);
         next++) {
      sift_patch(&sieve, cover->patches.at[next]);
    }
  }
  offer_finds(&sieve);
  och_offer_chains(finds, outline);
}
