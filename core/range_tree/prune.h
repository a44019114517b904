/* Dropping gaps that lie wholly under the hull of the candidates found so far. */
#ifndef OCH_PRUNE_H
#define OCH_PRUNE_H

#include "core/range_tree/query.h"

/* Empties query->deferred, and queues those of its gaps that may hold a vertex. */
OCH_INTERNAL void och_prune_gaps(OchRangeQuery *query);

#endif
