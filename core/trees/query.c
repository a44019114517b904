#include "core/trees/query.h"

#include "core/range_tree/cover.h"
#include "core/range_tree/cut.h"

void och_query_free(OchQuery *query) {
  och_outline_free(&query->outline);
  och_range_free(&query->range);
}

void och_query_trim(OchQuery *query) {
  enum { ITEMS_KEPT = 1 << 16 };
  const OchRangeQuery *range = &query->range;
  if (range->cells.capacity + range->tested.capacity + range->gaps.capacity +
          query->outline.sorting.capacity + query->outline.halves[0].points.capacity >
      ITEMS_KEPT) {
    och_query_free(query);
  }
}

static void start_query(OchQuery *query, OchView view, const OchRegion *region) {
  query->view = view;
  och_range_start(&query->range, &query->view, region);
}

uint32_t och_query_count(OchQuery *query, OchView view, const OchRegion *region) {
  start_query(query, view, region);
  return och_range_count(&query->range);
}

bool och_query_hull(OchQuery *query, OchView view, const OchRegion *region,
                    const OchPoints *others) {
  start_query(query, view, region);
  och_outline_start(&query->outline, &query->view);
  och_range_hull(&query->range, &query->outline);
  return och_outline_join(&query->outline, others);
}

OchEdgeCount och_count_edges(const OchLayout *layout, const OchRegion *region) {
  OchEdgeCount edges = {0, 0};
  for (size_t i = 0; i < region->branches.count; i++) {
    const OchBranch *branch = &region->branches.at[i];
    for (size_t j = branch->first; branch->kind == OCH_EDGES && j < branch->last; j++) {
      edges.all++;
      edges.oriented += och_is_oriented(layout, region->vertices.at[j], region->vertices.at[j + 1]);
    }
  }
  return edges;
}

OchRemainder och_query_rows(OchQuery *query, OchView view, const OchRegion *region) {
  start_query(query, view, region);
  och_cover(&query->range);
  const OchRemainder rest = {query->range.cells, query->range.tested};
  query->range.cells = (OchCells){0};
  query->range.tested = (OchRanks){0};
  return rest;
}

/* A large cell is read a leaf at a time, so that each block of points is needed only once. */
static void open_cell(OchView *view, OchRemainder *rest) {
  const OchCell cell = rest->cells.at[--rest->cells.count];
  if (cell.level == 0 || cell.high - cell.low <= OCH_FAN) {
    och_cell_ranks(view, &cell, &rest->ranks);
    return;
  }
  for (uint32_t rank = cell.first; rank < cell.end;) {
    const OchCell child = och_cell_child(view, &cell, rank);
    OCH_PUSH(view->task, &rest->cells, child);
    rank = child.end;
  }
}

bool och_remainder_next(OchView *view, OchRemainder *rest, OchRow *row) {
  while (rest->ranks.count == 0 && rest->cells.count > 0 && och_tick(view->task, 1)) {
    open_cell(view, rest);
  }
  if (rest->ranks.count == 0 || !och_tick(view->task, 1)) {
    return false;
  }
  const uint32_t rank = rest->ranks.at[--rest->ranks.count];
  *row = (OchRow){och_point_at(view, rank), och_id_at(view, rank)};
  return och_ok(view->task);
}

void och_remainder_free(OchRemainder *rest) {
  och_free(rest->cells.at);
  och_free(rest->ranks.at);
  *rest = (OchRemainder){0};
}
