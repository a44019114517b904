#include "core/earth/wrap.h"

#include <math.h>

/* A ring, line or point, as it lies once its wide edges have been taken the short way. */
typedef struct Lap {
  OchShape shape;
  const OchPoint *points;
  bool is_uncut;
  OchBox box;
  int turns;   /* by which it ends east of its start: 0, or 1 or -1 if it circles a pole */
  double pole; /* then that pole's sign: the one that leaves less inside */
} Lap;

/* Copies are shifted by up to this many turns each way. */
enum { MOST_SHIFT = OCH_WRAPPED_REACH / 360 + 1 };

bool och_ring_is_uncut(const OchPoint *ring, size_t count) {
  for (size_t i = 0, before = count - 1; i < count; before = i++) {
    const double width = fabs(ring[i].x - ring[before].x);
    if (width > 180 && width < 360 && ring[i].y != ring[before].y) {
      return true;
    }
  }
  return false;
}

/* The turns to add to the end of the edge from a vertex to the next. */
static double turns_after(const Lap *lap, size_t vertex) {
  const size_t next = vertex + 1 < lap->shape.count ? vertex + 1 : 0;
  const double width = lap->points[next].x - lap->points[vertex].x;
  return lap->is_uncut && fabs(width) > 180 ? -round(width / 360) : 0;
}

/* Each copy comes from the original, so it is rounded once at most. */
static OchPoint shifted_by(OchPoint point, double turns) {
  return (OchPoint){point.x + 360 * turns, point.y};
}

/* The shape has a point. */
static Lap lap_of(OchTask *task, OchShape shape, const OchPoint *points) {
  const bool is_uncut = shape.kind == OCH_RING && och_ring_is_uncut(points, shape.count);
  Lap lap = {shape, points, is_uncut, {points[0], points[0]}, 0, 0};
  double turns = 0;
  double area = 0; /* twice that between the ring and the equator */
  for (size_t i = 0; i < shape.count; i++) {
    const OchPoint from = shifted_by(points[i], turns);
    turns += turns_after(&lap, i);
    const OchPoint to = shifted_by(points[i + 1 < shape.count ? i + 1 : 0], turns);
    lap.box = och_box_join(lap.box, (OchBox){to, to});
    area += (to.x - from.x) * (to.y + from.y);
  }
  if (!(lap.box.min.x >= -OCH_WRAPPED_REACH && lap.box.max.x <= OCH_WRAPPED_REACH)) {
    och_fail_with_remedy(task, OCH_INVALID, "give it in degrees, or pass '*' for everywhere",
                         "the region reaches beyond longitude %d, so it may be in projected units",
                         OCH_WRAPPED_REACH);
  } else if (fabs(turns) > 1) {
    och_fail_with_remedy(task, OCH_INVALID, "cut it at the 180th meridian",
                         "a ring of the region goes round a pole more than once");
  } else {
    lap.turns = (int)turns;
    lap.pole = area * turns < 0 ? -1 : 1;
  }
  och_tick(task, shape.count);
  return lap;
}

/* ---- Copies ---- */

static bool copy_is_on_map(const Lap *lap, int shift) {
  return shifted_by(lap->box.max, shift).x >= -180 && shifted_by(lap->box.min, shift).x <= 180;
}

static void put_lap_points(OchTask *task, const Lap *lap, int shift, OchGeometry *flat) {
  double turns = shift;
  for (size_t i = 0; i < lap->shape.count && och_tick(task, 1); i++) {
    OCH_PUSH(task, &flat->points, shifted_by(lap->points[i], turns));
    turns += turns_after(lap, i);
  }
}

static void put_copy(OchTask *task, const Lap *lap, int shift, OchGeometry *flat) {
  if (copy_is_on_map(lap, shift)) {
    OCH_PUSH(task, &flat->shapes, lap->shape);
    put_lap_points(task, lap, shift, flat);
  }
}

/* The copies of a ring round a pole run on into one another. They make one ring, which is closed
 * beyond the map's sides and beyond the pole, so that no point is on those edges. */
static void put_polar_ring(OchTask *task, const Lap *lap, OchGeometry *flat) {
  const size_t first = flat->points.count;
  OchPoint end = {0, 0};
  for (int i = -MOST_SHIFT; i <= MOST_SHIFT; i++) {
    const int shift = i * lap->turns;
    if (copy_is_on_map(lap, shift)) {
      put_lap_points(task, lap, shift, flat);
      end = shifted_by(lap->points[0], shift + lap->turns);
    }
  }
  if (och_ok(task)) {
    const OchPoint closing[] = {
        end, {end.x, 91 * lap->pole}, {flat->points.at[first].x, 91 * lap->pole}};
    for (size_t i = 0; i < OCH_LENGTH(closing); i++) {
      OCH_PUSH(task, &flat->points, closing[i]);
    }
    OCH_PUSH(task, &flat->shapes, (OchShape){OCH_RING, (uint32_t)(flat->points.count - first)});
  }
}

/* One polygon, of the rings' copies with shifts from `least` to `most`. */
static void put_polygon_copies(OchTask *task, const Lap *rings, size_t count, int least, int most,
                               OchGeometry *flat) {
  const size_t polygon = flat->shapes.count;
  OCH_PUSH(task, &flat->shapes, (OchShape){OCH_POLYGON, 0});
  for (const Lap *ring = rings; ring < rings + count; ring++) {
    if (ring->turns != 0) {
      put_polar_ring(task, ring, flat);
    }
    for (int shift = least; shift <= most && ring->turns == 0; shift++) {
      put_copy(task, ring, shift, flat);
    }
  }
  if (och_ok(task)) {
    flat->shapes.at[polygon].count = (uint32_t)(flat->shapes.count - polygon - 1);
    flat->shapes.count -= flat->shapes.at[polygon].count == 0;
  }
}

/* A polygon's copies are united. But if a ring is uncut, a hole may belong to another copy of its
 * shell, so the even-odd rule must hold over all the copies at once. */
static void put_wrapped_polygon(OchTask *task, const Lap *rings, size_t count, OchGeometry *flat) {
  for (size_t i = 0; i < count; i++) {
    if (rings[i].is_uncut) {
      put_polygon_copies(task, rings, count, -MOST_SHIFT, MOST_SHIFT, flat);
      return;
    }
  }
  for (int shift = -MOST_SHIFT; shift <= MOST_SHIFT && count > 0; shift++) {
    put_polygon_copies(task, rings, count, shift, shift, flat);
  }
}

/* A pole is one location, at longitude 0, whichever longitude the region touches it at. */
static void put_touched_poles(OchTask *task, const Lap *laps, size_t count, OchGeometry *flat) {
  for (int lat = -90; lat <= 90; lat += 180) {
    size_t i = 0;
    while (i < count && (laps[i].box.min.y > lat || laps[i].box.max.y < lat)) {
      i++;
    }
    if (i < count) {
      OCH_PUSH(task, &flat->shapes, (OchShape){OCH_POINT, 1});
      OCH_PUSH(task, &flat->points, (OchPoint){0, lat});
    }
  }
}

bool och_wrap(OchTask *task, const OchGeometry *region, OchGeometry *flat) {
  Lap *laps = och_alloc(task, region->shapes.count, sizeof *laps);
  if (!laps) {
    return false;
  }
  /* An empty polygon makes any collection a region. */
  OCH_PUSH(task, &flat->shapes, (OchShape){OCH_COLLECTION, 0});
  OCH_PUSH(task, &flat->shapes, (OchShape){OCH_POLYGON, 0});
  size_t used = 0;
  size_t count = 0;
  size_t first_ring = 0;
  for (size_t i = 0; i < region->shapes.count && och_ok(task); i++) {
    const OchShape shape = region->shapes.at[i];
    if (och_kind_owns_points(shape.kind) && shape.count > 0) {
      laps[count++] = lap_of(task, shape, region->points.at + used);
      used += shape.count;
      for (int shift = -MOST_SHIFT; shift <= MOST_SHIFT && shape.kind != OCH_RING; shift++) {
        put_copy(task, &laps[count - 1], shift, flat);
      }
    }
    if (shape.kind != OCH_RING) {
      first_ring = count;
    } else if (i + 1 == region->shapes.count || region->shapes.at[i + 1].kind != OCH_RING) {
      put_wrapped_polygon(task, laps + first_ring, count - first_ring, flat);
    }
  }
  put_touched_poles(task, laps, count, flat);
  och_free(laps);
  for (size_t i = 1; i < flat->shapes.count && och_ok(task); i++) {
    flat->shapes.at[0].count += flat->shapes.at[i].kind != OCH_RING;
  }
  return och_ok(task);
}
