/* The points are kept in two orders, by rank and by y. A part of the tree has the same range of
 * slots in both. Splitting it takes the first so many of one order, and divides the other to match
 * without disturbing it, so no input makes a build slower than O(n log n). */
#include "core/box_tree/build.h"

#include "core/box_tree/draft.h"
#include "core/hull/chain_writer.h"
#include "core/plane/hull.h"
#include "core/segment/view.h"

typedef enum Axis { AXIS_X, AXIS_Y } Axis;

/* A point's places in the two orders. The first is its rank. */
typedef struct Places {
  uint32_t along[2];
} Places;

typedef struct BoxBuild {
  OchTask *task;
  const OchPoint *points;
  uint32_t count;
  Places *order[2];
  Places *spare;
  OchChainWriter chains;
  OchRanks hull; /* working space */
  OchDraft draft;
} BoxBuild;

/* ---- Splitting ---- */

static OchBox box_of_part(const BoxBuild *build, uint32_t first, uint32_t end) {
  const OchPoint *points = build->points;
  return (OchBox){{points[build->order[AXIS_X][first].along[AXIS_X]].x,
                   points[build->order[AXIS_Y][first].along[AXIS_X]].y},
                  {points[build->order[AXIS_X][end - 1].along[AXIS_X]].x,
                   points[build->order[AXIS_Y][end - 1].along[AXIS_X]].y}};
}

/* The longer side, for square boxes. But x and y may be in different units, so neither axis may get
 * more than a few splits ahead. `lead` is by how many x is. */
static Axis axis_to_split(OchBox box, int lead) {
  enum { LEAD_MAX = 4 };
  const double width = box.max.x / 2 - box.min.x / 2;
  const double height = box.max.y / 2 - box.min.y / 2;
  if (width > 0 && height > 0 && (lead >= LEAD_MAX || lead <= -LEAD_MAX)) {
    return lead > 0 ? AXIS_Y : AXIS_X;
  }
  return width >= height ? AXIS_X : AXIS_Y;
}

static void split_part_at(BoxBuild *build, Axis axis, uint32_t first, uint32_t middle,
                          uint32_t end) {
  const uint32_t pivot = build->order[axis][middle].along[axis];
  Places *other = build->order[!axis];
  Places *spare = build->spare;
  size_t low = first;
  size_t high = 0;
  for (size_t i = first; i < end; i++) {
    const Places places = other[i];
    const bool is_low = places.along[axis] < pivot;
    other[low] = spare[high] = places;
    low += is_low;
    high += !is_low;
  }
  OCH_ASSERT(low == middle);
  memcpy(other + middle, spare, high * sizeof *spare);
}

/* ---- Hulls ---- */

/* Appends the staircase from one end of a part: the points further out than all before them. */
static void append_staircase(BoxBuild *build, OchSide side, const Places *start, ptrdiff_t step,
                             uint32_t count) {
  const uint32_t flip = side == OCH_UPPER ? 0 : UINT32_MAX;
  int64_t best = -1;
  for (ptrdiff_t i = 0; i < (ptrdiff_t)count; i++) {
    const Places places = start[i * step];
    if ((places.along[AXIS_Y] ^ flip) > best) {
      best = places.along[AXIS_Y] ^ flip;
      OCH_PUSH(build->task, &build->hull, places.along[AXIS_X]);
    }
  }
}

/* Writes one side of the hull of a part that has not been split yet, and returns its root. */
static uint32_t write_side(BoxBuild *build, OchSide side, uint32_t first, uint32_t end) {
  const OchPoint *points = build->points;
  OchRanks *hull = &build->hull;
  hull->count = 0;
  append_staircase(build, side, build->order[AXIS_X] + first, 1, end - first);
  const size_t rising = hull->count;
  append_staircase(build, side, build->order[AXIS_X] + end - 1, -1, end - first);
  if (!och_tick(build->task, end - first) || hull->count == 0) {
    return 0;
  }
  uint32_t *ranks = hull->at;
  for (size_t i = rising, j = hull->count - 1; i < j; i++, j--) {
    const uint32_t rank = ranks[i];
    ranks[i] = ranks[j];
    ranks[j] = rank;
  }
  uint32_t kept = 0;
  for (size_t i = 0; i < hull->count; i++) {
    const OchPoint point = points[ranks[i]];
    while (kept > 1 &&
           !och_is_corner(side, points[ranks[kept - 2]], points[ranks[kept - 1]], point)) {
      kept--;
    }
    if (kept == 0 || !och_same_point(points[ranks[kept - 1]], point)) {
      ranks[kept++] = ranks[i];
    }
  }
  return och_write_chain(&build->chains, ranks, kept).node;
}

/* ---- The tree ---- */

static void build_node(BoxBuild *build, uint32_t level, uint32_t first, uint32_t end, int lead);

/* Halves a part of a node until its parts are the node's children. */
static void build_children(BoxBuild *build, uint32_t level, uint32_t first, uint32_t end,
                           int lead) {
  const uint32_t bits = och_child_bits(level);
  const uint32_t children = och_children_at(end - first, level);
  const OchBox box = box_of_part(build, first, end);
  if (children == 1) {
    build->draft.boxes[level][first >> bits] = box;
    if (level > 0) {
      build_node(build, level - 1, first, end, lead);
    }
  } else if (och_tick(build->task, end - first)) {
    const Axis axis = axis_to_split(box, lead);
    const uint32_t middle = first + ((children + 1) / 2 << bits);
    split_part_at(build, axis, first, middle, end);
    lead += axis == AXIS_X ? 1 : -1;
    build_children(build, level, first, middle, lead);
    build_children(build, level, middle, end, lead);
  }
}

static void build_node(BoxBuild *build, uint32_t level, uint32_t first, uint32_t end, int lead) {
  uint32_t *roots = build->draft.hulls[level] + (size_t)2 * (first >> och_child_bits(level + 1));
  for (unsigned side = 0; side < 2; side++) {
    roots[side] = write_side(build, och_side_at(side), first, end);
  }
  build_children(build, level, first, end, lead);
}

/* The two orders take the place of the spare items, and the spare places that of the items. */
static void order_places(BoxBuild *build, OchBuild *segment) {
  _Static_assert(sizeof(OchKeyed) >= 2 * sizeof(Places), "two orders fit one array of items");
  OchKeyed *items = segment->items;
  for (uint32_t rank = 0; rank < build->count; rank++) {
    items[rank] = (OchKeyed){och_double_key(build->points[rank].y), rank};
  }
  och_sort_keys(build->task, items, segment->spare, build->count);
  build->order[AXIS_X] = (Places *)segment->spare;
  build->order[AXIS_Y] = build->order[AXIS_X] + build->count;
  build->spare = (Places *)items;
  for (uint32_t i = 0; i < build->count && och_ok(build->task); i++) {
    const Places places = {{items[i].index, i}};
    build->order[AXIS_X][items[i].index] = build->order[AXIS_Y][i] = places;
  }
}

static void list_slot_ranks(const BoxBuild *build, uint32_t *ranks) {
  for (uint32_t slot = 0; slot < build->count && och_ok(build->task); slot++) {
    ranks[slot] = build->order[AXIS_X][slot].along[AXIS_X];
  }
}

void och_write_box_tree(OchBuild *segment) {
  const uint32_t count = segment->layout.count;
  BoxBuild build = {.task = segment->task, .points = segment->points.at, .count = count};
  build.draft = och_draft_start(segment, OCH_BY_PLACE);
  build.chains = (OchChainWriter){&segment->writer, build.points, segment->layout.boxes->hulls};
  if (och_ok(build.task)) {
    order_places(&build, segment);
  }
  if (och_ok(build.task)) {
    build_node(&build, segment->layout.box_root_level, 0, count, 0);
  }
  uint32_t *ranks = (uint32_t *)segment->items;
  list_slot_ranks(&build, ranks);
  och_draft_finish(segment, OCH_BY_PLACE, &build.draft, ranks);
  och_free(build.hull.at);
}

/* ---- The order by key ---- */

/* A key's run may start and end within a leaf. It is split where the largest node ends. */
static void split_run(BoxBuild *build, uint32_t first, uint32_t end, int lead) {
  const uint32_t bits = och_highest_bit((first ^ (end - 1)) | 1);
  if (bits >= OCH_BOX_LEAF_BITS && och_tick(build->task, end - first)) {
    const Axis axis = axis_to_split(box_of_part(build, first, end), lead);
    const uint32_t middle = (end - 1) >> bits << bits;
    split_part_at(build, axis, first, middle, end);
    lead += axis == AXIS_X ? 1 : -1;
    split_run(build, first, middle, lead);
    split_run(build, middle, end, lead);
  }
}

void och_order_by_key_and_place(OchBuild *segment, uint32_t *ranks) {
  const uint32_t key_count = segment->layout.tags.key_count;
  const uint32_t count = segment->layout.count;
  BoxBuild build = {.task = segment->task, .points = segment->points.at, .count = count};
  order_places(&build, segment);
  for (size_t axis = 0; axis < 2 && och_tick(build.task, count); axis++) {
    uint32_t *next = memcpy(ranks, segment->run_starts, key_count * sizeof *next);
    for (const Places *at = build.order[axis]; at < build.order[axis] + count; at++) {
      build.spare[next[segment->tags[at->along[AXIS_X]].key]++] = *at;
    }
    memcpy(build.order[axis], build.spare, count * sizeof *build.spare);
  }
  for (uint32_t key = 0; key < key_count && och_ok(build.task); key++) {
    split_run(&build, segment->run_starts[key], segment->run_starts[key + 1], 0);
  }
  list_slot_ranks(&build, ranks);
}
