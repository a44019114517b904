/* On a flat map, a hull lies between a southern and a northern line, each running from west to
 * east. Edges along meridians, or over a pole, only join the ends of the two. If the hull holds a
 * pole, the line of that side is the map's border. The 180th meridian may cut both lines in two:
 *
 *      -180                          180
 *        |--._                    _.--|   northern line
 *        | 1  >                  <  0 |
 *        |--''                    ''--|   southern line
 */
#include "core/earth/draw.h"

#include "core/earth/course.h"
#include "core/earth/wgs84.h"
#include "core/plane/predicates.h"

/* A point of a line, and the edge that the line follows from there. */
typedef struct Knot {
  OchPoint point;
  const OchSpot *west;
  const OchSpot *east;
} Knot;

typedef OCH_ARRAY(Knot) Knots;

/* What is drawn on one side of the cut. */
typedef struct MapPart {
  Knots lines[2]; /* by och_side_index */
} MapPart;

/* The edge that is being drawn. */
typedef struct Pen {
  OchTask *task;
  OchSide side;
  bool has_inside; /* the hull is no segment */
  Knots *line;
  const OchSpot *west;
  const OchSpot *east;
  OchCourse course;
} Pen;

static const OchSpot *vertex_at(const OchEarthHull *hull, size_t index) {
  return &hull->spots.at[index % hull->spots.count];
}

/* A vertex keeps its own longitude, unless rounding put it on the cut or on a neighbour's meridian
 * where it was not before. */
static OchPoint drawn_vertex(const OchEarthHull *hull, size_t index) {
  const OchSpot *vertex = vertex_at(hull, index);
  const OchSpot *before = vertex_at(hull, index + hull->spots.count - 1);
  const OchSpot *after = vertex_at(hull, index + 1);
  const bool moved = vertex->lon == -180 ||
                     (before->lon == vertex->lon && before->point.x != vertex->point.x) ||
                     (after->lon == vertex->lon && after->point.x != vertex->point.x);
  return (OchPoint){moved ? vertex->lon : vertex->point.x, vertex->point.y};
}

/* ---- One edge ---- */

/* Only a line along the map's border may touch it. */
static double short_of_pole(double lat) {
  return fmax(-90 + OCH_ANGLE_STEP, fmin(90 - OCH_ANGLE_STEP, lat)) + 0.0;
}

/* The edge's point at a longitude. If rounding leaves it outside the hull, it is moved in by a few
 * nanometres, so that the hull of the drawing has the vertices of the hull. */
static OchPoint point_on_edge(const Pen *pen, double lon) {
  enum { MOST_STEPS = 1 << 16 };
  const double lat = och_course_latitude(&pen->course, lon);
  for (int steps = 0; pen->has_inside && steps < MOST_STEPS; steps = 2 * steps + 1) {
    const OchPoint point = {lon, short_of_pole(lat - pen->side * steps * OCH_ANGLE_STEP)};
    const OchSpot spot = och_spot(point);
    if (och_earth_turn(pen->west, pen->east, &spot) != pen->side) {
      return point;
    }
  }
  return (OchPoint){lon, short_of_pole(lat)};
}

/* Whether a straight line on the map stays within 10 m of the arc between its ends.
 *
 * Travelled in unit time, a line w radians wide and h high accelerates on the sphere by
 * w^2 sin cos northward and 2 w h sin eastward, of its latitude. It strays by an eighth of that at
 * most, times a factor that is under 1.1 for a line within 30 degrees each way. */
static bool is_near_arc(OchPoint a, OchPoint b) {
  const double metres = 9;
  if (b.x - a.x > 30 || fabs(b.y - a.y) > 30) {
    return false;
  }
  const double w = (b.x - a.x) * OCH_DEGREE;
  const double h = (b.y - a.y) * OCH_DEGREE;
  const double sine = och_sincos(fmax(fabs(a.y), fabs(b.y))).sin;
  const double cosine = a.y * b.y > 0 ? och_sincos(fmin(fabs(a.y), fabs(b.y))).cos : 1;
  const double acceleration = w * sine * sqrt(w * w * cosine * cosine + 4 * h * h);
  return acceleration / 8 * OCH_FLATTEST_RADIUS <= metres;
}

/* A line's last point gives way to the same point with the next edge. */
static void put_knot(OchTask *task, Knots *line, Knot knot) {
  if (line->count > 0 && line->at[line->count - 1].point.x == knot.point.x) {
    line->count--;
  }
  OCH_PUSH(task, line, knot);
}

/* Draws from a to b, without b. Halving stops at one step of longitude, within 53 levels. */
static void draw_arc(const Pen *pen, OchPoint a, OchPoint b) {
  const double west = och_round_angle(a.x);
  const double east = och_round_angle(b.x);
  const double lon = och_round_angle((west + east) / 2);
  if (lon > west && lon < east && !is_near_arc(a, b) && och_tick(pen->task, 1)) {
    const OchPoint middle = point_on_edge(pen, lon);
    draw_arc(pen, a, middle);
    draw_arc(pen, middle, b);
  } else {
    put_knot(pen->task, pen->line, (Knot){a, pen->west, pen->east});
  }
}

static void draw_span(const Pen *pen, OchPoint a, OchPoint b) {
  draw_arc(pen, a, b);
  put_knot(pen->task, pen->line, (Knot){b, pen->west, pen->east});
}

/* ---- Lines ---- */

/* Whether the edge from a vertex to the next is part of a side's line. */
static bool is_on_line(const OchEarthHull *hull, size_t index, OchSide side) {
  const OchSpot *from = vertex_at(hull, index);
  const OchSpot *to = vertex_at(hull, index + 1);
  const double width = -side * och_eastward(from->lon, to->lon);
  return width > 0 && width < 180 && !och_is_pole(from) && !och_is_pole(to);
}

/* Draws the edges of one side from west to east. A line that goes round a pole starts anywhere. */
static void draw_line(OchTask *task, const OchEarthHull *hull, OchSide side, MapPart *parts) {
  const size_t count = hull->spots.count;
  const size_t eastward = side == OCH_LOWER ? 1 : count - 1;
  size_t edge = 0;
  for (size_t i = 0; i < count; i++) {
    if (is_on_line(hull, i, side) && !is_on_line(hull, i + count - eastward, side)) {
      edge = i;
    }
  }
  Pen pen = {.task = task, .side = side, .has_inside = count > 2};
  pen.line = &parts[0].lines[och_side_index(side)];
  for (size_t done = 0; done < count && is_on_line(hull, edge, side) && och_tick(task, 1); done++) {
    const size_t west = edge + (side == OCH_UPPER);
    const size_t east = edge + (side == OCH_LOWER);
    pen.west = vertex_at(hull, west);
    pen.east = vertex_at(hull, east);
    pen.course = och_course(pen.west, pen.east);
    const OchPoint a = drawn_vertex(hull, west);
    const OchPoint b = drawn_vertex(hull, east);
    if (a.x < b.x) {
      draw_span(&pen, a, b);
    } else {
      const double lat = b.x == -180 ? b.y : point_on_edge(&pen, 180).y;
      draw_span(&pen, a, (OchPoint){180, lat});
      pen.line = &parts[1].lines[och_side_index(side)];
      if (b.x > -180) {
        draw_span(&pen, (OchPoint){-180, lat}, b);
      }
    }
    edge = (edge + eastward) % count;
  }
}

/* A line round a pole ends where it started, so its two parts are one, from -180 to 180. */
static void join_round_pole(OchTask *task, Knots *first, Knots *second) {
  if (second->count > 0 && second->at[second->count - 1].point.x == first->at[0].point.x) {
    for (size_t i = 0; i < first->count; i++) {
      put_knot(task, second, first->at[i]);
    }
    first->count = 0;
  }
}

/* Gives a part that has one line the map's border for its other. */
static void close_over_pole(OchTask *task, MapPart *part) {
  for (unsigned index = 0; index < 2; index++) {
    const Knots *other = &part->lines[!index];
    if (part->lines[index].count == 0 && other->count > 0) {
      const double lat = 90 * och_side_at(index);
      const Knot west = {.point = {other->at[0].point.x, lat}};
      const Knot east = {.point = {other->at[other->count - 1].point.x, lat}};
      OCH_PUSH(task, &part->lines[index], west);
      OCH_PUSH(task, &part->lines[index], east);
    }
  }
}

/* ---- Slivers ----
 * The two lines of a hull that is only metres wide can cross, since each strays from its arcs. */

/* Whether the inner points of one side's line are all strictly beyond the other line. */
static bool line_is_clear(const MapPart *part, OchSide side) {
  const Knots *line = &part->lines[och_side_index(side)];
  const Knot *other = part->lines[!och_side_index(side)].at;
  for (size_t i = 1; i + 1 < line->count; i++) {
    while (other[1].point.x < line->at[i].point.x) {
      other++;
    }
    if (och_orient(other[0].point, other[1].point, line->at[i].point) != side) {
      return false;
    }
  }
  return true;
}

static bool part_is_simple(const MapPart *part) {
  const Knots *south = &part->lines[0];
  const Knots *north = &part->lines[1];
  const double west = north->at[0].point.y - south->at[0].point.y;
  const double east = north->at[north->count - 1].point.y - south->at[south->count - 1].point.y;
  return west >= 0 && east >= 0 && (west + east > 0 || south->count + north->count > 4) &&
         line_is_clear(part, OCH_LOWER) && line_is_clear(part, OCH_UPPER);
}

/* The line's point at a longitude that is after the knot before `next`, and not after `next`. */
static Knot knot_up_to(const Knot *next, double lon) {
  if (next->point.x == lon) {
    return *next;
  }
  const OchCourse course = och_course(next[-1].west, next[-1].east);
  return (Knot){.point = {lon, short_of_pole(och_course_latitude(&course, lon))}};
}

/* Gives both lines a point wherever either has one. They then stray alike, and cannot cross if the
 * northern point of each pair is the higher. */
static void pair_knots(OchTask *task, MapPart *part) {
  MapPart paired = {0};
  const Knot *next[2] = {part->lines[0].at, part->lines[1].at};
  const Knot *last = &part->lines[0].at[part->lines[0].count - 1];
  const double west = next[0]->point.x;
  while (next[0] <= last && och_tick(task, 1)) {
    const double lon = fmin(next[0]->point.x, next[1]->point.x);
    const Knot south = knot_up_to(next[0], lon);
    Knot north = knot_up_to(next[1], lon);
    const bool is_tip = (lon == west || lon == last->point.x) && fabs(lon) < 180;
    if (!is_tip && north.point.y <= south.point.y) {
      north.point.y = south.point.y + OCH_ANGLE_STEP / 4;
    }
    OCH_PUSH(task, &paired.lines[0], south);
    OCH_PUSH(task, &paired.lines[1], north);
    next[0] += next[0]->point.x == lon;
    next[1] += next[1]->point.x == lon;
  }
  och_free(part->lines[0].at);
  och_free(part->lines[1].at);
  *part = paired;
}

/* ---- Shapes ---- */

/* Adds a point to the last shape, unless it is that shape's first or last point again. */
static void put_map_point(OchTask *task, OchGeometry *shape, OchPoint point) {
  if (!och_ok(task)) {
    return;
  }
  OchShape *owner = &shape->shapes.at[shape->shapes.count - 1];
  const size_t count = shape->points.count;
  if (owner->count == 0 || (!och_same_point(point, shape->points.at[count - 1]) &&
                            !och_same_point(point, shape->points.at[count - owner->count]))) {
    OCH_PUSH(task, &shape->points, point);
    owner->count++;
  }
}

static void put_map_part(OchTask *task, MapPart *part, bool is_polygon, OchGeometry *shape) {
  if (is_polygon) {
    close_over_pole(task, part);
    if (och_ok(task) && !part_is_simple(part)) {
      pair_knots(task, part);
    }
    OCH_PUSH(task, &shape->shapes, (OchShape){OCH_POLYGON, 1});
  }
  OCH_PUSH(task, &shape->shapes, (OchShape){is_polygon ? OCH_RING : OCH_LINESTRING, 0});
  for (size_t i = 0; i < part->lines[0].count; i++) {
    put_map_point(task, shape, part->lines[0].at[i].point);
  }
  for (size_t i = part->lines[1].count; i-- > 0;) {
    put_map_point(task, shape, part->lines[1].at[i].point);
  }
}

static bool part_is_drawn(const MapPart *part) {
  return part->lines[0].count + part->lines[1].count > 0;
}

/* A polygon, or a segment that has a width. */
static void draw_parts(OchTask *task, const OchEarthHull *hull, OchGeometry *shape) {
  const bool is_polygon = hull->spots.count > 2;
  MapPart parts[2] = {0};
  for (unsigned index = 0; index < (is_polygon ? 2U : 1U); index++) {
    draw_line(task, hull, och_side_at(index), parts);
    if (och_ok(task)) {
      join_round_pole(task, &parts[0].lines[index], &parts[1].lines[index]);
    }
  }
  if (part_is_drawn(&parts[0]) && part_is_drawn(&parts[1])) {
    OCH_PUSH(task, &shape->shapes,
             (OchShape){is_polygon ? OCH_MULTIPOLYGON : OCH_MULTILINESTRING, 2});
  }
  for (size_t i = 0; i < OCH_LENGTH(parts); i++) {
    if (part_is_drawn(&parts[i]) && och_ok(task)) {
      put_map_part(task, &parts[i], is_polygon, shape);
    }
    och_free(parts[i].lines[0].at);
    och_free(parts[i].lines[1].at);
  }
}

/* A segment along one meridian, or along two opposite ones and over a pole. */
static void draw_along_meridians(OchTask *task, const OchEarthHull *hull, OchGeometry *shape) {
  OchPoint a = hull->spots.at[0].point;
  OchPoint b = hull->spots.at[1].point;
  const bool to_pole = och_is_pole(&hull->spots.at[0]) || och_is_pole(&hull->spots.at[1]);
  if (to_pole) {
    a.x = b.x = och_is_pole(&hull->spots.at[0]) ? b.x : a.x;
  } else if (hull->spots.at[0].lon == hull->spots.at[1].lon) {
    a = drawn_vertex(hull, 0);
    b = drawn_vertex(hull, 1);
  }
  OCH_PUSH(task, &shape->shapes, (OchShape){OCH_LINESTRING, 0});
  put_map_point(task, shape, a);
  if (a.x != b.x) {
    put_map_point(task, shape, (OchPoint){a.x, copysign(90, a.y + b.y)});
    put_map_point(task, shape, (OchPoint){b.x, copysign(90, a.y + b.y)});
  }
  put_map_point(task, shape, b);
}

void och_earth_draw(OchTask *task, const OchEarthHull *hull, OchGeometry *shape) {
  static const OchPoint world[] = {{-180, -90}, {180, -90}, {180, 90}, {-180, 90}};
  const size_t count = hull->spots.count;
  och_geometry_clear(shape);
  if (hull->is_globe) {
    OCH_PUSH(task, &shape->shapes, (OchShape){OCH_POLYGON, 1});
    OCH_PUSH(task, &shape->shapes, (OchShape){OCH_RING, 0});
    for (size_t i = 0; i < OCH_LENGTH(world); i++) {
      put_map_point(task, shape, world[i]);
    }
  } else if (count == 1) {
    OCH_PUSH(task, &shape->shapes, (OchShape){OCH_POINT, 0});
    put_map_point(task, shape, hull->spots.at[0].point);
  } else if (count == 2 && !is_on_line(hull, 0, OCH_LOWER) && !is_on_line(hull, 1, OCH_LOWER)) {
    draw_along_meridians(task, hull, shape);
  } else {
    draw_parts(task, hull, shape);
  }
}
