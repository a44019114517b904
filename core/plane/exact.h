/* Exact sums of products of doubles, in integers: the predicates' last resort. */
#ifndef OCH_EXACT_H
#define OCH_EXACT_H

#include "core/base/base.h"

/* A product of three doubles. Use 1.0 for a factor that is not needed. */
typedef struct OchTerm {
  double factor[3];
} OchTerm;

enum { OCH_TERMS_MAX = 32 };

/* The number fraction * 2^exponent, which may be beyond a double's range. */
typedef struct OchScaled {
  double fraction;
  int exponent;
} OchScaled;

/* The sum of OCH_TERMS_MAX terms at most. Its sign is exact, and its value is within 1.5
 * DBL_EPSILON of itself, however much the terms cancel. */
OCH_INTERNAL OchScaled och_exact_sum(const OchTerm *terms, size_t count);

/* The sign of a * b - c * d. */
OCH_INTERNAL int och_compare_products(double a, double b, double c, double d);

#endif
