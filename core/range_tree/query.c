#include "core/range_tree/query.h"

#include "core/range_tree/convex.h"
#include "core/range_tree/cut.h"
#include "core/range_tree/gaps.h"

static void start_range_query(OchRangeQuery *query, OchView *view, const OchRegion *region) {
  OCH_ASSERT(och_region_is_convex(region) && view->layout->layer_count > 0);
  query->view = view;
  query->region = region;
  query->cells.count = 0;
  query->gaps.count = 0;
  query->deferred.count = 0;
}

void och_range_free(OchRangeQuery *query) {
  och_free(query->cells.at);
  och_free(query->tested.at);
  och_free(query->gaps.at);
  och_free(query->deferred.at);
  *query = (OchRangeQuery){0};
}

bool och_range_suits(const OchLayout *layout, const OchRegion *region) {
  if (layout->layer_count == 0 || !och_region_is_convex(region)) {
    return false;
  }
  for (const OchPoints *chain = region->chains; chain < region->chains + 2; chain++) {
    for (size_t i = 1; i < chain->count; i++) {
      if (!och_is_nearly_oriented(layout, chain->at[i - 1], chain->at[i])) {
        return false;
      }
    }
  }
  return true;
}

bool och_range_count(OchRangeQuery *query, OchView *view, const OchRegion *region,
                     uint32_t *count) {
  OCH_ASSERT(!view->tombstones);
  start_range_query(query, view, region);
  return och_convex_count(query, count);
}

bool och_range_hull(OchRangeQuery *query, OchOutline *outline, const OchRegion *region) {
  start_range_query(query, outline->view, region);
  query->outline = outline;
  if (!och_convex_gaps(query)) {
    return false;
  }
  och_close_gaps(query);
  return true;
}
