/* Polygons that stand in for other regions in a picture. */
#include "core/plane/regular.h"
#include "core/region/shape.h"

#include <math.h>

static void sketch_disc(OchTask *task, const OchDisc *disc, OchPoints *ring) {
  enum { SIDES = 256 };
  och_regular_polygon(task, (OchPoint){0, 0}, 1, SIDES, ring);
  for (size_t i = 0; i < ring->count; i++) {
    const OchPoint unit = ring->at[i];
    ring->at[i] = (OchPoint){fmax(-DBL_MAX, fmin(DBL_MAX, disc->centre.x + disc->radius * unit.x)),
                             fmax(-DBL_MAX, fmin(DBL_MAX, disc->centre.y + disc->radius * unit.y))};
  }
}

void och_region_sketch(OchTask *task, const OchRegion *region, const OchBox *extent,
                       OchGeometry *geometry) {
  OCH_ASSERT(region->kind != OCH_REGION_POLYGONS && geometry->points.count == 0);
  if (region->kind == OCH_REGION_DISC) {
    sketch_disc(task, &region->disc, &geometry->points);
  } else if (extent) {
    OCH_PUSH(task, &geometry->points, extent->min);
    OCH_PUSH(task, &geometry->points, (OchPoint){extent->max.x, extent->min.y});
    OCH_PUSH(task, &geometry->points, extent->max);
    OCH_PUSH(task, &geometry->points, (OchPoint){extent->min.x, extent->max.y});
  }
  const uint32_t count = (uint32_t)geometry->points.count;
  OCH_PUSH(task, &geometry->shapes, (OchShape){OCH_POLYGON, count > 0});
  if (count > 0) {
    OCH_PUSH(task, &geometry->shapes, (OchShape){OCH_RING, count});
  }
}
