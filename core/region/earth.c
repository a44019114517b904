/* Regions on the Earth. Polygons stay planar, in longitude and latitude, but wrap round. */
#include "core/earth/draw.h"
#include "core/earth/wrap.h"
#include "core/format/disc_value.h"
#include "core/format/read.h"
#include "core/region/shape.h"

static void move_disc_to_earth(OchTask *task, OchRegion *region) {
  const OchDisc disc = region->disc;
  const char *fault = och_lonlat_fault(disc.centre);
  if (fault) {
    och_fail_with_remedy(task, OCH_INVALID, "write ochull_disc(longitude, latitude, metres)",
                         "the disc's centre is a point %s", fault);
  } else if (disc.radius > OCH_EARTH_RADIUS_MAX) {
    och_fail_with_remedy(task, OCH_INVALID, "give a smaller one, or pass '*' for everywhere",
                         "the disc's radius is over %d metres", OCH_EARTH_RADIUS_MAX);
  } else {
    region->kind = OCH_REGION_EARTH_DISC;
    region->earth_disc = och_earth_disc(disc.centre, disc.radius);
  }
}

/* Every hull is a region, and on the Earth the hull of two points is drawn with many. */
static bool is_drawn_segment(OchTask *task, const OchGeometry *geometry) {
  const OchKind kind = geometry->shapes.at[0].kind;
  const size_t count = geometry->points.count;
  if ((kind != OCH_LINESTRING && kind != OCH_MULTILINESTRING) || count < 3) {
    return false;
  }
  OchEarthHull hull = {0};
  OchGeometry drawn = {0};
  och_earth_hull_add(task, &hull, geometry->points.at, 1);
  och_earth_hull_add(task, &hull, geometry->points.at + count - 1, 1);
  och_earth_hull_reduce(task, &hull);
  if (och_ok(task)) {
    och_earth_draw(task, &hull, &drawn);
  }
  /* Only longitudes are the same on every platform. Latitudes may differ by some nanometres. */
  bool same = och_ok(task) && drawn.points.count == count;
  for (size_t i = 0; i < count && same; i++) {
    same = drawn.points.at[i].x == geometry->points.at[i].x &&
           fabs(drawn.points.at[i].y - geometry->points.at[i].y) < 1e-6;
  }
  och_free(hull.spots.at);
  och_geometry_free(&drawn);
  return same;
}

/* Whether a convex region holds the other names of the locations on its border: at -180 for those
 * at 180, and at longitude 0 for a pole. A cap or a band round the Earth does. */
static bool holds_own_seams(const OchRegion *region) {
  for (size_t i = 0; i < region->vertices.count; i++) {
    const OchPoint vertex = region->vertices.at[i];
    if ((vertex.x == 180 && !och_region_holds(region, (OchPoint){-180, vertex.y})) ||
        (fabs(vertex.y) == 90 && !och_region_holds(region, (OchPoint){0, vertex.y}))) {
      return false;
    }
  }
  return true;
}

/* Whether the region, as it has been set in the plane, is right for the Earth too. */
static bool needs_no_wrapping(const OchRegion *region, const OchGeometry *geometry) {
  OchBox box;
  if (!och_region_box(region, &box)) {
    return true;
  }
  if (box.min.x < -180 || box.max.x > 180 || box.min.y < -90 || box.max.y > 90) {
    return false;
  }
  size_t used = 0;
  for (size_t i = 0; i < geometry->shapes.count && box.max.x - box.min.x > 180; i++) {
    const OchShape shape = geometry->shapes.at[i];
    if (shape.kind == OCH_RING && och_ring_is_uncut(geometry->points.at + used, shape.count)) {
      return false;
    }
    used += och_kind_owns_points(shape.kind) ? shape.count : 0;
  }
  return (box.max.x < 180 && box.min.y > -90 && box.max.y < 90) ||
         (och_region_is_convex(region) && holds_own_seams(region));
}

static void set_wrapped(OchTask *task, OchRegion *region, const OchGeometry *geometry) {
  if (is_drawn_segment(task, geometry) ||
      (och_region_set(task, region, geometry) && !needs_no_wrapping(region, geometry))) {
    OchGeometry flat = {0};
    if (och_wrap(task, geometry, &flat)) {
      och_region_set(task, region, &flat);
    }
    och_geometry_free(&flat);
  }
}

bool och_region_read_on_earth(OchTask *task, OchRegion *region, const uint8_t *bytes, size_t size,
                              OchGeometry *geometry) {
  if (size == 1 || och_is_disc_value(bytes, size)) {
    if (och_region_read(task, region, bytes, size, geometry) && region->kind == OCH_REGION_DISC) {
      move_disc_to_earth(task, region);
    }
  } else if (och_geometry_read(task, bytes, size, geometry)) {
    set_wrapped(task, region, geometry);
  }
  region->is_on_earth = true;
  return och_ok(task);
}

bool och_region_is_on_earth(const OchRegion *region) {
  return region && region->is_on_earth;
}
