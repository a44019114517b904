/* A picture of a query on the Earth, projected about the hull's middle. */
#ifndef OCH_EARTH_PICTURE_H
#define OCH_EARTH_PICTURE_H

#include "core/index/index.h"

/* Appends the SVG. `geometry` is what the region was read from, and is empty if it has none. */
OCH_INTERNAL void och_index_earth_svg(OchTask *task, OchIndex *index, const OchSelection *selection,
                                      const OchGeometry *geometry, OchBytes *out);

#endif
