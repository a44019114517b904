#include "core/range_tree/match.h"

#include "core/base/bits.h"

static uint64_t match_u8(const uint8_t *numbers, uint32_t least, uint32_t most) {
  uint8_t flags[64];
  for (size_t i = 0; i < 64; i++) {
    flags[i] = (uint8_t)(numbers[i] - least) <= (uint8_t)(most - least);
  }
  return och_pack_flags(flags);
}

static uint64_t match_u16(const uint8_t *numbers, uint32_t least, uint32_t most) {
  uint8_t flags[64];
  for (size_t i = 0; i < 64; i++) {
    flags[i] = (uint16_t)(och_load_u16(numbers + 2 * i) - least) <= (uint16_t)(most - least);
  }
  return och_pack_flags(flags);
}

static uint64_t match_u32(const uint8_t *numbers, uint32_t least, uint32_t most) {
  uint8_t flags[64];
  for (size_t i = 0; i < 64; i++) {
    flags[i] = och_load_u32(numbers + 4 * i) - least <= most - least;
  }
  return och_pack_flags(flags);
}

#ifdef OCH_AVX2
#include <immintrin.h>

OCH_AVX2 static __m256i load_vector(const uint8_t *numbers, size_t index) {
  return _mm256_loadu_si256((const void *)(numbers + 32 * index));
}

OCH_AVX2 static uint64_t vector_bits(__m256i low, __m256i high) {
  return (uint32_t)_mm256_movemask_epi8(low) | (uint64_t)(uint32_t)_mm256_movemask_epi8(high) << 32;
}

OCH_AVX2 static __m256i within_u8(__m256i numbers, uint32_t least, uint32_t most) {
  const __m256i excess = _mm256_sub_epi8(numbers, _mm256_set1_epi8((char)least));
  return _mm256_cmpeq_epi8(excess, _mm256_min_epu8(excess, _mm256_set1_epi8((char)(most - least))));
}

OCH_AVX2 static __m256i within_u16(__m256i numbers, uint32_t least, uint32_t most) {
  const __m256i excess = _mm256_sub_epi16(numbers, _mm256_set1_epi16((short)least));
  const __m256i span = _mm256_set1_epi16((short)(most - least));
  return _mm256_cmpeq_epi16(excess, _mm256_min_epu16(excess, span));
}

OCH_AVX2 static __m256i within_u32(__m256i numbers, uint32_t least, uint32_t most) {
  const __m256i excess = _mm256_sub_epi32(numbers, _mm256_set1_epi32((int)least));
  const __m256i span = _mm256_set1_epi32((int)(most - least));
  return _mm256_cmpeq_epi32(excess, _mm256_min_epu32(excess, span));
}

OCH_AVX2 static uint64_t match_u8_avx2(const uint8_t *numbers, uint32_t least, uint32_t most) {
  return vector_bits(within_u8(load_vector(numbers, 0), least, most),
                     within_u8(load_vector(numbers, 1), least, most));
}

/* A byte for each of 32 numbers. Packing interleaves the vectors' halves; the permutation undoes
 * that. */
OCH_AVX2 static inline __m256i flags_u16(const uint8_t *numbers, uint32_t least, uint32_t most) {
  const __m256i packed = _mm256_packs_epi16(within_u16(load_vector(numbers, 0), least, most),
                                            within_u16(load_vector(numbers, 1), least, most));
  return _mm256_permute4x64_epi64(packed, 0xd8);
}

OCH_AVX2 static inline __m256i flags_u32(const uint8_t *numbers, uint32_t least, uint32_t most) {
  const __m256i first = _mm256_packs_epi32(within_u32(load_vector(numbers, 0), least, most),
                                           within_u32(load_vector(numbers, 1), least, most));
  const __m256i second = _mm256_packs_epi32(within_u32(load_vector(numbers, 2), least, most),
                                            within_u32(load_vector(numbers, 3), least, most));
  return _mm256_permutevar8x32_epi32(_mm256_packs_epi16(first, second),
                                     _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
}

OCH_AVX2 static uint64_t match_u16_avx2(const uint8_t *numbers, uint32_t least, uint32_t most) {
  return vector_bits(flags_u16(numbers, least, most), flags_u16(numbers + 64, least, most));
}

OCH_AVX2 static uint64_t match_u32_avx2(const uint8_t *numbers, uint32_t least, uint32_t most) {
  return vector_bits(flags_u32(numbers, least, most), flags_u32(numbers + 128, least, most));
}
#endif

uint64_t och_match_u8(const uint8_t *numbers, uint32_t least, uint32_t most) {
  OCH_ASSERT(least <= most);
  return OCH_FASTEST(match_u8, numbers, least, most);
}

uint64_t och_match_u16(const uint8_t *numbers, uint32_t least, uint32_t most) {
  OCH_ASSERT(least <= most);
  return OCH_FASTEST(match_u16, numbers, least, most);
}

uint64_t och_match_u32(const uint8_t *numbers, uint32_t least, uint32_t most) {
  OCH_ASSERT(least <= most);
  return OCH_FASTEST(match_u32, numbers, least, most);
}
