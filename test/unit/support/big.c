#include "test/unit/support/big.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static Big zeros(int sign, int scale, int count) {
  if (count > BIG_DIGITS) {
    abort();
  }
  return (Big){sign, scale, count, {0}};
}

static void trim(Big *a) {
  while (a->count > 0 && a->digits[a->count - 1] == 0) {
    a->count--;
  }
  int low = 0;
  while (low < a->count && a->digits[low] == 0) {
    low++;
  }
  a->count -= low;
  a->scale = a->count ? a->scale + low : 0;
  a->sign = a->count ? a->sign : 0;
  memmove(a->digits, a->digits + low, (size_t)a->count * sizeof *a->digits);
}

/* The digit that counts 2^(32 * place). */
static int64_t digit(const Big *a, int place) {
  return place >= a->scale && place < a->scale + a->count ? a->digits[place - a->scale] : 0;
}

Big big_shift(Big a, int exponent) {
  const int bits = (exponent % 32 + 32) % 32;
  return big_multiply(a, (Big){1, (exponent - bits) / 32, 1, {UINT32_C(1) << bits}});
}

Big big(double value) {
  if (!isfinite(value)) {
    abort();
  }
  int exponent = 0;
  const uint64_t whole = (uint64_t)ldexp(frexp(fabs(value), &exponent), 53);
  return big_shift((Big){value < 0 ? -1 : 1, 0, 2, {(uint32_t)whole, (uint32_t)(whole >> 32)}},
                   exponent - 53);
}

Big big_add(Big a, Big b) {
  if (a.sign == 0 || b.sign == 0) {
    return a.sign ? a : b;
  }
  const int low = a.scale < b.scale ? a.scale : b.scale;
  const int end = a.scale + a.count > b.scale + b.count ? a.scale + a.count : b.scale + b.count;
  int top = end;
  while (top > low && digit(&a, top) == digit(&b, top)) {
    top--;
  }
  const Big *larger = digit(&a, top) >= digit(&b, top) ? &a : &b;
  const Big *smaller = larger == &a ? &b : &a;
  Big sum = zeros(larger->sign, low, end - low + 1);
  int64_t carry = 0;
  for (int i = 0; i < sum.count; i++) {
    const int64_t other = digit(smaller, low + i);
    const int64_t column = carry + digit(larger, low + i) + (a.sign == b.sign ? other : -other);
    sum.digits[i] = (uint32_t)column;
    carry = column < 0 ? -1 : column >> 32;
  }
  trim(&sum);
  return sum;
}

Big big_subtract(Big a, Big b) {
  b.sign = -b.sign;
  return big_add(a, b);
}

Big big_multiply(Big a, Big b) {
  Big product = zeros(a.sign * b.sign, a.scale + b.scale, a.count + b.count);
  for (int i = 0; i < a.count; i++) {
    uint64_t carry = 0;
    for (int j = 0; j < b.count; j++) {
      carry += (uint64_t)a.digits[i] * b.digits[j] + product.digits[i + j];
      product.digits[i + j] = (uint32_t)carry;
      carry >>= 32;
    }
    product.digits[i + b.count] = (uint32_t)carry;
  }
  trim(&product);
  return product;
}

Big big_abs(Big a) {
  a.sign = abs(a.sign);
  return a;
}

int big_compare(Big a, Big b) {
  return big_subtract(a, b).sign;
}

Big big_difference(double a, double b) {
  return big_subtract(big(a), big(b));
}

Big big_cross(OchPoint a, OchPoint b, OchPoint c, OchPoint d) {
  return big_subtract(big_multiply(big_difference(b.x, a.x), big_difference(d.y, c.y)),
                      big_multiply(big_difference(b.y, a.y), big_difference(d.x, c.x)));
}

Big big_depth(const OchDisc *disc, OchPoint point) {
  const Big dx = big_difference(point.x, disc->centre.x);
  const Big dy = big_difference(point.y, disc->centre.y);
  return big_subtract(big_multiply(big(disc->radius), big(disc->radius)),
                      big_add(big_multiply(dx, dx), big_multiply(dy, dy)));
}
