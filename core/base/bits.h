/* Small integer helpers. */
#ifndef OCH_BITS_H
#define OCH_BITS_H

#include "core/base/bytes.h"

OCH_INLINE uint32_t och_min(uint32_t a, uint32_t b) {
  return a < b ? a : b;
}

OCH_INLINE uint32_t och_max(uint32_t a, uint32_t b) {
  return a > b ? a : b;
}

OCH_INLINE uint32_t och_divide_up(uint32_t count, uint32_t divisor) {
  return count / divisor + (count % divisor != 0);
}

/* The lowest `count` bits, for a count from 0 to 64. */
OCH_INLINE uint64_t och_low_bits(uint32_t count) {
  return count < 64 ? (UINT64_C(1) << count) - 1 : UINT64_MAX;
}

OCH_INLINE uint32_t och_count_bits(uint64_t bits) {
  bits -= bits >> 1 & UINT64_C(0x5555555555555555);
  bits = (bits & UINT64_C(0x3333333333333333)) + (bits >> 2 & UINT64_C(0x3333333333333333));
  bits = (bits + (bits >> 4)) & UINT64_C(0x0f0f0f0f0f0f0f0f);
  return (uint32_t)(bits * UINT64_C(0x0101010101010101) >> 56);
}

/* The finalizer of SplitMix64. The stored checksum of a source depends on it. */
OCH_INLINE uint64_t och_mix_bits(uint64_t bits) {
  bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
  bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
  return bits ^ bits >> 31;
}

/* Packs 64 bytes, each 0 or 1, into bits. A loop that fills such bytes suits any compiler's own
 * vectoriser. */
OCH_INLINE uint64_t och_pack_flags(const uint8_t *flags) {
  uint64_t bits = 0;
  for (size_t i = 0; i < 64; i += 8) {
    bits |= (och_load_u64(flags + i) * UINT64_C(0x0102040810204080) >> 56) << i;
  }
  return bits;
}

/* `bits` is not zero, here and below. */
OCH_INLINE uint32_t och_lowest_bit(uint64_t bits) {
#if defined(__GNUC__)
  return (uint32_t)__builtin_ctzll(bits);
#else
  return och_count_bits(~bits & (bits - 1));
#endif
}

OCH_INLINE uint32_t och_highest_bit(uint64_t bits) {
#if defined(__GNUC__)
  return 63 - (uint32_t)__builtin_clzll(bits);
#else
  for (unsigned shift = 1; shift < 64; shift *= 2) {
    bits |= bits >> shift;
  }
  return och_count_bits(bits) - 1;
#endif
}

#endif
