/* Hulls in memory and the searches in their pieces, on lattices, where ties are the rule. */
#include "core/hull/tangent.h"
#include "core/plane/hull.h"
#include "test/unit/support/inputs.h"
#include "test/unit/support/unit.h"

enum { POINTS_MAX = 64 };

static OchPiece run_piece(const OchPoint *runs, size_t first, size_t count) {
  const size_t last = first + count - 1;
  return (OchPiece){.first = {runs[first], (uint32_t)first}, .last = {runs[last], (uint32_t)last}};
}

static bool is_edge_of(const OchPoint *hull, size_t count, const OchVertex ends[2]) {
  for (size_t i = 1; i < count; i++) {
    if (och_same_point(hull[i - 1], ends[OCH_LEFT].point)) {
      return och_same_point(hull[i], ends[OCH_RIGHT].point);
    }
  }
  return false;
}

/* The left piece is the hull of the points before `end`, and the right one of those from `start`.
 */
static void expect_bridge(const OchPoint *points, size_t count, size_t end, size_t start,
                          OchSide side) {
  OchPoint hull[POINTS_MAX];
  OchPoint runs[POINTS_MAX + 1];
  const size_t size = lattice_hull(points, count, side, hull);
  const size_t left = lattice_hull(points, end, side, runs);
  const size_t right = lattice_hull(points + start, count - start, side, runs + left);
  const OchReader reader = {.side = side, .runs = runs};
  OchVertex ends[2];
  och_find_bridge(&reader, run_piece(runs, 0, left), run_piece(runs, left, right), ends);
  EXPECT(is_edge_of(hull, size, ends) && ends[OCH_LEFT].place < left &&
             ends[OCH_RIGHT].place >= left,
         POINT POINT "for side %d of %zu points, parted at %zu", XY(ends[0].point),
         XY(ends[1].point), side, count, start);
}

static void finds_bridges(void) {
  for (unsigned round = 0; round < 20000; round++) {
    OchPoint points[POINTS_MAX];
    const size_t count = sorted_lattice_points(points, POINTS_MAX);
    if (count > 1) {
      const size_t end = 1 + unit_below(count - 1);
      expect_bridge(points, count, end, end, och_side_at(round % 2));
      expect_bridge(points, count, end, end - 1, och_side_at(round % 2));
    }
  }
}

static void finds_edges(void) {
  for (unsigned round = 0; round < 2000; round++) {
    OchPoint points[POINTS_MAX];
    OchPoint hull[POINTS_MAX];
    const OchReader reader = {.side = och_side_at(round % 2), .runs = hull};
    const size_t count = sorted_lattice_points(points, POINTS_MAX);
    const size_t size = lattice_hull(points, count, reader.side, hull);
    for (const OchPoint *point = points; point + 1 < points + count; point++) {
      OchVertex ends[2];
      och_find_edge(&reader, run_piece(hull, 0, size), *point, ends);
      EXPECT(is_edge_of(hull, size, ends) && !och_left_of(*point, ends[OCH_LEFT].point) &&
                 och_left_of(*point, ends[OCH_RIGHT].point),
             POINT POINT "for " POINT, XY(ends[0].point), XY(ends[1].point), XY(*point));
    }
  }
}

static void reduces_to_the_hull(void) {
  for (int round = 0; round < 3000; round++) {
    OchPoint sorted[POINTS_MAX];
    OchPoint lower[POINTS_MAX];
    OchPoint upper[POINTS_MAX];
    const size_t count = sorted_lattice_points(sorted, 1 + unit_below(POINTS_MAX));
    const size_t lower_size = lattice_hull(sorted, count, OCH_LOWER, lower);
    const size_t upper_size = lattice_hull(sorted, count, OCH_UPPER, upper);
    OchPoint mixed[2 * POINTS_MAX] = {0};
    for (size_t i = 0; i < 2 * count; i++) { /* each twice, shuffled */
      const size_t place = unit_below(i + 1);
      mixed[i] = mixed[place];
      mixed[place] = sorted[i / 2];
    }
    OchPoints points = {mixed, 2 * count, OCH_LENGTH(mixed)};
    och_hull_reduce(unit_task(), &points);
    EXPECT(points.count == (count == 1 ? 1 : lower_size + upper_size - 2), "round %d", round);
    for (size_t i = 0; i < points.count; i++) {
      const OchPoint vertex = i < lower_size ? lower[i] : upper[lower_size + upper_size - 2 - i];
      EXPECT(och_same_point(mixed[i], vertex), "vertex %zu in round %d", i, round);
    }
  }
}

void unit_tests(void) {
  unit_test("the bridge of two pieces is an edge of their hull", finds_bridges);
  unit_test("the edge that spans a point is found", finds_edges);
  unit_test("points in any order reduce to their canonical hull", reduces_to_the_hull);
}
