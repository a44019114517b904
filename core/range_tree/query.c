#include "core/range_tree/query.h"

#include "core/range_tree/convex.h"
#include "core/range_tree/cover.h"
#include "core/range_tree/gaps.h"
#include "core/range_tree/stack.h"

void och_range_start(OchRangeQuery *query, OchView *view, const OchRegion *region) {
  query->view = view;
  query->region = region;
  query->outline = NULL;
  query->cells.count = 0;
  query->tested.count = 0;
  query->bands.count = 0;
  query->gaps.count = 0;
  query->deferred.count = 0;
}

void och_range_free(OchRangeQuery *query) {
  och_free(query->cells.at);
  och_free(query->tested.at);
  och_free(query->bands.at);
  och_free(query->gaps.at);
  och_free(query->deferred.at);
  och_free(query->sorting.at);
  *query = (OchRangeQuery){0};
}

static bool takes_convex_route(const OchRangeQuery *query) {
  return query->region && och_region_is_convex(query->region);
}

uint32_t och_range_count(OchRangeQuery *query) {
  OCH_ASSERT(!query->view->tombstones);
  if (takes_convex_route(query)) {
    return och_convex_count(query);
  }
  och_cover(query);
  return (uint32_t)query->tested.count + och_count_cells(query->view, &query->cells);
}

void och_range_hull(OchRangeQuery *query, OchOutline *outline) {
  query->outline = outline;
  if (takes_convex_route(query)) {
    och_convex_gaps(query);
  } else {
    och_cover(query);
    och_stack_gaps(query);
  }
  och_close_gaps(query);
}
