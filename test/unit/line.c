/* Bounds on a line's height: never on the wrong side, and close unless doubles run out. */
#include "core/plane/line.h"
#include "test/unit/support/big.h"
#include "test/unit/support/inputs.h"
#include "test/unit/support/unit.h"

static OchLine random_line(Scale x, Scale y) {
  OchLine line = {0};
  line.through = random_point(x, y);
  while (line.from.x >= line.to.x) {
    line.from = random_point(x, y);
    line.to = random_point(x, y);
  }
  return line;
}

/* The sign of a point's height over a line. */
static int height_over(const OchLine *line, double x, double y) {
  return big_cross(line->from, line->to, line->through, (OchPoint){x, y}).sign;
}

static void line_bounds_are_safe(void) {
  for (unsigned round = 0; round < 30000; round++) {
    const OchSide side = och_side_at(round % 2);
    const Scale scale = random_scale();
    const OchLine line = random_line(scale, random_scale());
    const double x = unit_double(scale.low, scale.high);
    const double y = och_line_bound(&line, x, side);
    EXPECT(isfinite(y) ? height_over(&line, x, y) != -side : y == (double)side * HUGE_VAL,
           POINT POINT POINT "at %a gave %a", XY(line.through), XY(line.from), XY(line.to), x, y);
  }
}

static void line_bounds_are_close(void) {
  for (unsigned round = 0; round < 20000; round++) {
    const OchSide side = och_side_at(round % 2);
    OchLine line = random_line((Scale){-20, 20}, (Scale){-20, 20});
    const double x = unit_double(-20, 20);
    const double y = och_line_bound(&line, x, side);
    const double slack = 40 * DBL_EPSILON * (fabs(line.through.y) + fabs(y));
    EXPECT(isfinite(y) && height_over(&line, x, y - (double)side * slack) == -side,
           POINT POINT POINT "at %a gave %a", XY(line.through), XY(line.from), XY(line.to), x, y);
    EXPECT(och_line_bound(&line, line.through.x, side) == line.through.y, "at its own point");
    line.to.y = line.from.y;
    EXPECT(och_line_bound(&line, x, side) == line.through.y, "of a level line");
  }
}

void unit_tests(void) {
  unit_test("a line's bound is never on the wrong side, at any scale", line_bounds_are_safe);
  unit_test("a line's bound is within rounding at ordinary scales", line_bounds_are_close);
}
