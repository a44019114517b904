/* Sines and cosines of angles in degrees. They decide which points are vertices, so they use no
 * function of the C library, and give the same bits on every platform. */
#ifndef OCH_ANGLE_H
#define OCH_ANGLE_H

#include "core/base/bytes.h"

#include <math.h>

#define OCH_PI 3.141592653589793
#define OCH_DEGREE (OCH_PI / 180) /* in radians */

/* Hulls are found from angles that are multiples of this many degrees: 6 nm on the ground. Sums and
 * differences of such angles are exact up to 512 degrees. */
#define OCH_ANGLE_STEP 0x1p-44

/* The nearest multiple of the step, for an angle of less than 256 degrees either way. The doubles
 * from 256 to 512 are one step apart. */
OCH_INLINE double och_round_angle(double degrees) {
  const double shift = copysign(256, degrees);
  return (degrees + shift) - shift;
}

/* A product that is rounded before it is used. Whatever its flags, the compiler cannot fuse it with
 * an addition, which would change the last bit on some processors only. */
OCH_INLINE double och_times(double a, double b) {
#if defined(__GNUC__) && defined(__x86_64__)
  double product = a * b;
  __asm__("" : "+x"(product));
#elif defined(__GNUC__) && defined(__aarch64__)
  double product = a * b;
  __asm__("" : "+w"(product));
#else
  volatile double product = a * b;
#endif
  return product;
}

typedef struct OchSinCos {
  double sin;
  double cos;
} OchSinCos;

/* The polynomial with eight coefficients, the constant first, summed in pairs for speed. */
OCH_INLINE double och_series(const double *c, double z) {
  const double square = z * z;
  double sum = c[6] + och_times(z, c[7]);
  sum = (c[4] + och_times(z, c[5])) + och_times(square, sum);
  sum = (c[2] + och_times(z, c[3])) + och_times(square, sum);
  return (c[0] + och_times(z, c[1])) + och_times(square, sum);
}

/* Taylor's series, for up to an eighth of a turn either way, where they are cut off below 3e-18.
 *
 * With u = 2^-53, the sine's relative error is u for the last addition, and 4.5 u in a term that is
 * at most 0.112 of it: 1.5 u in all. The cosine's is 0.71 u, and 3.5 u in a term that is at most
 * 0.415 of it: 2.2 u. */
OCH_INLINE OchSinCos och_sincos_small(double radians) {
  static const double odd[] = {
      -1 / 6.0,        1 / 120.0,        -1 / 5040.0,          1 / 362880.0,
      -1 / 39916800.0, 1 / 6227020800.0, -1 / 1307674368000.0, 1 / 355687428096000.0};
  static const double even[] = {
      -1 / 2.0,       1 / 24.0,        -1 / 720.0,         1 / 40320.0,
      -1 / 3628800.0, 1 / 479001600.0, -1 / 87178291200.0, 1 / 20922789888000.0};
  const double z = radians * radians;
  return (OchSinCos){radians + och_times(radians * z, och_series(odd, z)),
                     1 + och_times(z, och_series(even, z))};
}

/* For an angle of a few turns at most. Right angles come off exactly, so angles that differ by them
 * get the same digits. The change to radians adds 1.2 u, so the sine of what is left is within 3 u
 * of itself, and the cosine within 3.5 u. */
OCH_INLINE OchSinCos och_sincos(double degrees) {
  const double whole = 0x1.8p52; /* adding this leaves a whole number in the last bits */
  const double quarters = och_times(degrees, 1 / 90.0) + whole;
  const double rest = degrees - 90 * (quarters - whole);
  OchSinCos at = och_sincos_small(och_times(rest, OCH_DEGREE));
  if (fabs(rest) == 45) { /* which is reached from either side */
    at.cos = 0.7071067811865476;
    at.sin = copysign(at.cos, rest);
  }
  switch (och_double_bits(quarters) % 4) {
  case 0:
    return at;
  case 1:
    return (OchSinCos){at.cos, -at.sin};
  case 2:
    return (OchSinCos){-at.sin, -at.cos};
  default:
    return (OchSinCos){-at.cos, at.sin};
  }
}

/* How far east the second longitude is from the first, the short way: from -180 to 180. */
OCH_INLINE double och_eastward(double from, double to) {
  const double difference = to - from;
  if (fabs(difference) > 180) {
    return difference - copysign(360, difference);
  }
  return difference;
}

#endif
