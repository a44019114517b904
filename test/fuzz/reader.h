/* What must hold when a reader is given any bytes. A violation aborts. */
#ifndef OCH_FUZZ_READER_H
#define OCH_FUZZ_READER_H

#include "core/format/disc_value.h"
#include "core/format/read.h"
#include "core/format/svg.h"
#include "core/format/write.h"
#include "core/region/region.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

typedef void (*Writer)(OchTask *task, const OchGeometry *geometry, OchBytes *out);

static void require(bool holds) {
  if (!holds) {
    abort();
  }
}

/* The shapes form one tree, and own exactly the points, which are finite. */
static void check_structure(const OchGeometry *geometry) {
  size_t awaited = 1;
  size_t owned = 0;
  for (size_t i = 0; i < geometry->shapes.count; i++) {
    const OchShape shape = geometry->shapes.at[i];
    require(awaited-- > 0 && (shape.kind != OCH_POINT || shape.count <= 1));
    *(och_kind_owns_points(shape.kind) ? &owned : &awaited) += shape.count;
  }
  require(awaited == 0 && owned == geometry->points.count && geometry->srid >= 0);
  for (size_t i = 0; i < owned; i++) {
    require(isfinite(geometry->points.at[i].x) && isfinite(geometry->points.at[i].y));
  }
}

/* What the writer makes of the geometry reads back to the same WKB. */
static void check_round_trip(OchTask *task, const OchGeometry *geometry, Writer writer,
                             const OchBytes *wkb) {
  OchBytes written = {0};
  OchBytes again = {0};
  OchGeometry copy = {0};
  writer(task, geometry, &written);
  require(och_geometry_read(task, written.at, written.count, &copy));
  och_write_wkb(task, &copy, &again);
  require(again.count == wkb->count && memcmp(again.at, wkb->at, wkb->count) == 0);
  och_free(written.at);
  och_free(again.at);
  och_geometry_free(&copy);
}

/* GeoJSON may turn rings round and leave out empty members, but only the first time. */
static void check_geojson(OchTask *task, const OchGeometry *geometry) {
  OchBytes json = {0};
  OchBytes wkb = {0};
  OchGeometry copy = {0};
  och_write_geojson(task, geometry, &json);
  require(och_geometry_read(task, json.at, json.count, &copy));
  require(copy.points.count >= geometry->points.count);
  och_write_wkb(task, &copy, &wkb);
  check_round_trip(task, &copy, och_write_geojson, &wkb);
  och_free(json.at);
  och_free(wkb.at);
  och_geometry_free(&copy);
}

static void check_picture(OchTask *task, const OchGeometry *region) {
  OchGeometry frame = {0};
  OchBytes svg = {0};
  require(och_svg_frame(task, region, &frame));
  check_structure(&frame);
  och_write_svg(task,
                &(OchPicture){.region = region,
                              .nearby = frame.points,
                              .inside = region->points,
                              .hull = region->points},
                &svg);
  och_free(svg.at);
  och_geometry_free(&frame);
}

/* A region is closed, so it holds every vertex of its geometry. */
static void check_region(const OchGeometry *geometry) {
  OchTask task;
  och_task_start(&task, NULL, NULL);
  OchRegion *region = och_region_new(&task);
  if (region && och_region_set(&task, region, geometry)) {
    for (size_t i = 0; i < geometry->points.count; i++) {
      require(och_region_holds(region, geometry->points.at[i]));
    }
  }
  och_region_free(region);
}

static void check_reader(const uint8_t *data, size_t size) {
  OchTask task;
  och_task_start(&task, NULL, NULL);
  OchGeometry geometry = {0};
  if (och_geometry_read(&task, data, size, &geometry)) {
    check_structure(&geometry);
    OchBytes wkb = {0};
    och_write_wkb(&task, &geometry, &wkb);
    check_round_trip(&task, &geometry, och_write_wkb, &wkb);
    check_round_trip(&task, &geometry, och_write_wkt, &wkb);
    check_geojson(&task, &geometry);
    och_free(wkb.at);
    check_picture(&task, &geometry);
    require(och_ok(&task));
    check_region(&geometry);
  } else {
    require(task.status == OCH_INVALID || task.status == OCH_TOO_BIG);
    require(strstr(task.message, "offset") || strstr(task.message, "blank") ||
            strstr(task.message, "MySQL") || strstr(task.message, "readfile") ||
            och_is_disc_value(data, size));
  }
  /* No count that the input merely declares is given room. */
  require(geometry.points.capacity <= size + 32 && geometry.shapes.capacity <= size + 32);
  och_geometry_free(&geometry);
}

#endif
