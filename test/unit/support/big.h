/* Exact arithmetic on doubles, by the school methods. It shares nothing with core/plane/exact.c,
 * for which it is the reference. */
#ifndef BIG_H
#define BIG_H

#include "core/plane/disc.h"

enum { BIG_DIGITS = 280 }; /* enough for products of four differences of any doubles */

/* sign * digits * 2^(32 * scale), least digit first. The first and last digits are not zero. */
typedef struct Big {
  int sign;
  int scale;
  int count;
  uint32_t digits[BIG_DIGITS];
} Big;

/* Of a finite double. */
Big big(double value);

Big big_add(Big a, Big b);
Big big_subtract(Big a, Big b);
Big big_multiply(Big a, Big b);
Big big_abs(Big a);

/* a * 2^exponent. */
Big big_shift(Big a, int exponent);

/* The sign of a - b. */
int big_compare(Big a, Big b);

/* a - b. */
Big big_difference(double a, double b);

/* (b - a) x (d - c). */
Big big_cross(OchPoint a, OchPoint b, OchPoint c, OchPoint d);

/* The square of the radius, less that of the distance from the centre. */
Big big_depth(const OchDisc *disc, OchPoint point);

#endif
