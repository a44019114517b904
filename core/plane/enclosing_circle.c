/* The smallest enclosing circle, by Welzl's method: points are taken in a shuffled order, and one
 * that falls outside the circle so far must lie on the next.
 *
 * Plain doubles will not do. A point that they misplace by d can move the centre by the root of d,
 * which is 1e-8 of the radius. So the points are rounded to a grid of 2^-76 units, whose root is
 * well within the tolerance, and there each test is exact. */
#include "core/plane/extent.h"

#include "core/base/bits.h"
#include "core/base/bytes.h"
#include "core/plane/scale.h"

/* ---- Whole numbers ---- */

/* A test adds four products of four differences, each of at most 2^76, so 320 bits hold it. */
enum { CIRCLE_GRID_BITS = 76, CIRCLE_LIMBS = 10 };

/* In two's complement, the lowest limb first. */
typedef struct GridNumber {
  uint32_t limb[CIRCLE_LIMBS];
} GridNumber;

/* a + b, or a - b. */
static GridNumber grid_sum(GridNumber a, GridNumber b, bool subtract) {
  uint64_t carry = subtract;
  for (int i = 0; i < CIRCLE_LIMBS; i++, carry >>= 32) {
    carry += (uint64_t)a.limb[i] + (subtract ? ~b.limb[i] : b.limb[i]);
    a.limb[i] = (uint32_t)carry;
  }
  return a;
}

static GridNumber grid_product(GridNumber a, GridNumber b) {
  GridNumber product = {{0}};
  for (int i = 0; i < CIRCLE_LIMBS; i++) {
    uint64_t carry = 0;
    for (int j = 0; i + j < CIRCLE_LIMBS; j++, carry >>= 32) {
      carry += (uint64_t)a.limb[i] * b.limb[j] + product.limb[i + j];
      product.limb[i + j] = (uint32_t)carry;
    }
  }
  return product;
}

/* The value is whole, and below 2^160. */
static GridNumber grid_number(double value) {
  static const double places[] = {1, 0x1p32, 0x1p64, 0x1p96, 0x1p128};
  const GridNumber zero = {{0}};
  GridNumber number = zero;
  double rest = fabs(value);
  for (size_t i = OCH_LENGTH(places); i-- > 0;) {
    number.limb[i] = (uint32_t)(rest / places[i]);
    rest -= number.limb[i] * places[i];
  }
  return value < 0 ? grid_sum(zero, number, true) : number;
}

/* The sign is exact, and the value is within two roundings. */
static double grid_value(GridNumber number) {
  const bool negative = number.limb[CIRCLE_LIMBS - 1] >> 31;
  number = negative ? grid_sum((GridNumber){{0}}, number, true) : number;
  double value = 0;
  for (int i = CIRCLE_LIMBS; i-- > 0;) {
    value = value * 0x1p32 + number.limb[i];
  }
  return negative ? -value : value;
}

/* ---- Circles on the grid ---- */

/* The angle at which a point p sees a chord ab, as the dot and cross products of a - p and b - p.
 * Their ratio is the same from all points of one circle through a and b. */
typedef struct GridAngle {
  GridNumber dot;
  GridNumber cross;
} GridAngle;

typedef struct GridCircle {
  OchPoint a; /* a chord, which may have no length */
  OchPoint b;
  GridAngle angle; /* from a point of the circle on the chord's left, so the cross is positive */
  double dot;      /* the same, rounded */
  double cross;
} GridCircle;

static GridAngle angle_from(OchPoint p, OchPoint a, OchPoint b) {
  const GridNumber x = grid_number(p.x);
  const GridNumber y = grid_number(p.y);
  const GridNumber ax = grid_sum(grid_number(a.x), x, true);
  const GridNumber ay = grid_sum(grid_number(a.y), y, true);
  const GridNumber bx = grid_sum(grid_number(b.x), x, true);
  const GridNumber by = grid_sum(grid_number(b.y), y, true);
  return (GridAngle){grid_sum(grid_product(ax, bx), grid_product(ay, by), false),
                     grid_sum(grid_product(ax, by), grid_product(ay, bx), true)};
}

/* A diameter is seen at a right angle. */
static GridCircle circle_on_diameter(OchPoint a, OchPoint b) {
  return (GridCircle){a, b, {grid_number(0), grid_number(1)}, 0, 1};
}

static GridCircle circle_through(OchPoint a, OchPoint b, OchPoint c) {
  GridCircle circle = {a, b, angle_from(c, a, b), 0, 0};
  if (grid_value(circle.angle.cross) < 0) {
    circle = (GridCircle){b, a, angle_from(c, b, a), 0, 0};
  }
  circle.dot = grid_value(circle.angle.dot);
  circle.cross = grid_value(circle.angle.cross);
  OCH_ASSERT(circle.cross > 0);
  return circle;
}

/* Each of the four products in `excess` carries fewer than ten roundings, of half DBL_EPSILON each.
 * Whole numbers cannot underflow. */
static bool is_outside_circle(const GridCircle *circle, OchPoint p) {
  const OchPoint u = {circle->a.x - p.x, circle->a.y - p.y};
  const OchPoint v = {circle->b.x - p.x, circle->b.y - p.y};
  const double excess =
      (u.x * v.x + u.y * v.y) * circle->cross - (u.x * v.y - u.y * v.x) * circle->dot;
  const double size = (fabs(u.x * v.x) + fabs(u.y * v.y)) * circle->cross +
                      (fabs(u.x * v.y) + fabs(u.y * v.x)) * fabs(circle->dot);
  if (fabs(excess) > 5 * DBL_EPSILON * size) {
    return excess > 0;
  }
  const GridAngle angle = angle_from(p, circle->a, circle->b);
  return grid_value(grid_sum(grid_product(angle.dot, circle->angle.cross),
                             grid_product(angle.cross, circle->angle.dot), true)) > 0;
}

static GridCircle least_grid_circle(OchTask *task, const OchPoint *points, size_t count) {
  GridCircle circle = circle_on_diameter(points[0], points[0]);
  for (size_t i = 1; i < count && och_tick(task, 1); i++) {
    if (!is_outside_circle(&circle, points[i])) {
      continue;
    }
    circle = circle_on_diameter(points[i], points[i]);
    for (size_t j = 0; j < i && och_tick(task, 1); j++) {
      if (!is_outside_circle(&circle, points[j])) {
        continue;
      }
      circle = circle_on_diameter(points[i], points[j]);
      for (size_t k = 0; k < j && och_tick(task, 1); k++) {
        if (is_outside_circle(&circle, points[k])) {
          circle = circle_through(points[i], points[j], points[k]);
        }
      }
    }
  }
  return circle;
}

/* ---- The answer ---- */

static OchPoint snap_to_circle_grid(const OchScale *scale, OchPoint point) {
  const OchPoint units = och_to_units(scale, point);
  return (OchPoint){rint(ldexp(units.x, CIRCLE_GRID_BITS)), rint(ldexp(units.y, CIRCLE_GRID_BITS))};
}

static OchDisc circle_off_grid(const OchScale *scale, const GridCircle *circle) {
  const OchPoint half = {(circle->b.x - circle->a.x) / 2, (circle->b.y - circle->a.y) / 2};
  const OchPoint to_centre = {half.x - half.y * circle->dot / circle->cross,
                              half.y + half.x * circle->dot / circle->cross};
  const OchPoint centre =
      och_from_units(scale, (OchPoint){ldexp(circle->a.x + to_centre.x, -CIRCLE_GRID_BITS),
                                       ldexp(circle->a.y + to_centre.y, -CIRCLE_GRID_BITS)});
  /* The true centre is in the box, and rounding must not take it past the largest double. */
  const OchBox *box = &scale->box;
  return (OchDisc){
      {fmin(fmax(centre.x, box->min.x), box->max.x), fmin(fmax(centre.y, box->min.y), box->max.y)},
      ldexp(hypot(to_centre.x, to_centre.y), scale->exponent - CIRCLE_GRID_BITS)};
}

static double radius_with_margin(OchTask *task, const OchPoints *hull, const OchScale *scale,
                                 OchDisc circle) {
  size_t held = 0;
  for (int attempt = 0; attempt < OCH_MARGINS; attempt++) {
    const double radius = circle.radius + ldexp(och_margin(attempt), scale->exponent);
    while (radius <= DBL_MAX && och_disc_holds(&(OchDisc){circle.centre, radius}, hull->at[held])) {
      if (++held == hull->count || !och_tick(task, 1)) {
        return radius;
      }
    }
  }
  return circle.radius;
}

/* The order depends on every vertex and on nothing else, so it is the same on every run. */
static void shuffle_vertices(OchPoints *hull) {
  uint64_t state = 0;
  for (size_t i = 0; i < hull->count; i++) {
    state = och_mix_bits(state + och_double_bits(hull->at[i].x)) + och_double_bits(hull->at[i].y);
  }
  for (size_t i = 1; i < hull->count; i++) {
    const size_t other = (size_t)(och_mix_bits(state + i) % (i + 1));
    const OchPoint moved = hull->at[i];
    hull->at[i] = hull->at[other];
    hull->at[other] = moved;
  }
}

OchDisc och_enclosing_circle(OchTask *task, OchPoints *hull) {
  OchPoint *grid = och_alloc(task, hull->count, sizeof *grid);
  if (!grid) {
    return (OchDisc){{0, 0}, 0};
  }
  shuffle_vertices(hull);
  const OchScale scale = och_scale_of(hull->at, hull->count);
  for (size_t i = 0; i < hull->count; i++) {
    grid[i] = snap_to_circle_grid(&scale, hull->at[i]);
  }
  const GridCircle least = least_grid_circle(task, grid, hull->count);
  och_free(grid);
  OchDisc circle = circle_off_grid(&scale, &least);
  circle.radius = radius_with_margin(task, hull, &scale, circle);
  return circle;
}
