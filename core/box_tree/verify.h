/* Checking a box tree against its segment's points. A fault fails the task with OCH_CORRUPT. */
#ifndef OCH_BOX_VERIFY_H
#define OCH_BOX_VERIFY_H

#include "core/segment/view.h"

/* `points` are by rank. */
OCH_INTERNAL bool och_box_verify(OchView *view, const OchPoints *points);

#endif
