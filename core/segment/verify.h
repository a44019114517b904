/* Checking a segment's rows: their order, their ids, their guides and what the header says of them.
 * A fault fails the task with OCH_CORRUPT. */
#ifndef OCH_ROWS_VERIFY_H
#define OCH_ROWS_VERIFY_H

#include "core/segment/view.h"

/* Appends the points by rank to an empty array, for the checks of the trees. Those read points in
 * no order, which a cache that is smaller than the segment would make slow. */
OCH_INTERNAL bool och_rows_verify(OchView *view, OchPoints *points);

#endif
