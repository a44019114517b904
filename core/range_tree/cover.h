/* The route for any region: its points as cells wholly inside it, and single points near its
 * boundary. */
#ifndef OCH_COVER_H
#define OCH_COVER_H

#include "core/range_tree/query.h"

/* Fills query->cells, and passes the other points to och_test_cell. The cells are all in one layer,
 * and of two that share ranks the higher comes first. */
OCH_INTERNAL void och_cover(OchRangeQuery *query);

#endif
