/* Testing points one by one: those near a region's boundary, and all those of a small region. */
#ifndef OCH_DIRECT_H
#define OCH_DIRECT_H

#include "core/range_tree/query.h"

enum { OCH_TESTED_POSITIONS_MAX = 1024 }; /* in a cell whose points are tested */

/* Adds the cell's live points that are in the region to query->tested, or, if the query wants a
 * hull, those of them that could be vertices to its candidates. */
OCH_INTERNAL void och_test_cell(OchRangeQuery *query, const OchCell *cell);

/* The cell, in the flattest layer, of the given ranks and of the band that holds the region. */
OCH_INTERNAL OchCell och_bounding_cell(OchRangeQuery *query, uint32_t first, uint32_t end,
                                       OchBand *band);

/* If the region, which has the given bounding cell, is small, tests all its points and returns
 * true. Otherwise it gives up after O(log n) work. */
OCH_INTERNAL bool och_gather_within(OchRangeQuery *query, const OchCell *bound);

/* The same for a caller that has only the region's ranks, and no other use for the cell. */
OCH_INTERNAL bool och_gather_directly(OchRangeQuery *query, uint32_t first, uint32_t end);

#endif
