/* From the cells that cover a region to gaps for its hull. */
#ifndef OCH_STACK_H
#define OCH_STACK_H

#include "core/range_tree/query.h"

/* Adds candidates and gaps for query->cells, as och_cover left them. */
OCH_INTERNAL void och_stack_gaps(OchRangeQuery *query);

#endif
