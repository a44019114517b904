/* The test by which a gap is dropped unread. */
#include "core/range_tree/prune.c" /* NOLINT(bugprone-suspicious-include): for is_hidden */
#include "test/unit/support/inputs.h"
#include "test/unit/support/unit.h"

enum { POINTS_MAX = 64 };

/* Whether a point is beyond the line of an edge. */
static bool is_beyond(const OchPoints *hull, OchSide side, OchPoint p) {
  for (const OchPoint *a = hull->at, *b = a + 1; b < hull->at + hull->count; a++, b++) {
    if (((b->x - a->x) * (p.y - a->y) - (b->y - a->y) * (p.x - a->x)) * (double)side > 0) {
      return true;
    }
  }
  return false;
}

/* In the column of an end, a point may be the hull's new end however low it is. */
static void hides_only_what_is_under(void) {
  for (unsigned round = 0; round < 3000; round++) {
    const OchSide side = och_side_at(round % 2);
    OchPoint points[POINTS_MAX];
    OchPoint vertices[POINTS_MAX];
    const size_t count = sorted_lattice_points(points, POINTS_MAX);
    const OchPoints hull = {vertices, lattice_hull(points, count, side, vertices), POINTS_MAX};
    for (int i = 0; i < 50 && hull.count > 1; i++) {
      OchPoint p = points[unit_below(count)];
      p.x += unit_between(-1, 1);
      p.y += unit_between(-3, 3);
      const bool between = p.x > points[0].x && p.x < points[count - 1].x;
      EXPECT(is_hidden(&hull, side, p) == (between && !is_beyond(&hull, side, p)),
             POINT "in round %u", XY(p), round);
      EXPECT(!is_hidden(&hull, side, (OchPoint){p.x, (double)side * HUGE_VAL}), "round %u", round);
    }
  }
}

void unit_tests(void) {
  unit_test("a hull hides the points under it, but none in the columns of its ends",
            hides_only_what_is_under);
}
