/* The geometric signs against exact arithmetic, where doubles cannot settle them. */
#include "core/plane/predicates.h"
#include "core/base/sort.h"
#include "test/unit/support/big.h"
#include "test/unit/support/inputs.h"
#include "test/unit/support/unit.h"

static void expect_cross_sign(OchPoint a, OchPoint b, OchPoint c, OchPoint d) {
  const int sign = big_cross(a, b, c, d).sign;
  EXPECT(och_cross_sign(a, b, c, d) == sign && och_cross_sign_exact(a, b, c, d) == sign,
         POINT POINT POINT POINT "have the sign %d", XY(a), XY(b), XY(c), XY(d), sign);
}

static void crosses_of_near_lines(void) {
  for (int round = 0; round < 40000; round++) {
    const Scale x = random_scale();
    const Scale y = round % 2 ? x : random_scale();
    const OchPoint a = random_point(x, y);
    const OchPoint b = random_point(x, y);
    const OchPoint c = point_near_segment(a, b);
    expect_cross_sign(a, b, a, c);
    expect_cross_sign(a, b, c, point_near_segment(a, b));
    expect_cross_sign(a, b, c, random_point(x, y));
    EXPECT(och_orient(c, a, b) == big_cross(a, b, a, c).sign, POINT POINT POINT, XY(a), XY(b),
           XY(c));
  }
}

/* Products just under DBL_MIN keep most of their digits, but 2 DBL_EPSILON of them is zero. */
static void crosses_that_underflow(void) {
  const Scale scale = {-515, -512};
  for (int round = 0; round < 100000; round++) {
    const OchPoint a = random_point(scale, scale);
    const OchPoint b = random_point(scale, scale);
    expect_cross_sign(a, b, a, point_near_segment(a, b));
  }
}

static void crosses_of_special_values(void) {
  static const double values[] = {0,
                                  -0.0,
                                  1,
                                  -1,
                                  2,
                                  3,
                                  0x1p53,
                                  0x1p-53,
                                  DBL_MAX,
                                  -DBL_MAX,
                                  DBL_MIN,
                                  DBL_TRUE_MIN,
                                  1 + DBL_EPSILON};
  for (int round = 0; round < 50000; round++) {
    OchPoint p[4];
    for (size_t i = 0; i < 4; i++) {
      p[i].x = values[unit_below(OCH_LENGTH(values))];
      p[i].y = values[unit_below(OCH_LENGTH(values))];
    }
    expect_cross_sign(p[0], p[1], p[2], p[3]);
  }
}

static void heights_across_a_direction(void) {
  static const OchPoint directions[] = {{0.5, 0}, {0.5, 0.5}, {0.25, -0.5}, {0.3, 0.1}};
  for (int round = 0; round < 10000; round++) {
    const OchPoint direction = directions[unit_below(OCH_LENGTH(directions))];
    const Scale scale = random_scale();
    const OchPoint p = round % 2 ? random_point(scale, scale) : lattice_point(4);
    const double run = -p.x / 2;
    const OchPoint q = {
        p.x + run * direction.x,
        unit_nudge(fmin(fmax(p.y + run * direction.y, -DBL_MAX), DBL_MAX), unit_between(-1, 1))};
    const int sign = big_compare(big_multiply(big_difference(p.y, q.y), big(direction.x)),
                                 big_multiply(big_difference(p.x, q.x), big(direction.y)));
    EXPECT(och_compare_across(direction, p, q) == sign, POINT POINT POINT, XY(direction), XY(p),
           XY(q));
  }
}

/* The point (x / w, y / w), with w > 0. */
typedef struct Meeting {
  Big x;
  Big y;
  Big w;
} Meeting;

/* By Cramer's rule on the lines' equations. For parallel lines w is zero. */
static Meeting meeting_of(const OchPoint p[4]) {
  const OchPoint origin = {0, 0};
  const Big first = big_cross(origin, p[0], origin, p[1]);
  const Big second = big_cross(origin, p[2], origin, p[3]);
  Meeting meeting = {big_subtract(big_multiply(first, big_difference(p[2].x, p[3].x)),
                                  big_multiply(second, big_difference(p[0].x, p[1].x))),
                     big_subtract(big_multiply(first, big_difference(p[2].y, p[3].y)),
                                  big_multiply(second, big_difference(p[0].y, p[1].y))),
                     big_cross(p[0], p[1], p[2], p[3])};
  meeting.x.sign *= meeting.w.sign;
  meeting.y.sign *= meeting.w.sign;
  meeting.w = big_abs(meeting.w);
  return meeting;
}

/* The least double that is at least part / whole, or else the largest. */
static double quotient_ceiling(const Big *part, const Big *whole) {
  uint64_t low = och_double_key(-DBL_MAX);
  uint64_t high = och_double_key(DBL_MAX);
  while (low < high) {
    const uint64_t middle = low + (high - low) / 2;
    if (big_compare(big_multiply(big(och_key_double(middle)), *whole), *part) < 0) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return och_key_double(low);
}

static void expect_meeting(const OchPoint p[4], const Meeting *meeting, OchPoint m) {
  const int by_x = big_compare(meeting->x, big_multiply(big(m.x), meeting->w));
  const int by_y = big_compare(meeting->y, big_multiply(big(m.y), meeting->w));
  EXPECT(och_lines_meet_right_of(p[0], p[1], p[2], p[3], m) == ((by_x ? by_x : by_y) > 0),
         POINT POINT POINT POINT "beside " POINT, XY(p[0]), XY(p[1]), XY(p[2]), XY(p[3]), XY(m));
}

static void meetings_beside_a_point(void) {
  for (int round = 0; round < 3000; round++) {
    const Scale x = random_scale();
    const Scale y = round % 2 ? x : random_scale();
    OchPoint p[4];
    for (size_t i = 0; i < 4; i++) {
      p[i] = random_point(x, y);
    }
    if (round % 3 == 0) { /* a far, upright line: its distance magnifies any underflow */
      p[2].x = p[3].x = unit_double(400, 600);
    }
    const Meeting meeting = meeting_of(p);
    if (meeting.w.sign != 0) {
      const double nearest = quotient_ceiling(&meeting.x, &meeting.w);
      for (int steps = -3; steps < 3; steps++) {
        expect_meeting(p, &meeting, (OchPoint){unit_nudge(nearest, steps), p[0].y});
      }
      expect_meeting(p, &meeting, random_point(x, y));
    }
  }
}

static void meetings_in_a_column(void) {
  for (int round = 0; round < 20000; round++) {
    const int exponent = random_scale().low - 2;
    OchPoint p[5];
    for (size_t i = 0; i < 5; i++) {
      p[i] = lattice_point(4);
      p[i] = (OchPoint){ldexp(p[i].x, exponent), ldexp(p[i].y, exponent)};
    }
    const Meeting meeting = meeting_of(p);
    if (meeting.w.sign != 0) {
      expect_meeting(p, &meeting, p[4]);
    }
  }
}

void unit_tests(void) {
  unit_test("cross products of points nearly in a line, at every scale", crosses_of_near_lines);
  unit_test("cross products that underflow", crosses_that_underflow);
  unit_test("cross products of zeros, repeats and extremes", crosses_of_special_values);
  unit_test("heights across a direction that are equal or nearly so", heights_across_a_direction);
  unit_test("lines that meet within a few doubles of a point", meetings_beside_a_point);
  unit_test("lines that meet over, under or at a point", meetings_in_a_column);
}
