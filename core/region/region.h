/* A geometry, a disc or the whole plane, prepared for queries. It does not depend on any index. */
#ifndef OCH_REGION_H
#define OCH_REGION_H

#include "core/format/geometry.h"
#include "core/plane/disc.h"

typedef struct OchRegion OchRegion;

/* An empty region, or NULL on failure. NULL may be freed. */
OCH_INTERNAL OchRegion *och_region_new(OchTask *task);
OCH_INTERNAL void och_region_free(OchRegion *region);

/* Makes the region that of `geometry`, reusing its memory and keeping no pointer to the geometry.
 * It must hold a polygon, or be a point or a line of two vertices; the region is the union of all
 * its members. After a failure the region is empty. */
OCH_INTERNAL bool och_region_set(OchTask *task, OchRegion *region, const OchGeometry *geometry);

/* Makes the region what an argument's bytes say: the text "*", a disc, or a geometry in any
 * encoding. `geometry` is left holding that geometry, or empty. */
OCH_INTERNAL bool och_region_read(OchTask *task, OchRegion *region, const uint8_t *bytes,
                                  size_t size, OchGeometry *geometry);

/* The same for longitudes and latitudes: polygons wrap round the Earth, and a disc's radius is in
 * metres. The points that are tested must be in the form that och_lonlat_normal gives. */
OCH_INTERNAL bool och_region_read_on_earth(OchTask *task, OchRegion *region, const uint8_t *bytes,
                                           size_t size, OchGeometry *geometry);

/* The region "*", in the plane or on the Earth. */
OCH_INTERNAL const OchRegion *och_region_everywhere(bool on_earth);

/* Whether it was read so, and its hull is to be found on the globe. NULL was not. */
OCH_INTERNAL bool och_region_is_on_earth(const OchRegion *region);

OCH_INTERNAL void och_region_set_disc(OchRegion *region, OchDisc disc);

/* Whether the point is inside or on the boundary, exactly. */
OCH_INTERNAL bool och_region_holds(const OchRegion *region, OchPoint point);

/* Gives the bounding box, unless the region is empty. */
OCH_INTERNAL bool och_region_box(const OchRegion *region, OchBox *box);

/* For a picture of a disc or of everywhere, which have no geometry: fills the empty one with a
 * polygon that looks the same. `extent` is the box of all the points, or NULL if there are none. */
OCH_INTERNAL void och_region_sketch(OchTask *task, const OchRegion *region, const OchBox *extent,
                                    OchGeometry *geometry);

#endif
