/* A query of a segment's range trees, and the stages it passes through:
 *
 *   region -> cuts (convex.h) -> gaps (gaps.h) -> candidates and chains */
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
  const OchRegion *region; /* convex */
  OchOutline *outline;     /* for a hull */
  OchCells cells;          /* whose points are yet to be counted */
  OchRanks tested;         /* the points of a band that its edge admits */
  OchGaps gaps;
  OchGaps deferred; /* gaps that the hull will probably pass over */
} OchRangeQuery;

/* Frees the arrays. It leaves the query all zero. */
OCH_INTERNAL void och_range_free(OchRangeQuery *query);

/* Whether the region is convex, with edges in the segment's orientations or very near them. */
OCH_INTERNAL bool och_range_suits(const OchLayout *layout, const OchRegion *region);

/* These two are for such a region. They give up, and return false, if many points lie too near an
 * edge for its layer to part them. */

/* Gives the number of points in the region. The view must have no tombstones. */
OCH_INTERNAL bool och_range_count(OchRangeQuery *query, OchView *view, const OchRegion *region,
                                  uint32_t *count);

/* Gives the outline candidates and chains that hold every vertex of the region's hull. */
OCH_INTERNAL bool och_range_hull(OchRangeQuery *query, OchOutline *outline,
                                 const OchRegion *region);

#endif
