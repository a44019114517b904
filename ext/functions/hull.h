/* An index's hull as WKB. */
#ifndef OCH_FUNCTIONS_HULL_H
#define OCH_FUNCTIONS_HULL_H

#include "core/format/write.h"
#include "core/index/index.h"
#include "ext/value/lonlat.h"

/* Fills the empty `wkb`, unless no point is selected. `vertices` is working space. */
OCH_INLINE void och_index_wkb(OchTask *task, OchIndex *index, const OchSelection *selection,
                              OchPoints *vertices, OchBytes *wkb) {
  if (och_region_is_on_earth(selection->region)) {
    OchEarthHull hull = {0};
    och_index_earth_hull(task, index, selection, &hull);
    och_write_earth_hull(task, &hull, wkb);
    och_free(hull.spots.at);
    return;
  }
  och_index_hull(task, index, selection, vertices);
  if (vertices->count > 0) {
    och_write_hull_wkb(task, vertices->at, vertices->count, wkb);
  }
}

#endif
