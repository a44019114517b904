/* A geometry prepared for queries. It does not depend on any index. */
#ifndef OCH_REGION_H
#define OCH_REGION_H

#include "core/format/geometry.h"

typedef struct OchRegion OchRegion;

/* An empty region, or NULL on failure. NULL may be freed. */
OCH_INTERNAL OchRegion *och_region_new(OchTask *task);
OCH_INTERNAL void och_region_free(OchRegion *region);

/* Makes the region that of `geometry`, reusing its memory and keeping no pointer to the geometry.
 * It must hold a polygon, or be a point or a line of two vertices; the region is the union of all
 * its members. After a failure the region is empty. */
OCH_INTERNAL bool och_region_set(OchTask *task, OchRegion *region, const OchGeometry *geometry);

/* Whether the point is inside or on the boundary, exactly. */
OCH_INTERNAL bool och_region_holds(const OchRegion *region, OchPoint point);

/* Gives the bounding box, unless the region is empty. */
OCH_INTERNAL bool och_region_box(const OchRegion *region, OchBox *box);

#endif
