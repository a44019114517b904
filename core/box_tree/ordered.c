#include "core/box_tree/ordered.h"

#include "core/box_tree/build.h"
#include "core/box_tree/draft.h"
#include "core/earth/hull.h"
#include "core/plane/hull.h"
#include "core/segment/view.h"

bool och_reduce_node_points(OchTask *task, const OchLayout *layout, OchPoints *points) {
  if (!layout->tags.is_on_earth) {
    och_hull_reduce(task, points);
    return true;
  }
  OchEarthHull hull = {0};
  och_earth_hull_add(task, &hull, points->at, points->count);
  och_earth_hull_reduce(task, &hull);
  for (points->count = 0; points->count < hull.spots.count && och_ok(task); points->count++) {
    points->at[points->count] = hull.spots.at[points->count].point;
  }
  och_free(hull.spots.at);
  return !hull.is_globe;
}

/* ---- Boxes and hulls, from the leaves up ---- */

typedef struct OrderedBuild {
  OchBuild *segment;
  const uint32_t *ranks; /* by slot */
  OchDraft draft;
  OchRanks vertices; /* a stack: those of the nodes that are done, and whose parents are not */
  OchPoints points;  /* working space */
  uint32_t listed;   /* ranks in the section of hulls so far */
} OrderedBuild;

/* Replaces the ranks from `first` on by those of their hull's vertices, in its order. */
static bool reduce_ranks(OrderedBuild *build, size_t first) {
  OchBuild *segment = build->segment;
  OchRanks *ranks = &build->vertices;
  OchKeyed *items = segment->items;
  const size_t count = ranks->count - first;
  build->points.count = 0;
  if (!OCH_RESERVE(segment->task, &build->points, count)) {
    return false;
  }
  for (size_t i = 0; i < count; i++) {
    items[i] = (OchKeyed){ranks->at[first + i], 0};
    OCH_PREFETCH(&segment->points.at[items[i].key]);
  }
  och_sort_keys(segment->task, items, segment->spare, count);
  for (size_t i = 0; i < count && och_ok(segment->task); i++) {
    build->points.at[build->points.count++] = segment->points.at[items[i].key];
  }
  const bool is_bounded = och_reduce_node_points(segment->task, &segment->layout, &build->points);
  ranks->count = first;
  for (size_t i = 0; i < build->points.count && och_ok(segment->task); i++) {
    const OchKeyed *low = items;
    for (size_t left = count; left > 1; left -= left / 2) {
      const bool is_past = och_left_of(build->points.at[i], segment->points.at[low[left / 2].key]);
      low += is_past ? 0 : left / 2;
    }
    ranks->at[ranks->count++] = (uint32_t)low->key;
  }
  return is_bounded;
}

static OchBox take_leaf(OrderedBuild *build, uint32_t first, uint32_t end) {
  const OchPoint *points = build->segment->points.at;
  OchBox box = och_box_of(points[build->ranks[first]], points[build->ranks[first]]);
  for (uint32_t slot = first; slot < end; slot++) {
    const OchPoint point = points[build->ranks[slot]];
    box = och_box_join(box, (OchBox){point, point});
    OCH_PUSH(build->segment->task, &build->vertices, build->ranks[slot]);
  }
  return box;
}

/* Pushes the vertices of the node's hull, and returns false if that is the whole globe. */
static bool draft_node(OrderedBuild *build, uint32_t level, uint32_t first, uint32_t end,
                       OchBox *box) {
  OchBuild *segment = build->segment;
  const uint32_t span = UINT32_C(1) << och_child_bits(level);
  const size_t base = build->vertices.count;
  bool is_bounded = true;
  for (uint32_t start = first; start < end && och_tick(segment->task, OCH_BOX_LEAF);
       start += span) {
    OchBox *child = &build->draft.boxes[level][start / span];
    if (level == 0) {
      *child = take_leaf(build, start, och_min(start + span, end));
    } else {
      is_bounded &= draft_node(build, level - 1, start, och_min(start + span, end), child);
    }
    *box = start > first ? och_box_join(*box, *child) : *child;
  }
  is_bounded = is_bounded && och_ok(segment->task) && reduce_ranks(build, base);
  const size_t count = build->vertices.count - base;
  uint32_t *hull = build->draft.hulls[level] + (size_t)2 * (first >> och_child_bits(level + 1));
  hull[0] = build->listed;
  hull[1] = is_bounded && och_node_lists_hull(end - first, count) ? (uint32_t)count : 0;
  for (uint32_t i = 0; i < hull[1]; i++) {
    och_store_u32(och_writer_room(&segment->writer, 4), build->vertices.at[base + i]);
  }
  build->listed += hull[1];
  return is_bounded;
}

static void write_ordered_tree(OchBuild *segment, OchOrder order, const uint32_t *ranks) {
  const uint32_t count = segment->layout.count;
  OrderedBuild build = {.segment = segment, .ranks = ranks};
  build.draft = och_draft_start(segment, order);
  if (och_ok(segment->task)) {
    draft_node(&build, segment->layout.box_root_level, 0, count, &(OchBox){0});
  }
  och_draft_finish(segment, order, &build.draft, ranks);
  for (uint32_t slot = 0; order & OCH_BY_TIME && slot < count && och_ok(segment->task);
       slot += OCH_GUIDE_STEP) {
    och_store_f64(och_writer_room(&segment->writer, 8), segment->tags[ranks[slot]].time_floor);
  }
  och_free(build.vertices.at);
  och_free(build.points.at);
}

/* ---- The orders ---- */

/* The sort is stable, so it goes from the least significant part of the order to the most. */
static void sort_slots(OchBuild *build, OchOrder order, uint32_t *ranks) {
  const uint32_t count = build->layout.count;
  OchKeyed *items = build->items;
  for (uint32_t slot = 0; slot < count; slot++) {
    items[slot] = order == OCH_BY_TIME ? (OchKeyed){build->tags[slot].time_rest, slot}
                                       : (OchKeyed){build->tags[ranks[slot]].key, ranks[slot]};
  }
  och_sort_keys(build->task, items, build->spare, count);
  if (order == OCH_BY_TIME && och_ok(build->task)) {
    for (uint32_t slot = 0; slot < count; slot++) {
      items[slot].key = och_double_key(build->tags[items[slot].index].time_floor);
    }
    och_sort_keys(build->task, items, build->spare, count);
  }
  for (uint32_t slot = 0; slot < count; slot++) {
    ranks[slot] = items[slot].index;
  }
}

/* The order by key and time starts from the order by time, which comes just before it. */
void och_write_ordered_trees(OchBuild *build) {
  uint32_t *ranks = build->tags ? och_alloc(build->task, build->layout.count, sizeof *ranks) : NULL;
  for (OchOrder order = OCH_BY_KEY; ranks && order < OCH_ORDERS && och_ok(build->task); order++) {
    if (och_has_order(&build->layout, order)) {
      if (order == OCH_BY_KEY) {
        och_order_by_key_and_place(build, ranks);
      } else {
        sort_slots(build, order, ranks);
      }
      write_ordered_tree(build, order, ranks);
    }
  }
  och_free(ranks);
}
