/* Writing the range trees, layer by layer. */
#ifndef OCH_RANGE_BUILD_H
#define OCH_RANGE_BUILD_H

#include "core/segment/rows.h"

OCH_INTERNAL void och_write_range_trees(OchBuild *build);

#endif
