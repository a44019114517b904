/* Ordering points by place, and writing the box tree in that order. */
#ifndef OCH_BOX_BUILD_H
#define OCH_BOX_BUILD_H

#include "core/segment/rows.h"

OCH_INTERNAL void och_write_box_tree(OchBuild *segment);

/* Fills `ranks` by slot: each key's rows together, and in order of place among themselves. */
OCH_INTERNAL void och_order_by_key_and_place(OchBuild *segment, uint32_t *ranks);

#endif
