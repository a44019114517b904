/* Counts and hulls over all the parts of an index. */
#include "core/earth/measure.h"
#include "core/index/rows.h"
#include "core/plane/hull.h"

uint64_t och_index_count(OchTask *task, OchIndex *index, const OchSelection *selection) {
  och_index_pick(task, index, selection);
  uint64_t count = index->picked.count;
  for (size_t i = 0; i < index->shares.count; i++) {
    count += och_share_count(&index->shares.at[i], selection, &index->query, &index->recipe);
  }
  och_index_trim(index);
  return count;
}

/* ---- Hulls ---- */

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

/* A segment with no rows, in the index's orientations, or NULL on failure. */
static OchSegment *empty_segment(OchTask *task, OchIndex *index) {
  if (!index->empty) {
    index->empty = och_segment_of_rows(task, &(OchEntries){0}, &index->recipe);
  }
  return index->empty;
}

/* One query of a hull. */
typedef struct Joining {
  OchTask *task;
  OchIndex *index;
  const OchSelection *selection;
  bool explains; /* each view is to count the blocks that it uses */
  OCH_ARRAY(void *) allocations;
  OchWork work;
} Joining;

static OchView view_for(Joining *joining, const OchShare *share) {
  OchTask *task = joining->task;
  OchView view = share->view;
  och_view_turn_for_hull(&view, joining->selection);
  if (joining->explains && OCH_RESERVE(task, &joining->allocations, 2)) {
    const size_t count = view.segment->blocks.table.count;
    const uint8_t **absent = och_alloc_zeroed(task, count, sizeof *absent);
    view.blocks = absent ? absent : view.blocks;
    view.used = och_bitset_new(task, (uint32_t)count);
    joining->allocations.at[joining->allocations.count++] = (void *)absent;
    joining->allocations.at[joining->allocations.count++] = view.used;
  }
  return view;
}

static void add_vertices_of(Joining *joining, const OchShare *share) {
  static const OchPoints none = {0};
  OchQuery *query = &joining->index->query;
  if (och_query_hull(query, view_for(joining, share), joining->selection->region, &none)) {
    och_outline_vertices(&query->outline, &joining->index->others);
  }
  add_work(&joining->work, &query->view);
}

/* Leaves the hull in index->query, and returns whether there is any point. The largest part gives
 * its hull in pieces, and the others give their vertices. */
static bool outline_picked(Joining *joining) {
  OchTask *task = joining->task;
  OchIndex *index = joining->index;
  index->others.count = 0;
  for (size_t i = 0; i < index->picked.count; i++) {
    OCH_PUSH(task, &index->others, index->picked.at[i].point);
  }
  joining->work.points_read += index->picked.count;
  const OchShare *largest = NULL;
  for (size_t i = 0; i < index->shares.count; i++) {
    const OchShare *share = &index->shares.at[i];
    const bool is_larger =
        !largest || och_slot_count(&share->view) > och_slot_count(&largest->view);
    if (largest) {
      add_vertices_of(joining, is_larger ? largest : share);
    }
    largest = is_larger ? share : largest;
  }
  order_others(task, index);
  if (!och_ok(task) || (!largest && (index->others.count == 0 || !empty_segment(task, index)))) {
    return false;
  }
  const OchView view = largest ? view_for(joining, largest) : och_view(task, index->empty, NULL);
  return och_query_hull(&index->query, view, joining->selection->region, &index->others);
}

static bool outline_parts(Joining *joining) {
  och_index_pick(joining->task, joining->index, joining->selection);
  return outline_picked(joining);
}

OchWork och_picked_work(OchTask *task, OchIndex *index, const OchSelection *selection) {
  Joining joining = {.task = task, .index = index, .selection = selection};
  if (outline_picked(&joining)) {
    (void)och_outline_measure(&index->query.outline);
    add_work(&joining.work, &index->query.view);
  }
  return joining.work;
}

/* On the Earth there are no pieces to join: each part adds to one hull, which hides more of the
 * next. */
static void find_earth_hull(Joining *joining, OchEarthHull *hull) {
  OchTask *task = joining->task;
  OchIndex *index = joining->index;
  och_index_pick(task, index, joining->selection);
  for (size_t i = 0; i < index->shares.count; i++) {
    och_query_earth_hull(&index->query, view_for(joining, &index->shares.at[i]),
                         joining->selection->region, hull);
    add_work(&joining->work, &index->query.view);
  }
  for (size_t i = 0; i < index->picked.count; i++) {
    och_earth_hull_add(task, hull, &index->picked.at[i].point, 1);
  }
  joining->work.points_read += index->picked.count;
  och_earth_hull_reduce(task, hull);
}

void och_index_earth_hull(OchTask *task, OchIndex *index, const OchSelection *selection,
                          OchEarthHull *hull) {
  find_earth_hull(&(Joining){.task = task, .index = index, .selection = selection}, hull);
  och_index_trim(index);
}

static bool measure_earth_parts(Joining *joining, OchMeasure *measure) {
  OchEarthHull hull = {0};
  find_earth_hull(joining, &hull);
  *measure = och_earth_measure(joining->task, &hull);
  och_free(hull.spots.at);
  och_index_trim(joining->index);
  return !och_earth_hull_is_empty(&hull) && och_ok(joining->task);
}

static bool measure_parts(Joining *joining, OchMeasure *measure) {
  if (och_region_is_on_earth(joining->selection->region)) {
    return measure_earth_parts(joining, measure);
  }
  OchQuery *query = &joining->index->query;
  query->view = (OchView){0};
  const bool any = outline_parts(joining);
  if (any) {
    *measure = och_outline_measure(&query->outline);
  }
  add_work(&joining->work, &query->view);
  och_index_trim(joining->index);
  return any && och_ok(joining->task);
}

bool och_index_measure(OchTask *task, OchIndex *index, const OchSelection *selection,
                       OchMeasure *measure) {
  return measure_parts(&(Joining){.task = task, .index = index, .selection = selection}, measure);
}

void och_list_hull(OchTask *task, OchIndex *index, const OchSelection *selection,
                   OchPoints *vertices) {
  Joining *joining = &(Joining){.task = task, .index = index, .selection = selection};
  vertices->count = 0;
  if (och_region_is_on_earth(joining->selection->region)) {
    OchEarthHull hull = {0};
    find_earth_hull(joining, &hull);
    for (size_t i = 0; i < hull.spots.count && och_ok(joining->task); i++) {
      OCH_PUSH(joining->task, vertices, hull.spots.at[i].point);
    }
    och_free(hull.spots.at);
  } else if (outline_parts(joining)) {
    och_outline_vertices(&joining->index->query.outline, vertices);
  }
}

void och_index_hull(OchTask *task, OchIndex *index, const OchSelection *selection,
                    OchPoints *vertices) {
  och_list_hull(task, index, selection, vertices);
  och_index_trim(index);
}

OchWork och_index_explain(OchTask *task, OchIndex *index, const OchSelection *selection) {
  Joining joining = {.task = task, .index = index, .selection = selection, .explains = true};
  if (empty_segment(task, index)) {
    const OchEdgeCount edges = och_count_edges(&index->empty->layout, selection->region);
    joining.work.edges = edges.all;
    joining.work.oriented_edges = edges.oriented;
    measure_parts(&joining, &(OchMeasure){0});
  }
  for (size_t i = 0; i < joining.allocations.count; i++) {
    och_free(joining.allocations.at[i]);
  }
  och_free(joining.allocations.at);
  return joining.work;
}

bool och_set_box(const OchRowSet *set, OchBox *box) {
  *box = (OchBox){{DBL_MAX, DBL_MAX}, {-DBL_MAX, -DBL_MAX}};
  bool whole = set->superseded.count == 0;
  for (size_t i = 0; i < set->parts.count; i++) {
    const OchPart *part = &set->parts.at[i];
    whole &= part->dead == 0;
    *box = och_part_ranks(part) ? och_box_join(*box, part->segment->layout.box) : *box;
  }
  for (size_t i = 0; i < set->loose.count; i++) {
    *box = och_box_join(*box, (OchBox){set->loose.at[i].point, set->loose.at[i].point});
  }
  return whole;
}

bool och_index_extent(OchTask *task, OchIndex *index, OchBox *box) {
  if (och_set_box(&index->sets[OCH_POINTS], box)) {
    return box->min.x <= box->max.x;
  }
  OchPoints hull = {0};
  och_index_hull(task, index, &(OchSelection){0}, &hull);
  for (size_t i = 0; i < hull.count; i++) {
    const OchBox vertex = {hull.at[i], hull.at[i]};
    *box = i ? och_box_join(*box, vertex) : vertex;
  }
  och_free(hull.at);
  return hull.count > 0 && och_ok(task);
}
