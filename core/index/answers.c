/* Counts and hulls over all the tiers of an index. */
#include "core/index/tiers.h"
#include "core/plane/hull.h"
#include "core/segment/lookup.h"

static uint64_t count_in_segment(OchTask *task, OchIndex *index, OchSegment *segment,
                                 const OchRegion *region) {
  return och_query_count(&index->query, och_view(task, segment, NULL), region);
}

static uint64_t count_in_rows(const OchRows *rows, size_t first, const OchRegion *region) {
  uint64_t count = 0;
  for (size_t i = first; i < rows->count; i++) {
    count += och_region_holds(region, rows->at[i].point);
  }
  return count;
}

uint64_t och_index_count(OchTask *task, OchIndex *index, const OchRegion *region) {
  if (!och_index_settle(task, index)) {
    return 0;
  }
  uint64_t count = count_in_rows(&index->newest, 0, region);
  for (OchTier *tier = index->tiers; tier < index->tiers + index->tier_count; tier++) {
    const size_t indexed = och_tier_index_removed(task, tier);
    count += count_in_segment(task, index, tier->segment, region);
    count -= indexed ? count_in_segment(task, index, tier->removed_segment, region) : 0;
    count -= count_in_rows(&tier->removed, indexed, region);
  }
  och_query_trim(&index->query);
  return count;
}

static void add_work(OchWork *work, const OchView *view) {
  work->cells += view->cells;
  work->points_read += view->points_read;
  work->blocks_read += view->blocks_read;
}

static void order_others(OchTask *task, OchIndex *index) {
  OchPoints *others = &index->others;
  const size_t count = others->count;
  OchKeyed *items = count > 1 ? och_sort_space(task, &index->query.outline.sorting, count) : NULL;
  if (items && OCH_RESERVE(task, others, count)) {
    const OchPoint *copy = memcpy(others->at + count, others->at, count * sizeof *copy);
    och_order_points(task, copy, sizeof *copy, count, items, items + count);
    for (size_t i = 0; i < count && och_ok(task); i++) {
      others->at[i] = copy[items[i].index];
    }
  }
}

/* Leaves the hull in index->query, and returns whether there is any point. The largest tier gives
 * its hull in pieces, and the others give their vertices. `stored` is a view of the first tier. */
static bool outline_tiers(OchIndex *index, OchView stored, const OchRegion *region, OchWork *work) {
  static const OchPoints none = {0};
  OchTask *task = stored.task;
  OchQuery *query = &index->query;
  if (!och_index_settle(task, index)) {
    return false;
  }
  index->others.count = 0;
  for (size_t i = 0; i < index->newest.count; i++) {
    if (!region || och_region_holds(region, index->newest.at[i].point)) {
      OCH_PUSH(task, &index->others, index->newest.at[i].point);
    }
  }
  work->points_read += index->newest.count;
  OchView largest = stored;
  for (uint32_t i = 1; i < index->tier_count; i++) {
    OchView view = och_tier_view(task, &index->tiers[i]);
    if (view.layout->count > largest.layout->count) {
      const OchView smaller = largest;
      largest = view;
      view = smaller;
    }
    if (och_query_hull(query, view, region, &none)) {
      och_outline_vertices(&query->outline, &index->others);
    }
    add_work(work, &query->view);
  }
  order_others(task, index);
  return och_query_hull(query, largest, region, &index->others);
}

static bool measure_tiers(OchIndex *index, OchView stored, const OchRegion *region,
                          OchMeasure *measure, OchWork *work) {
  const bool any = outline_tiers(index, stored, region, work);
  if (any) {
    *measure = och_outline_measure(&index->query.outline);
  }
  add_work(work, &index->query.view);
  och_query_trim(&index->query);
  return any && och_ok(stored.task);
}

bool och_index_measure(OchTask *task, OchIndex *index, const OchRegion *region,
                       OchMeasure *measure) {
  OchWork work = {0};
  return measure_tiers(index, och_tier_view(task, &index->tiers[0]), region, measure, &work);
}

void och_index_hull(OchTask *task, OchIndex *index, const OchRegion *region, OchPoints *vertices) {
  OchWork work = {0};
  vertices->count = 0;
  if (outline_tiers(index, och_tier_view(task, &index->tiers[0]), region, &work)) {
    och_outline_vertices(&index->query.outline, vertices);
  }
  och_query_trim(&index->query);
}

static int64_t least_id_at(OchTask *task, const OchIndex *index, OchPoint point) {
  int64_t least = INT64_MAX;
  for (const OchTier *tier = index->tiers; tier < index->tiers + index->tier_count; tier++) {
    OchView view = och_tier_view(task, tier);
    OchLookup lookup = {point, OCH_BEFORE_TIES, 0};
    och_search_ranks(&view, &lookup, 1);
    for (uint32_t rank = lookup.rank;
         rank < view.layout->count && och_same_point(och_point_at(&view, rank), point); rank++) {
      if (och_is_live(&view, rank)) {
        const int64_t id = och_id_at(&view, rank);
        least = id < least ? id : least;
        break;
      }
    }
  }
  for (size_t i = 0; i < index->newest.count; i++) {
    const OchRow *row = &index->newest.at[i];
    least = och_same_point(row->point, point) && row->id < least ? row->id : least;
  }
  return least;
}

void och_index_vertices(OchTask *task, OchIndex *index, const OchRegion *region,
                        OchRows *vertices) {
  OchPoints hull = {0};
  och_index_hull(task, index, region, &hull);
  vertices->count = 0;
  for (size_t i = 0; i < hull.count && och_tick(task, 1); i++) {
    OCH_PUSH(task, vertices, (OchRow){hull.at[i], least_id_at(task, index, hull.at[i])});
  }
  och_free(hull.at);
}

bool och_index_extent(OchTask *task, OchIndex *index, OchBox *box) {
  const OchTier *stored = &index->tiers[0];
  if (index->tier_count == 1 && index->newest.count == 0 && !stored->tombstones) {
    *box = stored->segment->layout.box;
    return stored->segment->layout.count > 0;
  }
  OchPoints hull = {0};
  och_index_hull(task, index, NULL, &hull);
  for (size_t i = 0; i < hull.count; i++) {
    const OchBox vertex = {hull.at[i], hull.at[i]};
    *box = i ? och_box_join(*box, vertex) : vertex;
  }
  och_free(hull.at);
  return hull.count > 0 && och_ok(task);
}

OchWork och_index_explain(OchTask *task, OchIndex *index, const OchRegion *region) {
  OchWork work = {0};
  OchView view = och_tier_view(task, &index->tiers[0]);
  const OchEdgeCount edges = och_count_edges(view.layout, region);
  work.edges = edges.all;
  work.oriented_edges = edges.oriented;
  const uint8_t **absent = och_alloc_zeroed(task, view.layout->block_count, sizeof *absent);
  view.blocks = absent;
  view.used = och_bitset_new(task, view.layout->block_count);
  if (absent && view.used) {
    OchMeasure measure;
    measure_tiers(index, view, region, &measure, &work);
  }
  och_free(absent);
  och_free(view.used);
  return work;
}
