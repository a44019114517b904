#include "core/plane/predicates.h"

#include "core/plane/cross.h"

static int sign_of_sum(const OchTerm *terms, const OchTerm *end) {
  const double sum = och_exact_sum(terms, (size_t)(end - terms)).fraction;
  return (sum > 0) - (sum < 0);
}

/* Whether a - b is a double. If it is, both tests hold. If it is not, the test that takes the
 * larger operand back off the result is computed exactly, as in Dekker's two-sum, and so it fails.
 */
static bool difference_is_exact(double a, double b) {
  const double difference = a - b;
  return a - difference == b && difference + b == a;
}

int och_cross_sign_exact(OchPoint a, OchPoint b, OchPoint c, OchPoint d) {
  /* Points along an axis and repeated points end here, and lattices at the next test. */
  if (((a.x == b.x || c.y == d.y) && (a.y == b.y || c.x == d.x)) ||
      (och_same_point(a, c) && och_same_point(b, d))) {
    return 0;
  }
  if (difference_is_exact(b.x, a.x) && difference_is_exact(d.y, c.y) &&
      difference_is_exact(b.y, a.y) && difference_is_exact(d.x, c.x)) {
    return och_compare_products(b.x - a.x, d.y - c.y, b.y - a.y, d.x - c.x);
  }
  OchTerm terms[OCH_CROSS_TERMS];
  return sign_of_sum(terms, och_cross_terms(terms, a, b, c, d, 1));
}

/* The lines meet at a + (b - a) N / D, where N = (c - a) x (d - c) and D = (b - a) x (d - c).
 * This gives the sign of D times the amount by which the x of that point exceeds `x`, which is
 *
 *   (a.x - x) D + (b.x - a.x) N  =  (a.x - x) (d1 - d2) + (b.x - a.x) (n1 - n2).
 *
 * Multiplied out, that has four terms. Each passes through seven roundings: three in d1 or its
 * like, one in d1 - d2, one in the outer difference, one in the outer product and one in the sum.
 * So the error is 7 u times the sum of the terms' sizes, and the filter allows 16 u.
 *
 * If d1 and d2 underflow they add 2 u DBL_MIN, which the outer factor then magnifies. The DBL_MIN
 * inside `size` covers that, and the one outside covers the underflow of the outer products. */
static int meeting_sign(OchPoint a, OchPoint b, OchPoint c, OchPoint d, double x) {
  const double d1 = (b.x - a.x) * (d.y - c.y);
  const double d2 = (b.y - a.y) * (d.x - c.x);
  const double n1 = (c.x - a.x) * (d.y - c.y);
  const double n2 = (c.y - a.y) * (d.x - c.x);
  const double value = (a.x - x) * (d1 - d2) + (b.x - a.x) * (n1 - n2);
  const double size = fabs(a.x - x) * (fabs(d1) + fabs(d2) + DBL_MIN) +
                      fabs(b.x - a.x) * (fabs(n1) + fabs(n2) + DBL_MIN);
  if (fabs(value) > 8 * DBL_EPSILON * size + DBL_MIN) {
    return value > 0 ? 1 : -1;
  }
  OchTerm terms[4 * OCH_CROSS_TERMS];
  OchTerm *end = och_cross_terms(terms, a, b, c, d, a.x);
  end = och_cross_terms(end, a, b, c, d, -x);
  end = och_cross_terms(end, a, c, c, d, b.x);
  end = och_cross_terms(end, a, c, c, d, -a.x);
  return sign_of_sum(terms, end);
}

static OchPoint transposed(OchPoint p) {
  return (OchPoint){p.y, p.x};
}

bool och_lines_meet_right_of(OchPoint a, OchPoint b, OchPoint c, OchPoint d, OchPoint m) {
  int sign = meeting_sign(a, b, c, d, m.x);
  if (sign == 0) { /* y decides. Exchanging x and y is a reflection, which negates D. */
    sign = -meeting_sign(transposed(a), transposed(b), transposed(c), transposed(d), m.y);
  }
  return sign * och_cross_sign(a, b, c, d) > 0;
}
