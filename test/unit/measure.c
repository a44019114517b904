/* Lengths and areas against exact arithmetic, to the bounds that core/plane/measure.c derives. */
#include "core/plane/measure.h"
#include "core/plane/hull.h"
#include "test/unit/support/big.h"
#include "test/unit/support/inputs.h"
#include "test/unit/support/unit.h"

static Big square(Big a) {
  return big_multiply(a, a);
}

static Big square_distance(OchPoint a, OchPoint b) {
  return big_add(square(big_difference(b.x, a.x)), square(big_difference(b.y, a.y)));
}

static double edge_length(OchPoint a, OchPoint b) {
  OchArc arc = och_arc_at(a);
  och_arc_extend(&arc, b);
  return arc.measure.length;
}

/* Infinity stands for the largest double and everything above it. */
static void lengths_of_edges(void) {
  for (int round = 0; round < 20000; round++) {
    const Scale scale = random_scale();
    const OchPoint a = random_point(scale, scale);
    const OchPoint b = random_point(scale, scale);
    const double length = edge_length(a, b);
    const Big found = big(fmin(length, DBL_MAX));
    const Big slack = big_add(big_shift(found, -51), big(DBL_TRUE_MIN));
    const Big exact = square_distance(a, b);
    EXPECT(big_compare(square(big_subtract(found, slack)), exact) <= 0 ||
               (length == 0 && exact.sign == 0),
           POINT POINT "are nearer than %a", XY(a), XY(b), length);
    EXPECT(isinf(length) || big_compare(square(big_add(found, slack)), exact) >= 0,
           POINT POINT "are further than %a", XY(a), XY(b), length);
  }
}

static void areas_of_triangles(void) {
  for (int round = 0; round < 20000; round++) {
    const Scale x = random_scale();
    const Scale y = round % 2 ? x : random_scale();
    const OchPoint a = random_point(x, y);
    const OchPoint c = random_point(x, y);
    const OchPoint b = round % 3 ? point_near_segment(a, c) : random_point(x, y);
    const double area = och_arc_along((OchPoint[]){a, b, c}, 3).measure.area;
    const Big exact = big_shift(big_abs(big_cross(a, b, a, c)), -1);
    EXPECT(area >= 0, POINT POINT POINT "gave %a", XY(a), XY(b), XY(c), area);
    if (isinf(area) && big_compare(exact, big(DBL_MAX)) >= 0) {
      continue;
    }
    const Big error = big_abs(big_subtract(big(fmin(area, DBL_MAX)), exact));
    const Big excess = big_subtract(error, big(4 * DBL_TRUE_MIN));
    const Big sides = big_multiply(square_distance(a, b), square_distance(b, c));
    EXPECT(excess.sign <= 0 || big_compare(square(excess), big_shift(sides, -102)) <= 0,
           POINT POINT POINT "gave %a", XY(a), XY(b), XY(c), area);
  }
}

static bool is_within(double found, Big exact, double relative) {
  const Big error = big_abs(big_subtract(big(found), exact));
  return big_compare(error, big_multiply(exact, big(relative))) <= 0;
}

static void expect_hull_measure(const OchPoint *vertices, size_t count) {
  Big length = big(0);
  Big twice_area = big(0);
  for (size_t i = 0; i < count; i++) {
    const OchPoint next = vertices[(i + 1) % count];
    length = big_add(length, big(edge_length(vertices[i], next)));
    twice_area = big_add(twice_area, big_cross(vertices[0], vertices[i], vertices[0], next));
  }
  const OchMeasure found = och_hull_measure(vertices, count);
  EXPECT(is_within(found.length, length, 1e-14) && is_within(2 * found.area, twice_area, 1e-14),
         "%zu vertices from " POINT "gave %a and %a", count, XY(vertices[0]), found.length,
         found.area);
}

static void measures_of_hulls(void) {
  static const size_t counts[] = {1, 2, 3, 64, 65, 129, 20000};
  static const double offsets[] = {0, 5400000, -1e12};
  for (const size_t *count = counts; count < counts + OCH_LENGTH(counts); count++) {
    for (const double *offset = offsets; offset < offsets + OCH_LENGTH(offsets); offset++) {
      OchPoints points = {0};
      for (size_t i = 0; i < *count; i++) {
        const double turn = 2.4 * (double)i;
        OCH_PUSH(unit_task(), &points, (OchPoint){*offset + cos(turn), *offset + sin(turn)});
      }
      och_hull_reduce(unit_task(), &points);
      EXPECT(points.count > 0, "no hull");
      expect_hull_measure(points.at, points.count);
      och_free(points.at);
    }
  }
}

void unit_tests(void) {
  unit_test("an edge's length neither overflows nor underflows early", lengths_of_edges);
  unit_test("a triangle's area is within its bound, for slivers too", areas_of_triangles);
  unit_test("a hull's measures lose nothing to its size or its offset", measures_of_hulls);
}
