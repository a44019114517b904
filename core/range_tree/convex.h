/* The route for convex regions. By the anchor lemma each edge asks only for the points of its own
 * ranks that are on its inner side, once the leftmost and rightmost points inside are known. */
#ifndef OCH_CONVEX_H
#define OCH_CONVEX_H

#include "core/range_tree/query.h"

/* These two return false, having done nothing, if an edge has a thick band. */

OCH_INTERNAL bool och_convex_count(OchRangeQuery *query, uint32_t *count);

/* Adds candidates and gaps that hold all of the hull's vertices between them. */
OCH_INTERNAL bool och_convex_gaps(OchRangeQuery *query);

#endif
