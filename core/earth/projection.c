#include "core/earth/projection.h"

#include "core/earth/course.h"
#include "core/earth/wrap.h"

static const double mean_radius = 6371009;

/* The point that lies so many radians along a course. */
static OchPoint point_along(const OchCourse *course, double angle) {
  const OchSinCos gone = och_sincos(angle / OCH_DEGREE);
  const OchVector way = {course->lat.cos * gone.cos - course->lat.sin * course->north * gone.sin,
                         course->east * gone.sin,
                         course->lat.sin * gone.cos + course->lat.cos * course->north * gone.sin};
  return (OchPoint){remainder(course->lon + atan2(way.y, way.x) / OCH_DEGREE, 360),
                    atan2(way.z, hypot(way.x, way.y)) / OCH_DEGREE};
}

static OchCourse course_of_edge(const OchEarthHull *hull, size_t edge) {
  return och_course(&hull->spots.at[edge], &hull->spots.at[(edge + 1) % hull->spots.count]);
}

/* The centre of gravity of the edges. */
OchPoint och_earth_hull_middle(const OchEarthHull *hull) {
  if (hull->spots.count == 1) {
    return hull->spots.at[0].point;
  }
  OchVector sum = {0, 0, 0};
  for (size_t i = 0; i < hull->spots.count; i++) {
    const OchCourse course = course_of_edge(hull, i);
    const OchPoint middle = point_along(&course, course.angle / 2);
    const OchSinCos lon = och_sincos(middle.x);
    const OchSinCos lat = och_sincos(middle.y);
    const double weight = sin(course.angle / 2);
    sum.x += weight * lat.cos * lon.cos;
    sum.y += weight * lat.cos * lon.sin;
    sum.z += weight * lat.sin;
  }
  return (OchPoint){atan2(sum.y, sum.x) / OCH_DEGREE,
                    atan2(sum.z, hypot(sum.x, sum.y)) / OCH_DEGREE};
}

OchPoint och_project(const OchSpot *centre, OchPoint point) {
  const OchSpot spot = och_spot((OchPoint){remainder(point.x, 360), fmax(-90, fmin(90, point.y))});
  const OchCourse course = och_course(centre, &spot);
  return (OchPoint){mean_radius * course.angle * course.east,
                    mean_radius * course.angle * course.north};
}

void och_project_edges(OchTask *task, const OchSpot *centre, const OchEarthHull *hull,
                       OchPoints *outline) {
  enum { PIECES_PER_RADIAN = 32 };
  for (size_t i = 0; i < hull->spots.count && och_tick(task, 1); i++) {
    const OchCourse course = course_of_edge(hull, i);
    const int pieces = 1 + (int)(course.angle * PIECES_PER_RADIAN);
    for (int piece = 0; piece < pieces; piece++) {
      OCH_PUSH(task, outline,
               och_project(centre, point_along(&course, course.angle * piece / pieces)));
    }
  }
}

/* Appends an edge without its end. The number of pieces keeps their sag under a pixel or so. */
static bool project_straight_edge(OchTask *task, const OchSpot *centre, OchPoint from, OchPoint way,
                                  OchPoints *line) {
  const double furthest = mean_radius * 150 * OCH_DEGREE;
  const int pieces = 1 + (int)fmin(256, 6 * sqrt(fmax(fabs(way.x), fabs(way.y))));
  for (int piece = 0; piece < pieces; piece++) {
    const double share = (double)piece / pieces;
    const OchPoint flat =
        och_project(centre, (OchPoint){from.x + share * way.x, from.y + share * way.y});
    if (hypot(flat.x, flat.y) > furthest) {
      return false;
    }
    OCH_PUSH(task, line, flat);
  }
  return och_tick(task, (size_t)pieces) && line->count < 2 * (size_t)OCH_VERTICES_MAX;
}

bool och_project_region(OchTask *task, const OchSpot *centre, const OchGeometry *region,
                        OchGeometry *flat) {
  size_t used = 0;
  for (size_t i = 0; i < region->shapes.count; i++) {
    OchShape shape = region->shapes.at[i];
    if (och_kind_owns_points(shape.kind) && shape.count > 0) {
      const OchPoint *points = region->points.at + used;
      const bool is_ring = shape.kind == OCH_RING;
      const bool is_uncut = is_ring && och_ring_is_uncut(points, shape.count);
      const size_t first = flat->points.count;
      for (size_t j = 0; j < shape.count; j++) {
        const OchPoint to = points[j + 1 < shape.count ? j + 1 : is_ring ? 0 : j];
        const double width = to.x - points[j].x;
        const OchPoint way = {is_uncut ? remainder(width, 360) : width, to.y - points[j].y};
        if (!project_straight_edge(task, centre, points[j], way, &flat->points)) {
          return false;
        }
      }
      used += shape.count;
      shape.count = (uint32_t)(flat->points.count - first);
    }
    OCH_PUSH(task, &flat->shapes, shape);
  }
  return och_ok(task);
}

void och_sketch_earth_disc(OchTask *task, const OchEarthDisc *disc, OchGeometry *polygon) {
  enum { SIDES = 720 };
  OCH_PUSH(task, &polygon->shapes, (OchShape){OCH_POLYGON, 1});
  OCH_PUSH(task, &polygon->shapes, (OchShape){OCH_RING, SIDES});
  for (int i = 0; i < SIDES; i++) {
    const OchSinCos heading = och_sincos(360.0 * i / SIDES);
    const OchCourse course = {disc->centre.x, och_sincos(disc->centre.y), heading.sin, heading.cos,
                              disc->radius / mean_radius};
    /* The sphere's distance is a little off, by nearly the same share all along the way. */
    const double metres = och_earth_distance(disc->centre, point_along(&course, course.angle));
    OCH_PUSH(task, &polygon->points,
             point_along(&course, metres > 0 ? course.angle * disc->radius / metres : 0));
  }
}
