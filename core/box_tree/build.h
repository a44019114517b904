/* Writing the box tree. */
#ifndef OCH_BOX_BUILD_H
#define OCH_BOX_BUILD_H

#include "core/segment/rows.h"

OCH_INTERNAL void och_write_box_tree(OchBuild *segment);

#endif
