/* The queries of one segment. Each chooses the tree that answers it. */
#ifndef OCH_QUERY_H
#define OCH_QUERY_H

#include "core/box_tree/listing.h"
#include "core/box_tree/node_hull.h"
#include "core/earth/hull.h"
#include "core/range_tree/query.h"

/* All zero is ready for use. One query leaves its arrays for the next, so that it seldom
 * allocates. A NULL region is the whole plane. */
typedef struct OchQuery {
  OchView view; /* of the last query, with the counts of its work */
  OchOutline outline;
  OchRangeQuery range;
  OchCover cover;
  OchFinds finds;
} OchQuery;

/* Frees the arrays. It leaves the query all zero. */
OCH_INTERNAL void och_query_free(OchQuery *query);

/* Frees the arrays if an unusual query has made them large. */
OCH_INTERNAL void och_query_trim(OchQuery *query);

/* The number of points in the region. The view must have no tombstones. */
OCH_INTERNAL uint32_t och_query_count(OchQuery *query, OchView view, const OchRegion *region);

/* Leaves in query->outline the hull of the region's live points together with `others`, which run
 * from left to right. Returns whether there is any point. */
OCH_INTERNAL bool och_query_hull(OchQuery *query, OchView view, const OchRegion *region,
                                 const OchPoints *others);

/* Adds to a hull on the Earth enough of the region's live points to give the hull of them all. */
OCH_INTERNAL void och_query_earth_hull(OchQuery *query, OchView view, const OchRegion *region,
                                       OchEarthHull *hull);

/* The region's edges, and those of them in one of the segment's orientations, up to rounding. */
typedef struct OchEdgeCount {
  uint64_t all;
  uint64_t oriented;
} OchEdgeCount;

OCH_INTERNAL OchEdgeCount och_count_edges(const OchLayout *layout, const OchRegion *region);

OCH_INTERNAL OchRemainder och_query_rows(OchQuery *query, OchView view, const OchRegion *region);

/* Takes the next live row, if there is one. The view has the tombstones that the query's had. */
OCH_INTERNAL bool och_remainder_next(OchView *view, OchRemainder *rest, OchRow *row);

#endif
