#include "core/trees/query.h"

#include "core/box_tree/earth_sieve.h"
#include "core/box_tree/sieve.h"
#include "core/range_tree/cut.h"
#include "core/trees/build.h"

/* The range trees' cost grows with a region's edges, and hardly with its size. The box tree is
 * cheaper for a region whose box meets no more leaves than this for each edge. */
enum { FEW_LEAVES_TO_COUNT = 10, FEW_LEAVES_FOR_HULL = 8 };

void och_query_free(OchQuery *query) {
  och_outline_free(&query->outline);
  och_range_free(&query->range);
  och_cover_free(&query->cover);
  och_finds_free(&query->finds);
}

void och_query_trim(OchQuery *query) {
  enum { ITEMS_KEPT = 1 << 16 };
  const OchCover *cover = &query->cover;
  if (query->range.gaps.capacity + cover->masks.capacity + cover->seeds.capacity +
          cover->strands.capacity + query->outline.sorting.capacity +
          query->outline.halves[0].points.capacity >
      ITEMS_KEPT) {
    och_query_free(query);
  }
}

/* A segment of format 1 has no box tree. When one is first needed, it is built in memory, in a
 * segment of the same rows. That has the same ranks, so the same tombstones serve. */
static bool turn_to_boxes(OchView *view) {
  OchSegment *segment = view->segment;
  if (segment->layout.has_boxes) {
    return true;
  }
  if (!segment->boxed) {
    segment->boxed = och_segment_boxed(view);
  }
  if (segment->boxed) {
    *view = och_view(view->task, segment->boxed, view->tombstones);
  }
  return segment->boxed != NULL;
}

static bool prefers_range_trees(OchView *view, const OchRegion *region, uint32_t few_leaves) {
  OchBox box;
  if (!region || view->order != OCH_BY_PLACE || view->window ||
      !och_range_suits(view->layout, region) || !och_region_box(region, &box)) {
    return false;
  }
  const uint32_t edges = (uint32_t)(region->chains[0].count + region->chains[1].count) - 2;
  return !view->layout->has_boxes || !och_meets_few_leaves(view, &box, few_leaves * edges);
}

static bool cover_query(OchQuery *query, const OchRegion *region, OchSeeding seeding) {
  if (turn_to_boxes(&query->view)) {
    och_cover_region(&query->cover, &query->view, region ? region : och_region_everywhere(false),
                     seeding);
  }
  return och_ok(query->view.task);
}

static bool is_everywhere(const OchRegion *region) {
  return !region || region->kind == OCH_REGION_EVERYWHERE;
}

uint32_t och_query_count(OchQuery *query, OchView view, const OchRegion *region) {
  uint32_t count = 0;
  query->view = view;
  if (is_everywhere(region)) {
    return och_slot_count(&view);
  }
  if (prefers_range_trees(&query->view, region, FEW_LEAVES_TO_COUNT) &&
      och_range_count(&query->range, &query->view, region, &count)) {
    return count;
  }
  return cover_query(query, region, OCH_WITHOUT_SEEDS)
             ? och_cover_count(&query->cover, &query->view)
             : 0;
}

bool och_query_hull(OchQuery *query, OchView view, const OchRegion *region,
                    const OchPoints *others) {
  query->view = view;
  och_outline_start(&query->outline, &query->view);
  const bool done = prefers_range_trees(&query->view, region, FEW_LEAVES_FOR_HULL) &&
                    och_range_hull(&query->range, &query->outline, region);
  if (!done && cover_query(query, region, OCH_SEEDS_FIRST)) {
    och_sieve(&query->cover, &query->finds, &query->outline);
  }
  return och_outline_join(&query->outline, others);
}

void och_query_earth_hull(OchQuery *query, OchView view, const OchRegion *region,
                          OchEarthHull *hull) {
  query->view = view;
  if (!hull->is_globe && cover_query(query, region, OCH_SEEDS_FIRST)) {
    och_earth_sieve(&query->view, &query->cover, &query->finds, hull);
  }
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
  query->view = view;
  if (view.order == OCH_BY_PLACE && is_everywhere(region)) {
    return (OchRemainder){.all_below = view.layout->count};
  }
  return cover_query(query, region, OCH_WITHOUT_SEEDS)
             ? och_remainder_of(&query->cover, &query->view)
             : (OchRemainder){0};
}

bool och_remainder_next(OchView *view, OchRemainder *rest, OchRow *row) {
  if (rest->runs.count > 0 && !turn_to_boxes(view)) {
    return false;
  }
  const uint32_t rank = och_next_rank(view, rest);
  if (rank == OCH_NO_RANK) {
    return false;
  }
  *row = (OchRow){och_point_at(view, rank), och_id_at(view, rank)};
  return och_ok(view->task);
}
