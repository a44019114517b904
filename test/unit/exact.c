/* The sums in integers that settle every predicate, against other exact arithmetic. */
#include "core/plane/exact.h"
#include "test/unit/support/big.h"
#include "test/unit/support/inputs.h"
#include "test/unit/support/unit.h"

#include <math.h>

/* Digits that are all ones make the longest carries. */
static double random_factor(Scale scale) {
  switch (unit_below(16)) {
  case 0:
    return 0;
  case 1:
  case 2:
    return ldexp(1, unit_between(scale.low, scale.high));
  case 3:
  case 4:
    return ldexp(DBL_EPSILON - 2, unit_between(scale.low, scale.high));
  default:
    return unit_double(scale.low, scale.high);
  }
}

static void expect_sum(const OchTerm *terms, size_t count) {
  Big sum = big(0);
  for (const OchTerm *term = terms; term < terms + count; term++) {
    const double *f = term->factor;
    sum = big_add(sum, big_multiply(big_multiply(big(f[0]), big(f[1])), big(f[2])));
  }
  const OchScaled found = och_exact_sum(terms, count);
  const Big error = big_subtract(big_shift(big(found.fraction), found.exponent), sum);
  EXPECT(big_compare(big_abs(error), big_multiply(big_abs(sum), big(1.5 * DBL_EPSILON))) <= 0,
         "%zu terms from %a * %a * %a gave %a * 2^%d", count, terms->factor[0], terms->factor[1],
         terms->factor[2], found.fraction, found.exponent);
}

static void sums_that_cancel(void) {
  for (int round = 0; round < 10000; round++) {
    OchTerm terms[OCH_TERMS_MAX] = {0};
    const Scale scale = random_scale();
    const size_t count = unit_below(OCH_TERMS_MAX + 1);
    for (size_t i = 0; i < count; i++) {
      for (size_t j = 0; j < 3; j++) {
        terms[i].factor[j] = random_factor(scale);
      }
      if (i % 2 == 1 && round % 4 != 0) { /* takes back the term before, or all but a trace */
        const double *f = terms[i - 1].factor;
        terms[i] = (OchTerm){{f[2], -f[0], unit_nudge(f[1], unit_below(8) == 0)}};
      }
    }
    expect_sum(terms, count);
  }
}

static void sums_of_extremes(void) {
  for (int sign = -1; sign <= 1; sign += 2) {
    OchTerm terms[OCH_TERMS_MAX];
    for (size_t i = 0; i < OCH_TERMS_MAX; i++) {
      terms[i] = (OchTerm){{DBL_MAX, DBL_MAX, sign * DBL_MAX}};
    }
    expect_sum(terms, OCH_TERMS_MAX);
    terms[0] = (OchTerm){{DBL_TRUE_MIN, DBL_TRUE_MIN, -sign * DBL_TRUE_MIN}};
    expect_sum(terms, OCH_TERMS_MAX);
    terms[1].factor[0] = -DBL_MAX;
    expect_sum(terms, 3);
  }
}

static void expect_comparison(double a, double b, double c, double d) {
  const int sign = big_compare(big_multiply(big(a), big(b)), big_multiply(big(c), big(d)));
  EXPECT(och_compare_products(a, b, c, d) == sign && och_compare_products(d, c, b, a) == -sign,
         "%a * %a and %a * %a", a, b, c, d);
}

static void products_that_are_close(void) {
  for (int round = 0; round < 20000; round++) {
    const Scale scale = random_scale();
    const double a = random_factor(scale);
    const double b = random_factor(random_scale());
    const double c = random_factor(scale);
    const int steps = unit_between(-2, 2);
    expect_comparison(a, b, c, random_factor(scale));
    expect_comparison(a, b, unit_nudge(b, steps), unit_nudge(a, -steps));
    expect_comparison(a, a, unit_nudge(a, steps), unit_nudge(a, -steps));
    if (isfinite(a / c * b)) {
      expect_comparison(a, b, c, a / c * b);
    }
  }
}

void unit_tests(void) {
  unit_test("sums whose terms cancel keep their sign and their leading digits", sums_that_cancel);
  unit_test("sums of the largest and the smallest products", sums_of_extremes);
  unit_test("products that are equal or differ in their last digits", products_that_are_close);
}
