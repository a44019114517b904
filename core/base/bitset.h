/* A set of small numbers, such as the ranks that have tombstones. */
#ifndef OCH_BITSET_H
#define OCH_BITSET_H

#include "core/base/memory.h"

#define OCH_NO_BIT UINT32_MAX

/* A bit for each number, and after those a bit for each word of them that is not zero. */
typedef struct OchBitset {
  uint32_t word_count;
  uint64_t words[];
} OchBitset;

/* These two give memory for och_free, or NULL on failure. A set holds numbers below `size`. */
OCH_INTERNAL OchBitset *och_bitset_new(OchTask *task, uint32_t size);
OCH_INTERNAL OchBitset *och_bitset_copy(OchTask *task, const OchBitset *set);

OCH_INTERNAL void och_bitset_add(OchBitset *set, uint32_t number);

/* Adds the number 64 * word + i for each bit i of `bits`, which is not zero. */
OCH_INTERNAL void och_bitset_add_word(OchBitset *set, uint32_t word, uint64_t bits);

/* Here and below, NULL is the empty set. */
OCH_INLINE bool och_bitset_has(const OchBitset *set, uint32_t number) {
  return set && set->words[number / 64] >> number % 64 & 1;
}

/* The least member from `first` to `last`, or OCH_NO_BIT. */
OCH_INTERNAL uint32_t och_bitset_next(const OchBitset *set, uint32_t first, uint32_t last);

#endif
