/* Where a test needs arithmetic, the vector code is the filter of the predicate that it stands for,
 * with the same operations and the same error bound. What it leaves open goes to that predicate,
 * and without vector instructions everything does. */
#include "core/box_tree/boxes.h"

#include "core/plane/predicates.h"

static double box_field(const uint8_t *node, size_t field, uint32_t child) {
  return och_load_f64(node + field + (size_t)8 * child);
}

static OchChildren boxes_meeting(const uint8_t *node, const OchBox *box) {
  OchChildren found = 0;
  for (uint32_t child = 0; child < OCH_FAN; child++) {
    const OchBox other = och_child_box(node, child);
    found |= (OchChildren)och_boxes_meet(&other, box) << child;
  }
  return found;
}

static OchChildren fields_less(const uint8_t *node, size_t field, double bound) {
  OchChildren found = 0;
  for (uint32_t child = 0; child < OCH_FAN; child++) {
    found |= (OchChildren)(box_field(node, field, child) < bound) << child;
  }
  return found;
}

/* What a filter has settled: the boxes whose innermost point is in the shape or is not, and the
 * same for their outermost point. */
typedef struct Settled {
  OchChildren inner_known;
  OchChildren inner_out;
  OchChildren outer_known;
  OchChildren outer_out;
} Settled;

static Settled filter_line(const uint8_t *node, OchPoint from, OchPoint to) {
  (void)node;
  (void)from;
  (void)to;
  return (Settled){0};
}

static Settled filter_disc(const uint8_t *node, const OchDisc *disc) {
  (void)node;
  (void)disc;
  return (Settled){0};
}

#ifdef OCH_AVX2
#include <immintrin.h>

/* Four children's values of one field. */
OCH_AVX2 static inline __m256d four_fields(const uint8_t *node, size_t field, uint32_t child) {
  return _mm256_loadu_pd((const void *)(node + field + (size_t)8 * child));
}

OCH_AVX2 static inline OchChildren four_bits(__m256d signs, uint32_t child) {
  return (OchChildren)_mm256_movemask_pd(signs) << child;
}

OCH_AVX2 static inline __m256d four_at_most(__m256d a, __m256d b) {
  return _mm256_cmp_pd(a, b, _CMP_LE_OQ);
}

OCH_AVX2 static OchChildren boxes_meeting_avx2(const uint8_t *node, const OchBox *box) {
  OchChildren found = 0;
#pragma GCC unroll 4
  for (uint32_t child = 0; child < OCH_FAN; child += 4) {
    const __m256d in_x = _mm256_and_pd(
        four_at_most(four_fields(node, OCH_MIN_X, child), _mm256_set1_pd(box->max.x)),
        four_at_most(_mm256_set1_pd(box->min.x), four_fields(node, OCH_MAX_X, child)));
    const __m256d in_y = _mm256_and_pd(
        four_at_most(four_fields(node, OCH_MIN_Y, child), _mm256_set1_pd(box->max.y)),
        four_at_most(_mm256_set1_pd(box->min.y), four_fields(node, OCH_MAX_Y, child)));
    found |= four_bits(_mm256_and_pd(in_x, in_y), child);
  }
  return found;
}

OCH_AVX2 static OchChildren fields_less_avx2(const uint8_t *node, size_t field, double bound) {
  OchChildren found = 0;
#pragma GCC unroll 4
  for (uint32_t child = 0; child < OCH_FAN; child += 4) {
    found |= four_bits(
        _mm256_cmp_pd(four_fields(node, field, child), _mm256_set1_pd(bound), _CMP_LT_OQ), child);
  }
  return found;
}

OCH_AVX2 static inline __m256d four_magnitudes(__m256d values) {
  return _mm256_andnot_pd(_mm256_set1_pd(-0.0), values);
}

/* Notes where left - right is negative, and where it exceeds the error bound. */
OCH_AVX2 static inline void settle_four(__m256d left, __m256d right, double error, uint32_t child,
                                        OchChildren *known, OchChildren *negative) {
  const __m256d size = _mm256_add_pd(four_magnitudes(left), four_magnitudes(right));
  const __m256d bound =
      _mm256_add_pd(_mm256_mul_pd(size, _mm256_set1_pd(error)), _mm256_set1_pd(DBL_MIN));
  const __m256d difference = _mm256_sub_pd(left, right);
  *known |= four_bits(_mm256_cmp_pd(four_magnitudes(difference), bound, _CMP_GT_OQ), child);
  *negative |= four_bits(difference, child);
}

/* factor * (field - origin) */
OCH_AVX2 static inline __m256d four_products(__m256d fields, double origin, double factor) {
  return _mm256_mul_pd(_mm256_set1_pd(factor), _mm256_sub_pd(fields, _mm256_set1_pd(origin)));
}

OCH_AVX2 static inline Settled filter_line_avx2(const uint8_t *node, OchPoint from, OchPoint to) {
  const double dx = to.x - from.x;
  const double dy = to.y - from.y;
  const size_t inner_x = dy > 0 ? OCH_MIN_X : OCH_MAX_X;
  const size_t inner_y = dx > 0 ? OCH_MAX_Y : OCH_MIN_Y;
  const size_t outer_x = OCH_MIN_X + OCH_MAX_X - inner_x;
  const size_t outer_y = OCH_MIN_Y + OCH_MAX_Y - inner_y;
  Settled settled = {0};
#pragma GCC unroll 4
  for (uint32_t child = 0; child < OCH_FAN; child += 4) {
    settle_four(four_products(four_fields(node, inner_y, child), from.y, dx),
                four_products(four_fields(node, inner_x, child), from.x, dy), 2 * DBL_EPSILON,
                child, &settled.inner_known, &settled.inner_out);
    settle_four(four_products(four_fields(node, outer_y, child), from.y, dx),
                four_products(four_fields(node, outer_x, child), from.x, dy), 2 * DBL_EPSILON,
                child, &settled.outer_known, &settled.outer_out);
  }
  return settled;
}

/* Adds the squares of the least and the greatest distance from a centre along one axis. */
OCH_AVX2 static inline void add_four_squares(__m256d low, __m256d high, double centre,
                                             __m256d *least, __m256d *greatest) {
  const __m256d before = _mm256_sub_pd(low, _mm256_set1_pd(centre));
  const __m256d after = _mm256_sub_pd(_mm256_set1_pd(centre), high);
  const __m256d nearest = _mm256_max_pd(_mm256_max_pd(before, after), _mm256_setzero_pd());
  const __m256d farthest = _mm256_min_pd(before, after);
  *least = _mm256_add_pd(*least, _mm256_mul_pd(nearest, nearest));
  *greatest = _mm256_add_pd(*greatest, _mm256_mul_pd(farthest, farthest));
}

OCH_AVX2 static Settled filter_disc_avx2(const uint8_t *node, const OchDisc *disc) {
  const __m256d square = _mm256_set1_pd(disc->radius * disc->radius);
  Settled settled = {0};
#pragma GCC unroll 4
  for (uint32_t child = 0; child < OCH_FAN; child += 4) {
    __m256d least = _mm256_setzero_pd();
    __m256d greatest = least;
    add_four_squares(four_fields(node, OCH_MIN_X, child), four_fields(node, OCH_MAX_X, child),
                     disc->centre.x, &least, &greatest);
    add_four_squares(four_fields(node, OCH_MIN_Y, child), four_fields(node, OCH_MAX_Y, child),
                     disc->centre.y, &least, &greatest);
    settle_four(square, least, OCH_DISC_ERROR, child, &settled.inner_known, &settled.inner_out);
    settle_four(square, greatest, OCH_DISC_ERROR, child, &settled.outer_known, &settled.outer_out);
  }
  return settled;
}
#endif

OchChildren och_boxes_meeting(const uint8_t *node, const OchBox *box) {
  return OCH_FASTEST(boxes_meeting, node, box);
}

OchChildren och_boxes_from(const uint8_t *node, double x) {
  return ~OCH_FASTEST(fields_less, node, OCH_MIN_X, x);
}

OchChildren och_boxes_under(const uint8_t *node, double y) {
  return OCH_FASTEST(fields_less, node, OCH_MAX_Y, y);
}

/* Gives the sides that a filter has found, and leaves in *wanted the boxes that it has not. */
static OchBoxSides settled_sides(Settled settled, OchChildren *wanted) {
  const OchBoxSides sides = {*wanted & settled.outer_known & ~settled.outer_out,
                             *wanted & settled.inner_known & settled.inner_out};
  *wanted &= ~(sides.inside | sides.outside | (settled.inner_known & settled.outer_known));
  return sides;
}

OchBoxSides och_boxes_by_line(const uint8_t *node, OchChildren wanted, OchPoint from, OchPoint to) {
  OchBoxSides sides = settled_sides(OCH_FASTEST(filter_line, node, from, to), &wanted);
  for (; wanted; wanted &= wanted - 1) {
    const uint32_t child = och_lowest_bit(wanted);
    const OchBox box = och_child_box(node, child);
    const bool rises = to.y > from.y;
    const bool goes_right = to.x > from.x;
    const OchPoint inner = {rises ? box.min.x : box.max.x, goes_right ? box.max.y : box.min.y};
    const OchPoint outer = {rises ? box.max.x : box.min.x, goes_right ? box.min.y : box.max.y};
    if (och_orient(from, to, inner) < 0) {
      sides.outside |= 1U << child;
    } else if (och_orient(from, to, outer) >= 0) {
      sides.inside |= 1U << child;
    }
  }
  return sides;
}

OchBoxSides och_boxes_by_disc(const uint8_t *node, OchChildren wanted, const OchDisc *disc) {
  OchBoxSides sides = settled_sides(OCH_FASTEST(filter_disc, node, disc), &wanted);
  for (; wanted; wanted &= wanted - 1) {
    const uint32_t child = och_lowest_bit(wanted);
    const OchBox box = och_child_box(node, child);
    if (!och_disc_meets_box(disc, &box)) {
      sides.outside |= 1U << child;
    } else if (och_disc_holds_box(disc, &box)) {
      sides.inside |= 1U << child;
    }
  }
  return sides;
}
