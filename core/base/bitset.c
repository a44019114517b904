#include "core/base/bitset.h"

#include "core/base/bits.h"

#include <string.h>

static size_t bitset_bytes(uint32_t word_count) {
  return sizeof(OchBitset) + sizeof(uint64_t) * (word_count + och_divide_up(word_count, 64));
}

OchBitset *och_bitset_new(OchTask *task, uint32_t size) {
  const uint32_t word_count = och_divide_up(size, 64);
  OchBitset *set = och_alloc_zeroed(task, bitset_bytes(word_count), 1);
  if (set) {
    set->word_count = word_count;
  }
  return set;
}

OchBitset *och_bitset_copy(OchTask *task, const OchBitset *set) {
  OchBitset *copy = och_alloc(task, bitset_bytes(set->word_count), 1);
  return copy ? memcpy(copy, set, bitset_bytes(set->word_count)) : NULL;
}

void och_bitset_add_word(OchBitset *set, uint32_t word, uint64_t bits) {
  OCH_ASSERT(word < set->word_count && bits != 0);
  set->words[word] |= bits;
  set->words[set->word_count + word / 64] |= UINT64_C(1) << word % 64;
}

void och_bitset_add(OchBitset *set, uint32_t number) {
  och_bitset_add_word(set, number / 64, UINT64_C(1) << number % 64);
}

static uint32_t next_bit(const uint64_t *words, uint32_t first, uint32_t last) {
  for (uint32_t at = first; at <= last; at = (at | 63) + 1) {
    const uint64_t bits = words[at / 64] >> at % 64;
    if (bits) {
      return at + och_lowest_bit(bits) <= last ? at + och_lowest_bit(bits) : OCH_NO_BIT;
    }
  }
  return OCH_NO_BIT;
}

uint32_t och_bitset_next(const OchBitset *set, uint32_t first, uint32_t last) {
  if (!set) {
    return OCH_NO_BIT;
  }
  const uint32_t near = next_bit(set->words, first, och_min(last, first | 63));
  if (near != OCH_NO_BIT) {
    return near;
  }
  const uint32_t word = next_bit(set->words + set->word_count, first / 64 + 1, last / 64);
  return word == OCH_NO_BIT ? word : next_bit(set->words, word * 64, last);
}
