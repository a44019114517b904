/* A leaf's filters never say what is false, settle most points, and are the same with vector
 * instructions as without. */
#include "core/box_tree/leaf.c" /* NOLINT(bugprone-suspicious-include): for the portable ones */
#include "test/unit/support/big.h"
#include "test/unit/support/inputs.h"
#include "test/unit/support/unit.h"

typedef struct TestLeaf {
  OchPoint points[OCH_BOX_LEAF];
  OchBox box;
  uint8_t cells[OCH_BOX_LEAF_BYTES];
} TestLeaf;

static void fill_cells(TestLeaf *leaf) {
  leaf->box = och_box_of(leaf->points[0], leaf->points[0]);
  for (size_t i = 0; i < OCH_BOX_LEAF; i++) {
    leaf->box = och_box_join(leaf->box, och_box_of(leaf->points[i], leaf->points[i]));
  }
  const OchBox box = leaf->box;
  for (size_t i = 0; i < OCH_BOX_LEAF; i++) {
    och_store_u16(leaf->cells + 2 * i,
                  (uint16_t)och_grid_cell(leaf->points[i].x, box.min.x, box.max.x));
    och_store_u16(leaf->cells + OCH_LEAF_ROWS + 2 * i,
                  (uint16_t)och_grid_cell(leaf->points[i].y, box.min.y, box.max.y));
  }
}

/* Moves all but two points by up to some cells, to where the gauge's margin ends. */
static void scatter_by_cells(TestLeaf *leaf) {
  fill_cells(leaf);
  const OchBox box = leaf->box;
  for (size_t i = 2; i < OCH_BOX_LEAF; i++) {
    const double x =
        leaf->points[i].x + (box.max.x / 65536 - box.min.x / 65536) * unit_between(-30, 30);
    const double y =
        leaf->points[i].y + (box.max.y / 65536 - box.min.y / 65536) * unit_between(-30, 30);
    if (i % 8 && och_box_holds(&box, (OchPoint){x, y})) {
      leaf->points[i] = (OchPoint){x, y};
    }
  }
  fill_cells(leaf);
}

/* `signs` are exact. Returns how many points the gauge settles. */
static uint32_t expect_sound(const TestLeaf *leaf, const OchGauge *gauge, const int *signs) {
  const OchPointSides sides = och_cells_by_gauge(leaf->cells, gauge);
  const OchPointSides portable = cells_by_gauge(leaf->cells, gauge);
  EXPECT(sides.inside == portable.inside && sides.outside == portable.outside,
         "the two kernels differ");
  for (size_t i = 0; i < OCH_BOX_LEAF; i++) {
    EXPECT((!(sides.inside >> i & 1) || signs[i] > 0) &&
               (!(sides.outside >> i & 1) || signs[i] < 0),
           POINT "in " POINT POINT, XY(leaf->points[i]), XY(leaf->box.min), XY(leaf->box.max));
  }
  const uint64_t half = unit_random();
  const uint64_t some = (half & unit_random()) | UINT64_C(1) << unit_below(OCH_BOX_LEAF);
  const uint32_t lowest = och_lowest_reading(leaf->cells, gauge, some);
  EXPECT(some >> lowest & 1 && lowest == lowest_reading(leaf->cells, gauge, some), "place %u",
         lowest);
  EXPECT(!(some & sides.outside) || sides.outside >> lowest & 1, "place %u", lowest);
  return och_count_bits(sides.inside | sides.outside);
}

/* A short stretch of a long segment or a large circle makes the gauge's constant cancel. */
static OchPoint part_way(OchPoint from, OchPoint to, int halvings) {
  return (OchPoint){from.x + (ldexp(to.x, -halvings) - ldexp(from.x, -halvings)),
                    from.y + (ldexp(to.y, -halvings) - ldexp(from.y, -halvings))};
}

static void line_gauges_are_sound(void) {
  uint32_t settled = 0;
  for (unsigned round = 0; round < 3000; round++) {
    const Scale scale = random_scale();
    const OchPoint from = random_point(scale, scale);
    const OchPoint to = random_point(scale, scale);
    const OchPoint start = point_near_segment(from, to);
    const OchPoint end = part_way(start, to, unit_between(1, 50));
    TestLeaf leaf;
    int signs[OCH_BOX_LEAF];
    for (size_t i = 0; i < OCH_BOX_LEAF; i++) {
      leaf.points[i] = point_near_segment(start, end);
    }
    scatter_by_cells(&leaf);
    for (size_t i = 0; i < OCH_BOX_LEAF; i++) {
      signs[i] = big_cross(from, to, from, leaf.points[i]).sign;
    }
    OchGauge gauge;
    och_line_gauge(&leaf.box, from, to, &gauge);
    settled += expect_sound(&leaf, &gauge, signs);
  }
  EXPECT(settled > 10000, "only %u points were settled", settled);
}

static void disc_gauges_are_sound(void) {
  uint32_t settled = 0;
  for (unsigned round = 0; round < 3000; round++) {
    const OchDisc disc = random_disc(random_scale());
    const double start = unit_double(0, 2);
    const int halvings = unit_between(-2, 50);
    TestLeaf leaf;
    int signs[OCH_BOX_LEAF];
    for (size_t i = 0; i < OCH_BOX_LEAF; i++) {
      leaf.points[i] = point_at_angle(&disc, start + ldexp(unit_double(-2, 0), -halvings));
    }
    scatter_by_cells(&leaf);
    for (size_t i = 0; i < OCH_BOX_LEAF; i++) {
      signs[i] = big_depth(&disc, leaf.points[i]).sign;
    }
    OchGauge gauge;
    och_disc_gauge(&leaf.box, &disc, &gauge);
    settled += expect_sound(&leaf, &gauge, signs);
  }
  EXPECT(settled > 10000, "only %u points were settled", settled);
}

/* On a lattice, or a few doubles off it, so that cells tie although values differ. */
static OchPoint near_lattice(int side, int offset, int exponent) {
  const OchPoint point = lattice_point(side);
  return (OchPoint){unit_nudge(ldexp(point.x - offset, exponent), unit_between(-1, 1)),
                    unit_nudge(ldexp(point.y - offset, exponent), unit_between(-1, 1))};
}

static void expect_path_sides(const TestLeaf *leaf, const OchPoint *vertices, uint32_t edges,
                              const OchPathSides *sides) {
  for (size_t i = 0; i < OCH_BOX_LEAF; i++) {
    const OchPoint point = leaf->points[i];
    bool odd = false;
    for (uint32_t edge = 0; edge < edges; edge++) {
      const OchBox box = och_box_of(vertices[edge], vertices[edge + 1]);
      if (sides->near_edges >> edge & 1 && sides->near[edge] >> i & 1) {
        EXPECT(!(sides->between[edge] >> i & 1) || (point.x > box.min.x && point.x < box.max.x),
               POINT, XY(point));
      } else {
        EXPECT(!och_box_holds(&box, point), POINT, XY(point));
        odd ^= point.x >= box.min.x && point.x < box.max.x && point.y < box.min.y;
      }
    }
    EXPECT((sides->odd >> i & 1) == odd, POINT, XY(point));
  }
}

static void paths_are_sound(void) {
  static const int exponents[] = {0, 0, -1074, 1021};
  for (unsigned round = 0; round < 1000; round++) {
    const int exponent = exponents[round % OCH_LENGTH(exponents)];
    const uint32_t edges = (uint32_t)unit_between(1, OCH_PATH_EDGES);
    const int side = unit_between(1, 11);
    OchPoint vertices[OCH_PATH_EDGES + 1];
    TestLeaf leaf;
    for (size_t i = 0; i < OCH_BOX_LEAF; i++) {
      leaf.points[i] = near_lattice(side, 5, exponent);
    }
    fill_cells(&leaf);
    for (size_t i = 0; i <= edges; i++) {
      vertices[i] = near_lattice(15, 7, exponent);
    }
    OchPathSides sides[2];
    cells_by_path(leaf.cells, &leaf.box, vertices, edges, &sides[0]);
    och_cells_by_path(leaf.cells, &leaf.box, vertices, edges, &sides[1]);
    expect_path_sides(&leaf, vertices, edges, &sides[0]);
    expect_path_sides(&leaf, vertices, edges, &sides[1]);
    EXPECT(sides[0].odd == sides[1].odd && sides[0].near_edges == sides[1].near_edges, "round %u",
           round);
  }
}

void unit_tests(void) {
  unit_test("a line's gauge is sound at the edge of its margin, at any scale",
            line_gauges_are_sound);
  unit_test("so is a disc's", disc_gauges_are_sound);
  unit_test("a path's filter counts the edges over points that are not near them", paths_are_sound);
}
