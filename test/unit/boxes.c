/* A node's boxes against lines, discs and other boxes, beside exact arithmetic. */
#include "core/box_tree/boxes.c" /* NOLINT(bugprone-suspicious-include): for the portable ones */
#include "test/unit/support/big.h"
#include "test/unit/support/inputs.h"
#include "test/unit/support/unit.h"

#include <math.h>

static void store_box(uint8_t *node, size_t child, OchBox box) {
  och_store_f64(node + OCH_MIN_X + 8 * child, box.min.x);
  och_store_f64(node + OCH_MIN_Y + 8 * child, box.min.y);
  och_store_f64(node + OCH_MAX_X + 8 * child, box.max.x);
  och_store_f64(node + OCH_MAX_Y + 8 * child, box.max.y);
}

static OchPoint corner_of(OchBox box, unsigned corner) {
  return (OchPoint){corner & 1 ? box.max.x : box.min.x, corner & 2 ? box.max.y : box.min.y};
}

/* A box with a corner at a point, which is sometimes all of it. */
static OchBox box_from(OchPoint point, Scale scale) {
  return och_box_of(point, unit_below(4) ? random_point(scale, scale) : point);
}

static void lines_class_boxes(void) {
  for (unsigned round = 0; round < 1500; round++) {
    const Scale scale = random_scale();
    const OchPoint from = round % 4 ? random_point(scale, scale) : lattice_point(3);
    const OchPoint to = round % 4 ? random_point(scale, scale) : lattice_point(3);
    const uint64_t half = unit_random();
    const OchChildren wanted = (OchChildren)(half | unit_random()) & 0xffff;
    uint8_t node[OCH_BOX_NODE_BYTES];
    OchBoxSides expected = {0, 0};
    for (uint32_t child = 0; child < OCH_FAN; child++) {
      const OchBox box =
          box_from(round % 4 ? point_near_segment(from, to) : lattice_point(3), scale);
      unsigned outside = 0;
      for (unsigned corner = 0; corner < 4; corner++) {
        outside += big_cross(from, to, from, corner_of(box, corner)).sign < 0;
      }
      store_box(node, child, box);
      expected.inside |= wanted & (OchChildren)(outside == 0) << child;
      expected.outside |= wanted & (OchChildren)(outside == 4) << child;
    }
    const OchBoxSides sides = och_boxes_by_line(node, wanted, from, to);
    EXPECT(sides.inside == expected.inside && sides.outside == expected.outside, POINT POINT,
           XY(from), XY(to));
  }
}

static OchPoint nearest_in(OchBox box, OchPoint point) {
  return (OchPoint){fmin(fmax(point.x, box.min.x), box.max.x),
                    fmin(fmax(point.y, box.min.y), box.max.y)};
}

static void discs_class_boxes(void) {
  for (unsigned round = 0; round < 1500; round++) {
    const Scale scale = random_scale();
    const OchDisc disc = random_disc(scale);
    uint8_t node[OCH_BOX_NODE_BYTES];
    OchBoxSides expected = {0, 0};
    for (uint32_t child = 0; child < OCH_FAN; child++) {
      const OchPoint rim = point_near_rim(&disc);
      const OchBox box = child % 2 ? box_from(rim, scale) : och_box_of(rim, disc.centre);
      bool inside = true;
      for (unsigned corner = 0; corner < 4; corner++) {
        inside &= big_depth(&disc, corner_of(box, corner)).sign >= 0;
      }
      store_box(node, child, box);
      expected.inside |= (OchChildren)inside << child;
      expected.outside |= (OchChildren)(big_depth(&disc, nearest_in(box, disc.centre)).sign < 0)
                          << child;
    }
    const OchBoxSides sides = och_boxes_by_disc(node, 0xffff, &disc);
    EXPECT(sides.inside == expected.inside && sides.outside == expected.outside, POINT "radius %a",
           XY(disc.centre), disc.radius);
  }
}

static void discs_hold_points(void) {
  for (unsigned round = 0; round < 40000; round++) {
    const OchDisc disc = random_disc(random_scale());
    const OchPoint point = point_near_rim(&disc);
    const OchBox box = och_disc_box(&disc);
    const bool inside = big_depth(&disc, point).sign >= 0;
    EXPECT(och_disc_holds(&disc, point) == inside && (!inside || och_box_holds(&box, point)),
           POINT "radius %a, " POINT, XY(disc.centre), disc.radius, XY(point));
  }
}

static void comparisons_include_the_sides(void) {
  for (unsigned round = 0; round < 2000; round++) {
    const OchBox other = och_box_of(lattice_point(6), lattice_point(6));
    uint8_t node[OCH_BOX_NODE_BYTES];
    OchChildren meeting = 0;
    OchChildren from = 0;
    OchChildren under = 0;
    for (uint32_t child = 0; child < OCH_FAN; child++) {
      const OchBox box = och_box_of(lattice_point(6), lattice_point(6));
      store_box(node, child, box);
      meeting |= (OchChildren)och_box_holds(&other, nearest_in(box, other.min)) << child;
      from |= (OchChildren)(box.min.x >= other.min.x) << child;
      under |= (OchChildren)(box.max.y < other.max.y) << child;
    }
    EXPECT(och_boxes_meeting(node, &other) == meeting && boxes_meeting(node, &other) == meeting,
           "round %u", round);
    EXPECT((och_boxes_from(node, other.min.x) & 0xffff) == from, "round %u", round);
    EXPECT(och_boxes_under(node, other.max.y) == under &&
               fields_less(node, OCH_MAX_Y, other.max.y) == under,
           "round %u", round);
  }
}

void unit_tests(void) {
  unit_test("a line classes boxes exactly, with corners on it or beside it", lines_class_boxes);
  unit_test("so does a disc", discs_class_boxes);
  unit_test("a disc and its box hold the points on its rim", discs_hold_points);
  unit_test("boxes that touch meet", comparisons_include_the_sides);
}
