/* A query of a segment's range trees, and the stages it passes through:
 *
 *   region -> cells (convex.h or cover.h) -> gaps (gaps.h) -> candidates and chains */
#ifndef OCH_RANGE_QUERY_H
#define OCH_RANGE_QUERY_H

#include "core/hull/outline.h"
#include "core/range_tree/cell.h"
#include "core/region/shape.h"

/* A point that is known, on one hand of a gap, and is at least as high as all in it. */
typedef enum OchGuard { OCH_UNGUARDED, OCH_GUARD_ON_LEFT, OCH_GUARD_ON_RIGHT } OchGuard;

/* A cell that reaches the bottom of its slab, and may hold vertices of one side of the hull. */
typedef struct OchGap {
  OchCell cell;
  OchSide side;
  OchGuard guard;
  bool from_summary; /* it is what a summary left over, or lies in that */
  uint8_t shortcuts; /* tried so far on the way down */
} OchGap;

OCH_INLINE OchGap och_gap(OchCell cell, OchSide side) {
  return (OchGap){cell, side, OCH_UNGUARDED, false, 0};
}

typedef OCH_ARRAY(OchGap) OchGaps;

/* All zero is ready for use. One query leaves its arrays for the next, so that it seldom allocates.
 */
typedef struct OchRangeQuery {
  OchView *view;
  const OchRegion *region; /* NULL for the whole plane */
  OchOutline *outline;     /* NULL unless the hull is wanted */
  OchCells cells;          /* wholly inside the region */
  OchRanks tested;         /* inside the region, and in none of the cells */
  OchBands bands;
  OchGaps gaps;
  OchGaps deferred; /* gaps that the hull will probably pass over */
  OchSortSpace sorting;
} OchRangeQuery;

OCH_INTERNAL void och_range_start(OchRangeQuery *query, OchView *view, const OchRegion *region);

/* Frees the arrays. It leaves the query all zero. */
OCH_INTERNAL void och_range_free(OchRangeQuery *query);

/* The number of points in the region. The view must have no tombstones. */
OCH_INTERNAL uint32_t och_range_count(OchRangeQuery *query);

/* Gives the outline candidates and chains that hold every vertex of the region's hull. */
OCH_INTERNAL void och_range_hull(OchRangeQuery *query, OchOutline *outline);

#endif
