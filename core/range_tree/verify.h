/* Checking a segment's range trees against its points. A fault fails the task with OCH_CORRUPT. */
#ifndef OCH_RANGE_VERIFY_H
#define OCH_RANGE_VERIFY_H

#include "core/segment/view.h"

/* `points` are the segment's, by rank, and have been checked. */
OCH_INTERNAL bool och_range_verify(OchView *view, const OchPoints *points);

#endif
