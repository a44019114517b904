/* From gaps to the candidates and chains that hold their part of the hull. */
#ifndef OCH_GAPS_H
#define OCH_GAPS_H

#include "core/range_tree/query.h"

/* The position at the top of a gap that is not void. */
OCH_INLINE uint32_t och_gap_top(const OchGap *gap) {
  return gap->side == OCH_UPPER ? gap->cell.high - 1 : gap->cell.low;
}

/* Queues a gap, unless it is void. */
OCH_INTERNAL void och_add_gap(OchRangeQuery *query, const OchGap *gap);

/* Passes a gap on to the child slabs. */
OCH_INTERNAL void och_split_gap(OchRangeQuery *query, const OchGap *gap);

/* Works through query->gaps, and those of query->deferred that turn out to matter. */
OCH_INTERNAL void och_close_gaps(OchRangeQuery *query);

#endif
