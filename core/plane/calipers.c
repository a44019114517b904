/* Diameter, width and least rectangle, by rotating calipers.
 *
 *              top
 *        +------o--------+       The narrowest strip and the least rectangle each have a side
 *        |   .'    '-.   |       along an edge of the hull, and the diameter joins the start of
 *   back o'           '-.o front an edge to its top. As the edge moves on round the hull, so do
 *        | '.          .'|       the other three vertices.
 *        +---o========o--+
 *               edge                                                                            */
#include "core/plane/extent.h"

#include "core/plane/predicates.h"
#include "core/plane/scale.h"

/* Each is the index of a vertex: the first, going on from the edge, that is furthest that way. */
typedef struct Calipers {
  const OchPoints *hull; /* of three or more vertices */
  size_t edge;           /* its start */
  size_t front;
  size_t top;
  size_t back;
} Calipers;

static size_t vertex_after(const OchPoints *hull, size_t index) {
  return index + 1 < hull->count ? index + 1 : 0;
}

static OchPoint quarter_turn(OchPoint point) {
  return (OchPoint){-point.y, point.x};
}

/* Goes on from a vertex for as long as that leads further to the left of the line from a to b. */
static size_t furthest_left(const OchPoints *hull, size_t index, OchPoint a, OchPoint b) {
  while (och_cross_sign(a, b, hull->at[index], hull->at[vertex_after(hull, index)]) > 0) {
    index = vertex_after(hull, index);
  }
  return index;
}

/* Edges are to be taken in order, from 0. */
static void lay_calipers(Calipers *calipers, size_t edge) {
  const OchPoints *hull = calipers->hull;
  const size_t end = vertex_after(hull, edge);
  const OchPoint a = hull->at[edge];
  const OchPoint b = hull->at[end];
  calipers->edge = edge;
  calipers->front =
      furthest_left(hull, edge ? calipers->front : end, quarter_turn(b), quarter_turn(a));
  calipers->top = furthest_left(hull, edge ? calipers->top : end, a, b);
  calipers->back =
      furthest_left(hull, edge ? calipers->back : calipers->top, quarter_turn(a), quarter_turn(b));
}

/* The calipers' rectangle, in units. Its sides are multiples of the axis and of its quarter turn,
 * from the edge's start. The axis is not made of length 1, so that simple corners stay exact. */
typedef struct CaliperBox {
  OchPoint origin;
  OchPoint axis;
  double axis_square;
  double back;
  double front;
  double top;
} CaliperBox;

/* The edge may be far too short to show in the hull's units, so it is taken in units of its own. */
static OchPoint edge_axis(const Calipers *calipers) {
  const OchPoints *hull = calipers->hull;
  const OchPoint ends[] = {hull->at[calipers->edge], hull->at[vertex_after(hull, calipers->edge)]};
  const OchScale scale = och_scale_of(ends, OCH_LENGTH(ends));
  const OchPoint a = och_to_units(&scale, ends[0]);
  const OchPoint b = och_to_units(&scale, ends[1]);
  return (OchPoint){b.x - a.x, b.y - a.y};
}

static double multiple_along(const CaliperBox *box, OchPoint direction, OchPoint point) {
  return ((point.x - box->origin.x) * direction.x + (point.y - box->origin.y) * direction.y) /
         box->axis_square;
}

static CaliperBox caliper_box(const Calipers *calipers, const OchScale *scale) {
  const OchPoint *at = calipers->hull->at;
  const OchPoint axis = edge_axis(calipers);
  CaliperBox box = {.origin = och_to_units(scale, at[calipers->edge]),
                    .axis = axis,
                    .axis_square = axis.x * axis.x + axis.y * axis.y};
  box.back = multiple_along(&box, axis, och_to_units(scale, at[calipers->back]));
  box.front = multiple_along(&box, axis, och_to_units(scale, at[calipers->front]));
  box.top = fabs(multiple_along(&box, quarter_turn(axis), och_to_units(scale, at[calipers->top])));
  return box;
}

static double caliper_height(const CaliperBox *box) {
  return box->top * sqrt(box->axis_square);
}

static double caliper_area(const CaliperBox *box) {
  return (box->front - box->back) * box->top * box->axis_square;
}

static CaliperBox least_caliper_box(OchTask *task, const OchPoints *hull, const OchScale *scale,
                                    double (*size)(const CaliperBox *)) {
  Calipers calipers = {.hull = hull};
  lay_calipers(&calipers, 0);
  CaliperBox least = caliper_box(&calipers, scale);
  for (size_t edge = 1; edge < hull->count && och_tick(task, 1); edge++) {
    lay_calipers(&calipers, edge);
    const CaliperBox box = caliper_box(&calipers, scale);
    least = size(&box) < size(&least) ? box : least;
  }
  return least;
}

double och_hull_diameter(OchTask *task, const OchPoints *hull) {
  const OchPoint *at = hull->at;
  const OchPoint last = at[hull->count - 1];
  double diameter = hypot(last.x - at[0].x, last.y - at[0].y);
  Calipers calipers = {.hull = hull};
  for (size_t edge = 0; hull->count >= 3 && edge < hull->count && och_tick(task, 1); edge++) {
    lay_calipers(&calipers, edge);
    const OchPoint top = at[calipers.top];
    diameter = fmax(diameter, hypot(top.x - at[edge].x, top.y - at[edge].y));
  }
  return diameter;
}

double och_hull_width(OchTask *task, const OchPoints *hull) {
  if (hull->count < 3) {
    return 0;
  }
  const OchScale scale = och_scale_of(hull->at, hull->count);
  const CaliperBox box = least_caliper_box(task, hull, &scale, caliper_height);
  return ldexp(caliper_height(&box), scale.exponent);
}

/* Counter-clockwise. Returns whether they are finite. */
static bool place_corners(const CaliperBox *box, const OchScale *scale, double margin,
                          OchPoint corners[4]) {
  bool finite = true;
  for (int i = 0; i < 4; i++) {
    const double along = i == 1 || i == 2 ? box->front + margin : box->back - margin;
    const double across = i >= 2 ? box->top + margin : -margin;
    const OchPoint step = {along * box->axis.x - across * box->axis.y,
                           along * box->axis.y + across * box->axis.x};
    corners[i] = och_from_units(scale, (OchPoint){box->origin.x + step.x, box->origin.y + step.y});
    finite = finite && isfinite(corners[i].x) && isfinite(corners[i].y);
  }
  return finite;
}

static bool corners_enclose(OchTask *task, const OchPoint corners[4], const OchPoints *hull) {
  for (size_t i = 0; i < hull->count && och_tick(task, 1); i++) {
    for (int side = 0; side < 4; side++) {
      const OchPoint end = corners[(side + 1) % 4];
      if (och_same_point(corners[side], end) || och_orient(corners[side], end, hull->at[i]) < 0) {
        return false;
      }
    }
  }
  return true;
}

/* Counter-clockwise from any corner. */
static void find_corners(OchTask *task, const OchPoints *hull, OchPoint corners[4]) {
  const OchScale scale = och_scale_of(hull->at, hull->count);
  const CaliperBox box = least_caliper_box(task, hull, &scale, caliper_area);
  if (box.axis.x == 0 || box.axis.y == 0) {
    corners[0] = scale.box.min;
    corners[1] = (OchPoint){scale.box.max.x, scale.box.min.y};
    corners[2] = scale.box.max;
    corners[3] = (OchPoint){scale.box.min.x, scale.box.max.y};
    return;
  }
  for (int attempt = 0; attempt < OCH_MARGINS; attempt++) {
    if (place_corners(&box, &scale, och_margin(attempt), corners) &&
        corners_enclose(task, corners, hull)) {
      return;
    }
  }
  if (!place_corners(&box, &scale, 0, corners)) {
    och_fail_with_remedy(task, OCH_TOO_BIG, "scale the coordinates down",
                         "a corner of the enclosing rectangle is too large for a double");
  }
}

void och_enclosing_rectangle(OchTask *task, const OchPoints *hull, OchPoint corners[4]) {
  OchPoint found[4];
  find_corners(task, hull, found);
  int first = 0;
  for (int i = 1; i < 4; i++) {
    first = och_left_of(found[i], found[first]) ? i : first;
  }
  for (int i = 0; i < 4; i++) {
    corners[i] = found[(first + i) % 4];
  }
}
