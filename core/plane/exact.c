/* A double is a whole number of 53 bits times a power of two, so a product of three is one of 159
 * bits times a power of two. A sum shifts each product to the least of those powers, and adds them
 * in one long integer:
 *
 *   limbs    | 7 | 6 | 5 | 4 | 3 | 2 | 1 | 0 |
 *   term 1             [===== 159 bits =====]     the least exponent
 *   term 2       [===== 159 bits =====]<-shift
 *
 * A limb stands for 32 bits and is kept in 64, with a sign. Each term adds under 2^33 to it, so
 * carries can wait until the end. */
#include "core/plane/exact.h"

#include "core/base/bits.h"
#include "core/base/bytes.h"

#include <limits.h>

enum {
  LIMB_BITS = 32,
  PRODUCT_LIMBS = 6,
  /* Three exponents of eleven bits apart at most, a shifted product, and room for carries. */
  SUM_LIMBS = 3 * 2048 / LIMB_BITS + PRODUCT_LIMBS + 2
};

/* A double as sign * digits * 2^exponent. Infinities and NaNs, which only damaged storage can
 * bring here, come out as large numbers. */
typedef struct Unpacked {
  uint64_t digits;
  int exponent;
  int sign;
} Unpacked;

static Unpacked unpack_double(double value) {
  const uint64_t bits = och_double_bits(value);
  const int biased = (int)(bits >> 52 & 0x7ff);
  /* A subnormal number lacks the leading 1, and has the exponent of the least normal one. */
  const uint64_t digits = (bits & och_low_bits(52)) | (uint64_t)(biased != 0) << 52;
  const int sign = bits >> 63 ? -1 : 1;
  return (Unpacked){digits, (biased ? biased : 1) - 1075, digits ? sign : 0};
}

typedef struct Wide {
  uint64_t high;
  uint64_t low;
} Wide;

/* By halves of 32 bits. No sum overflows, since (2^32 - 1)^2 + 2^32 - 1 < 2^64. */
static Wide multiply_wide(uint64_t a, uint64_t b) {
  const uint64_t low = (a & UINT32_MAX) * (b & UINT32_MAX);
  const uint64_t first = (a >> 32) * (b & UINT32_MAX) + (low >> 32);
  const uint64_t second = (a & UINT32_MAX) * (b >> 32) + (first & UINT32_MAX);
  return (Wide){(a >> 32) * (b >> 32) + (first >> 32) + (second >> 32), a * b};
}

/* A product of doubles as sign * limbs * 2^exponent, least limb first. */
typedef struct Product {
  uint32_t limbs[PRODUCT_LIMBS];
  int exponent;
  int sign;
} Product;

static Product multiply_term(const OchTerm *term) {
  const Unpacked a = unpack_double(term->factor[0]);
  const Unpacked b = unpack_double(term->factor[1]);
  const Unpacked c = unpack_double(term->factor[2]);
  const Wide ab = multiply_wide(a.digits, b.digits);
  const Wide low = multiply_wide(ab.low, c.digits);
  const Wide high = multiply_wide(ab.high, c.digits);
  const uint64_t middle = low.high + high.low;
  const uint64_t top = high.high + (middle < low.high);
  return (Product){{(uint32_t)low.low, (uint32_t)(low.low >> 32), (uint32_t)middle,
                    (uint32_t)(middle >> 32), (uint32_t)top, (uint32_t)(top >> 32)},
                   a.exponent + b.exponent + c.exponent,
                   a.sign * b.sign * c.sign};
}

/* Turns signed limbs, each multiplied by `sign`, into digits. Returns the carry out of the top,
 * which is negative just when the number is. */
static int64_t carry_limbs(const int64_t *limbs, int count, int sign, uint32_t *digits) {
  int64_t carry = 0;
  for (int i = 0; i < count; i++) {
    carry += sign * limbs[i];
    digits[i] = (uint32_t)carry;
    carry = (carry - digits[i]) / (INT64_C(1) << LIMB_BITS);
  }
  return carry;
}

/* Reads digits from the top until it has 64 bits, which takes three that count at most. The first
 * is exact and the others are rounded in, and what is left out is under 2^-64 of the whole. So the
 * error is little more than 2 u. */
static OchScaled leading_digits(const uint32_t *digits, int count) {
  double fraction = 0;
  while (count > 0 && fraction < 0x1p64) {
    fraction = fraction * 0x1p32 + digits[--count];
  }
  return (OchScaled){fraction, count * LIMB_BITS};
}

OchScaled och_exact_sum(const OchTerm *terms, size_t count) {
  OCH_ASSERT(count <= OCH_TERMS_MAX);
  Product products[OCH_TERMS_MAX];
  size_t kept = 0;
  int least = INT_MAX;
  int most = INT_MIN;
  for (size_t i = 0; i < count; i++) {
    const Product product = multiply_term(&terms[i]);
    if (product.sign) {
      least = product.exponent < least ? product.exponent : least;
      most = product.exponent > most ? product.exponent : most;
      products[kept++] = product;
    }
  }
  if (kept == 0) {
    return (OchScaled){0, 0};
  }

  const int used = (most - least) / LIMB_BITS + PRODUCT_LIMBS + 2;
  OCH_ASSERT(used <= SUM_LIMBS);
  int64_t limbs[SUM_LIMBS];
  memset(limbs, 0, (size_t)used * sizeof *limbs);
  for (const Product *product = products; product < products + kept; product++) {
    const int shift = product->exponent - least;
    int64_t *at = limbs + shift / LIMB_BITS;
    for (int i = 0; i < PRODUCT_LIMBS; i++) {
      const uint64_t shifted = (uint64_t)product->limbs[i] << shift % LIMB_BITS;
      at[i] += product->sign * (int64_t)(shifted & UINT32_MAX);
      at[i + 1] += product->sign * (int64_t)(shifted >> LIMB_BITS);
    }
  }

  uint32_t digits[SUM_LIMBS];
  const int sign = carry_limbs(limbs, used, 1, digits) < 0 ? -1 : 1;
  if (sign < 0) {
    carry_limbs(limbs, used, sign, digits);
  }
  const OchScaled size = leading_digits(digits, used);
  return (OchScaled){sign * size.fraction, least + size.exponent};
}

/* The size of a product of two doubles that are not zero. The top bit of `digits` is set, so two
 * sizes compare by their exponents first. */
typedef struct Magnitude {
  int exponent;
  Wide digits;
} Magnitude;

static Magnitude product_magnitude(Unpacked a, Unpacked b) {
  OCH_ASSERT(a.digits != 0 && b.digits != 0);
  const int shift_a = 63 - (int)och_highest_bit(a.digits);
  const int shift_b = 63 - (int)och_highest_bit(b.digits);
  const Wide digits = multiply_wide(a.digits << shift_a, b.digits << shift_b);
  const int exponent = a.exponent - shift_a + b.exponent - shift_b;
  if (digits.high >> 63) {
    return (Magnitude){exponent, digits};
  }
  return (Magnitude){exponent - 1, {digits.high << 1 | digits.low >> 63, digits.low << 1}};
}

int och_compare_products(double a, double b, double c, double d) {
  const Unpacked f[4] = {unpack_double(a), unpack_double(b), unpack_double(c), unpack_double(d)};
  const int sign = f[0].sign * f[1].sign;
  const int other = f[2].sign * f[3].sign;
  if (sign != other || sign == 0) {
    return (sign > other) - (sign < other);
  }
  const Magnitude left = product_magnitude(f[0], f[1]);
  const Magnitude right = product_magnitude(f[2], f[3]);
  if (left.exponent != right.exponent) {
    return left.exponent > right.exponent ? sign : -sign;
  }
  if (left.digits.high != right.digits.high) {
    return left.digits.high > right.digits.high ? sign : -sign;
  }
  return sign * ((left.digits.low > right.digits.low) - (left.digits.low < right.digits.low));
}
