#include "core/index/earth_picture.h"

#include "core/earth/projection.h"
#include "core/format/svg.h"
#include "core/region/shape.h"

typedef struct EarthScene {
  OchTask *task;
  OchIndex *index;
  const OchSelection *selection;
  OchSpot centre;
  OchGeometry flat_region;
  OchPicture picture;
} EarthScene;

static OchPoint choose_centre(const OchEarthHull *hull, const OchGeometry *geometry) {
  if (hull->spots.count > 0) {
    return och_earth_hull_middle(hull);
  }
  if (hull->is_globe || geometry->points.count == 0) {
    return (OchPoint){0, 0};
  }
  const OchPoint corner = geometry->points.at[0];
  return (OchPoint){remainder(corner.x, 360), fmax(-90, fmin(90, corner.y))};
}

/* A region that reaches the far side of the Earth is left out. */
static void place_region(EarthScene *scene, const OchGeometry *geometry) {
  const OchPoint opposite = {scene->centre.lon + 180, -scene->centre.lat};
  if (och_region_holds(scene->selection->region, och_lonlat_normal(opposite)) ||
      !och_project_region(scene->task, &scene->centre, geometry, &scene->flat_region)) {
    och_geometry_clear(&scene->flat_region);
  }
}

static void place_hull_and_points(EarthScene *scene, const OchEarthHull *hull) {
  OchPicture *picture = &scene->picture;
  och_project_edges(scene->task, &scene->centre, hull, &picture->arcs);
  for (size_t i = 0; i < hull->spots.count && och_tick(scene->task, 1); i++) {
    OCH_PUSH(scene->task, &picture->hull, och_project(&scene->centre, hull->spots.at[i].point));
  }
  och_index_sample(scene->task, scene->index, scene->selection, OCH_SVG_SAMPLE, &picture->inside);
  for (size_t i = 0; i < picture->inside.count; i++) {
    picture->inside.at[i] = och_project(&scene->centre, picture->inside.at[i]);
  }
}

/* Samples a disc that holds the frame, and keeps what is in the frame and not in the region. */
static void place_nearby(EarthScene *scene) {
  const OchBox frame = och_svg_box(&scene->picture);
  const double reach =
      1.01 * hypot(fmax(-frame.min.x, frame.max.x), fmax(-frame.min.y, frame.max.y));
  OchRegion around = {.kind = OCH_REGION_EVERYWHERE};
  if (reach <= OCH_EARTH_RADIUS_MAX) {
    around.kind = OCH_REGION_EARTH_DISC;
    around.earth_disc = och_earth_disc(scene->centre.point, reach);
  }
  OchPoints *nearby = &scene->picture.nearby;
  const OchSelection wider = {&around, scene->selection->key, scene->selection->window};
  och_index_sample(scene->task, scene->index, &wider, OCH_SVG_SAMPLE, nearby);
  size_t kept = 0;
  for (size_t i = 0; i < nearby->count; i++) {
    const OchPoint flat = och_project(&scene->centre, nearby->at[i]);
    if (och_box_holds(&frame, flat) && !och_region_holds(scene->selection->region, nearby->at[i])) {
      nearby->at[kept++] = flat;
    }
  }
  nearby->count = kept;
}

void och_index_earth_svg(OchTask *task, OchIndex *index, const OchSelection *selection,
                         const OchGeometry *geometry, OchBytes *out) {
  const OchRegion *region = selection->region;
  OchGeometry sketch = {0};
  OchEarthHull hull = {0};
  if (region->kind == OCH_REGION_EARTH_DISC) {
    och_sketch_earth_disc(task, &region->earth_disc, &sketch);
    geometry = &sketch;
  }
  och_index_earth_hull(task, index, selection, &hull);
  EarthScene scene = {.task = task, .index = index, .selection = selection};
  scene.picture = (OchPicture){.region = &scene.flat_region, .is_in_metres = true};
  if (och_ok(task)) {
    scene.centre = och_spot(choose_centre(&hull, geometry));
    place_region(&scene, geometry);
    place_hull_and_points(&scene, &hull);
    place_nearby(&scene);
  }
  if (och_ok(task)) {
    och_write_svg(task, &scene.picture, out);
  }
  och_picture_free(&scene.picture);
  och_geometry_free(&scene.flat_region);
  och_geometry_free(&sketch);
  och_free(hull.spots.at);
}
