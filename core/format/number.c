/* strtod and printf follow the host's locale, and SQLite's own conversions can miss the last bit,
 * so both directions are done here, in integers. */
#include "core/format/number.h"

#include "core/base/bits.h"
#include "core/base/bytes.h"
#include "core/format/natural.h"

#include <math.h>
#include <string.h>

enum {
  FRACTION_BITS = 52,
  LEAST_EXPONENT = -1074, /* of a double's lowest bit */
  WORD_DIGITS = 19        /* decimal digits that always fit 64 bits */
};

/* ---- Reading ---- */

/* The digits of a number without their point, times 10^exponent. */
typedef struct Numeral {
  const char *first; /* the first digit that is not zero; a point may come among the rest */
  int64_t digits;    /* from there on */
  int64_t exponent;
  uint64_t word; /* their value, if there are at most WORD_DIGITS */
} Numeral;

static bool is_decimal_digit(const char *at, const char *end) {
  return at < end && *at >= '0' && *at <= '9';
}

static const char *scan_digits(const char *at, const char *end, Numeral *numeral) {
  if (numeral->digits == 0) {
    while (at < end && *at == '0') {
      at++;
    }
    numeral->first = at;
  }
  const char *const start = at;
  uint64_t word = numeral->word;
  for (; is_decimal_digit(at, end); at++) {
    word = word * 10 + (uint64_t)(*at - '0');
  }
  numeral->word = word;
  numeral->digits += at - start;
  return at;
}

OCH_INLINE const char *skip_sign(const char *at, const char *end) {
  static const char typeset_minus[] = "\xE2\x88\x92";
  const size_t size = sizeof typeset_minus - 1;
  if (OCH_LIKELY(at == end || *at != *typeset_minus)) {
    return at + (at < end && (*at == '+' || *at == '-'));
  }
  return (size_t)(end - at) >= size && memcmp(at, typeset_minus, size) == 0 ? at + size : at;
}

static const char *scan_exponent(const char *at, const char *end, Numeral *numeral) {
  if (at == end || (*at != 'e' && *at != 'E') || !is_decimal_digit(skip_sign(at + 1, end), end)) {
    return at;
  }
  const bool negative = at[1] != '+' && !is_decimal_digit(at + 1, end);
  const int64_t beyond_any_text = INT64_C(1) << 56;
  int64_t exponent = 0;
  for (at = skip_sign(at + 1, end); is_decimal_digit(at, end); at++) {
    exponent = exponent < beyond_any_text ? exponent * 10 + (*at - '0') : exponent;
  }
  numeral->exponent += negative ? -exponent : exponent;
  return at;
}

/* Returns the power of ten that goes with the number. No midpoint of two doubles has more than
 * 768 digits, so of the digits that do not fit it only matters whether all are zero. */
static int load_numeral(const Numeral *numeral, OchNatural *number) {
  if (numeral->digits <= WORD_DIGITS) {
    och_natural_set(number, numeral->word);
    return (int)numeral->exponent;
  }
  och_natural_set(number, 0);
  int64_t exponent = numeral->exponent;
  const char *at = numeral->first;
  for (int64_t i = 0; i < numeral->digits; i++, at++) {
    at += *at == '.';
    if (i < OCH_NATURAL_DIGITS) {
      och_natural_multiply(number, 10, (uint32_t)(*at - '0'));
    } else {
      number->inexact |= *at != '0';
      exponent++;
    }
  }
  return (int)exponent;
}

/* Rounds a quotient to nearest, ties to even. The unit is even. */
static uint64_t round_quotient(uint64_t whole, bool inexact, uint64_t unit) {
  const uint64_t quotient = whole / unit;
  const uint64_t rest = whole % unit;
  return quotient + (rest > unit / 2 || (rest == unit / 2 && (inexact || quotient % 2)));
}

/* The value is from 1e-324 to 1e309, so rounding drops fewer than 60 bits. */
static double round_numeral(const Numeral *numeral) {
  const double log2_of_ten = 3.321928094887362;
  OchNatural number;
  const int tens = load_numeral(numeral, &number);
  /* Rounding the logarithm of the power of ten up leaves 56 or 57 bits. */
  const int twos = 56 - och_natural_log2(&number) - (int)(tens * log2_of_ten) - (tens > 0);
  const uint64_t whole = och_natural_scale(&number, twos, tens);
  const int normal = (int)och_highest_bit(whole) - FRACTION_BITS - twos;
  const int lowest = normal > LEAST_EXPONENT ? normal : LEAST_EXPONENT;
  /* The leading bit, and any carry from rounding, add to the exponent's field. */
  const uint64_t bits = ((uint64_t)(lowest - LEAST_EXPONENT) << FRACTION_BITS) +
                        round_quotient(whole, number.inexact, UINT64_C(1) << (lowest + twos));
  return bits < och_double_bits(INFINITY) ? och_bits_double(bits) : INFINITY;
}

static double numeral_value(const Numeral *numeral) {
  static const double exact_tens[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                      1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                      1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
  const int64_t exponent = numeral->exponent;
  const int64_t powers = (int64_t)OCH_LENGTH(exact_tens);
  /* One operation on two exact doubles is correctly rounded. */
  if (numeral->digits <= WORD_DIGITS && numeral->word >> (FRACTION_BITS + 1) == 0 &&
      exponent > -powers && exponent < powers) {
    const double word = (double)numeral->word;
    return exponent < 0 ? word / exact_tens[-exponent] : word * exact_tens[exponent];
  }
  if (numeral->digits == 0 || numeral->digits + exponent <= -324) {
    return 0;
  }
  return numeral->digits + exponent > 309 ? INFINITY : round_numeral(numeral);
}

size_t och_number_read(const char *text, size_t size, double *value) {
  const char *const end = text + size;
  const char *const start = skip_sign(text, end);
  Numeral numeral = {0};
  const char *at = scan_digits(start, end, &numeral);
  if (at < end && *at == '.' && (at > start || is_decimal_digit(at + 1, end))) {
    const char *const fraction = at + 1;
    at = scan_digits(fraction, end, &numeral);
    numeral.exponent = fraction - at;
  }
  if (at == start) {
    return 0;
  }
  at = scan_exponent(at, end, &numeral);
  const double magnitude = numeral_value(&numeral);
  *value = start > text && *text != '+' ? -magnitude : magnitude;
  return (size_t)(at - text);
}

/* ---- Writing ---- */

/* digits * 10^exponent */
typedef struct Decimal {
  uint64_t digits;
  int exponent;
} Decimal;

typedef struct Floored {
  uint64_t whole;
  bool inexact;
} Floored;

static Floored scale_word(uint64_t word, int twos, int tens) {
  OchNatural number;
  och_natural_set(&number, word);
  const uint64_t whole = och_natural_scale(&number, twos, tens);
  return (Floored){whole, number.inexact};
}

/* Scales a positive double, and the midpoints on either side of it, to 18 or 19 digits. Then it
 * drops digits while a whole number remains between the midpoints, which is at least once. */
static Decimal shortest_decimal(double value) {
  const double log10_of_two = 0.3010299956639812;
  const uint64_t bits = och_double_bits(value);
  const int field = (int)(bits >> FRACTION_BITS);
  const uint64_t fraction = bits & och_low_bits(FRACTION_BITS);
  const uint64_t quarters = 4 * (field ? fraction | UINT64_C(1) << FRACTION_BITS : fraction);
  const int twos = LEAST_EXPONENT - 2 + (field ? field - 1 : 0);
  const int tens = 17 - (int)floor(((int)och_highest_bit(quarters) + twos) * log10_of_two);

  const Floored under = scale_word(quarters - (fraction == 0 && field > 1 ? 1 : 2), twos, tens);
  const Floored middle = scale_word(quarters, twos, tens);
  const Floored over = scale_word(quarters + 2, twos, tens);
  const bool wins_ties = bits % 2 == 0;
  uint64_t least = under.whole + (under.inexact || !wins_ties);
  uint64_t most = over.whole - (!over.inexact && !wins_ties);

  uint64_t unit = 1;
  int exponent = -tens;
  for (; (least + 9) / 10 <= most / 10; exponent++) {
    least = (least + 9) / 10;
    most /= 10;
    unit *= 10;
  }
  const uint64_t nearest = round_quotient(middle.whole, middle.inexact, unit);
  return (Decimal){nearest < least ? least : nearest, exponent};
}

static int count_digits(uint64_t number) {
  int count = 1;
  for (; number >= 10; number /= 10) {
    count++;
  }
  return count;
}

/* Writes `count` digits, padded with zeros in front. A point comes before the last `decimals`. */
static char *put_digits(char *at, uint64_t number, int count, int decimals) {
  char *const end = at + count + (decimals > 0);
  at = end;
  for (int i = 1; i <= count; i++, number /= 10) {
    *--at = (char)('0' + number % 10);
    if (i == decimals) {
      *--at = '.';
    }
  }
  return end;
}

/* Whole numbers stop at 16 digits, because JSON readers take them for 64-bit integers. */
static char *put_decimal(char *at, Decimal decimal) {
  enum { LEAST_PLAIN = -6, MOST_PLAIN = 15 };
  const int count = count_digits(decimal.digits);
  const int magnitude = decimal.exponent + count - 1;
  if (magnitude < LEAST_PLAIN || magnitude > MOST_PLAIN) {
    const uint64_t power = (uint64_t)(magnitude < 0 ? -magnitude : magnitude);
    at = put_digits(at, decimal.digits, count, count - 1);
    *at++ = 'e';
    if (magnitude < 0) {
      *at++ = '-';
    }
    return put_digits(at, power, count_digits(power), 0);
  }
  if (decimal.exponent >= 0) {
    return put_digits(put_digits(at, decimal.digits, count, 0), 0, decimal.exponent, 0);
  }
  return put_digits(at, decimal.digits, magnitude < 0 ? count - magnitude : count,
                    -decimal.exponent);
}

size_t och_number_write(double value, char text[OCH_NUMBER_SIZE]) {
  char *at = text;
  if (signbit(value)) {
    *at++ = '-';
  }
  at = put_decimal(at, value == 0 ? (Decimal){0, 0} : shortest_decimal(fabs(value)));
  *at = '\0';
  return (size_t)(at - text);
}
