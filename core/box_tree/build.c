/* The points are kept in two orders, by rank and by y. A part of the tree has the same range of
 * slots in both. Splitting it takes the first so many of one order, and divides the other to match
 * without disturbing it, so no input makes a build slower than O(n log n). */
#include "core/box_tree/build.h"

#include "core/box_tree/leaf.h"
#include "core/hull/chain_writer.h"
#include "core/plane/hull.h"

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
  OchRanks hull;                       /* working space */
  OchBox *boxes[OCH_BOX_LEVELS_MAX];   /* of the children of each level's nodes */
  uint32_t *roots[OCH_BOX_LEVELS_MAX]; /* two for each node */
} BoxBuild;

static uint32_t children_at(uint32_t count, uint32_t level) {
  return och_divide_up(count, UINT32_C(1) << och_child_bits(level));
}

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
  const uint32_t children = children_at(end - first, level);
  const OchBox box = box_of_part(build, first, end);
  if (children == 1) {
    build->boxes[level][first >> bits] = box;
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
  uint32_t *roots = build->roots[level] + (size_t)2 * (first >> och_child_bits(level + 1));
  for (unsigned side = 0; side < 2; side++) {
    roots[side] = write_side(build, och_side_at(side), first, end);
  }
  build_children(build, level, first, end, lead);
}

/* ---- Writing ---- */

static void write_leaves(const BoxBuild *build, OchWriter *writer) {
  enum { LOOK_AHEAD = 16 };
  const Places *order = build->order[AXIS_X];
  for (uint32_t first = 0; first < build->count && och_ok(build->task); first += OCH_BOX_LEAF) {
    const OchBox box = build->boxes[0][first / OCH_BOX_LEAF];
    uint8_t *at = och_writer_room(writer, OCH_BOX_LEAF_BYTES);
    for (uint32_t slot = first; slot < och_min(first + OCH_BOX_LEAF, build->count);
         slot++, at += 2) {
      OCH_PREFETCH(
          &build->points[order[och_min(slot + LOOK_AHEAD, build->count - 1)].along[AXIS_X]]);
      const OchPoint point = build->points[order[slot].along[AXIS_X]];
      och_store_u16(at, (uint16_t)och_grid_cell(point.x, box.min.x, box.max.x));
      och_store_u16(at + OCH_LEAF_ROWS, (uint16_t)och_grid_cell(point.y, box.min.y, box.max.y));
    }
  }
  och_writer_flush(writer);
}

static void write_slot_ranks(const BoxBuild *build, OchWriter *writer, uint32_t bits) {
  OchPacker packer = och_packer(writer, bits);
  for (uint32_t slot = 0; slot < build->count; slot++) {
    och_pack(&packer, build->order[AXIS_X][slot].along[AXIS_X]);
  }
  och_writer_flush(writer);
}

static void write_box_nodes(const BoxBuild *build, OchWriter *writer, uint32_t level) {
  const uint32_t children = children_at(build->count, level);
  for (uint32_t first = 0; first < children; first += OCH_FAN) {
    uint8_t *node = och_writer_room(writer, OCH_BOX_NODE_BYTES);
    for (size_t child = 0; child < och_min(children - first, OCH_FAN); child++) {
      const OchBox box = build->boxes[level][first + child];
      och_store_f64(node + OCH_MIN_X + 8 * child, box.min.x);
      och_store_f64(node + OCH_MIN_Y + 8 * child, box.min.y);
      och_store_f64(node + OCH_MAX_X + 8 * child, box.max.x);
      och_store_f64(node + OCH_MAX_Y + 8 * child, box.max.y);
    }
    const uint32_t *roots = build->roots[level] + (size_t)2 * (first / OCH_FAN);
    och_store_u32(node + OCH_HULL_ROOTS, roots[0]);
    och_store_u32(node + OCH_HULL_ROOTS + 4, roots[1]);
  }
  och_writer_flush(writer);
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

void och_write_box_tree(OchBuild *segment) {
  OchWriter *writer = &segment->writer;
  OchBoxSections *sections = &segment->layout.boxes;
  const uint32_t count = segment->layout.count;
  const uint32_t top = sections->root_level;
  sections->hulls = och_writer_flush(writer);
  BoxBuild build = {.task = segment->task,
                    .points = segment->points.at,
                    .count = count,
                    .chains = {writer, segment->points.at, sections->hulls}};
  for (uint32_t level = 0; level <= top; level++) {
    build.boxes[level] = och_alloc(build.task, children_at(count, level), sizeof(OchBox));
    build.roots[level] = och_alloc(build.task, children_at(count, level + 1), 2 * sizeof(uint32_t));
  }
  if (och_ok(build.task)) {
    order_places(&build, segment);
  }
  if (och_ok(build.task)) {
    build_node(&build, top, 0, count, 0);
  }
  sections->leaves = och_writer_flush(writer);
  if (och_ok(build.task)) {
    write_leaves(&build, writer);
    write_slot_ranks(&build, writer, segment->layout.rank_bits);
  }
  for (uint32_t level = 0; level <= top; level++) {
    if (och_ok(build.task)) {
      write_box_nodes(&build, writer, level);
    }
    och_free(build.boxes[level]);
    och_free(build.roots[level]);
  }
  och_free(build.hull.at);
}
