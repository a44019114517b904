/* Bitsets and the helpers for bits, against loops over single bits. */
#include "core/base/bitset.h"
#include "core/base/bits.h"
#include "test/unit/support/unit.h"

static void counts_and_finds_bits(void) {
  for (uint32_t low = 0; low < 64; low++) {
    for (uint32_t high = low; high < 64; high++) {
      uint8_t flags[64] = {0};
      uint64_t bits = 0;
      uint32_t count = 0;
      for (uint32_t i = low; i <= high; i++) {
        flags[i] = i == low || i == high || unit_below(2);
        bits |= (uint64_t)flags[i] << i;
        count += flags[i];
      }
      EXPECT(och_lowest_bit(bits) == low && och_highest_bit(bits) == high &&
                 och_count_bits(bits) == count && och_pack_flags(flags) == bits,
             "bits %llx", (unsigned long long)bits);
    }
    EXPECT(och_low_bits(low + 1) == UINT64_MAX >> (63 - low), "%u bits", low + 1);
  }
  EXPECT(och_low_bits(0) == 0 && och_count_bits(UINT64_MAX) == 64, "no bits and all bits");
}

/* Often at or beside the end of a word, or of the 4,096 numbers under a word of the upper level. */
static uint32_t edgy_number(uint32_t size) {
  const uint32_t unit = UINT32_C(1) << 6 * unit_below(3);
  const uint32_t edge = (uint32_t)unit_below(size + unit) / unit * unit;
  return och_min(och_max(edge + (uint32_t)unit_below(3), 1) - 1, size - 1);
}

static void expect_members(const OchBitset *set, const bool *members, uint32_t size) {
  for (int round = 0; round < 100; round++) {
    const uint32_t first = edgy_number(size);
    const uint32_t last = edgy_number(size);
    uint32_t next = first;
    while (next <= last && !members[next]) {
      next++;
    }
    EXPECT(och_bitset_has(set, first) == members[first], "%u of %u", first, size);
    EXPECT(och_bitset_next(set, first, last) == (next <= last ? next : OCH_NO_BIT),
           "from %u to %u of %u", first, last, size);
  }
}

static void finds_the_next_member(void) {
  enum { SIZE_MOST = 3 * 4096 + 1 };
  static const uint32_t sizes[] = {1, 63, 64, 65, 4095, 4096, 4097, SIZE_MOST};
  for (const uint32_t *size = sizes; size < sizes + OCH_LENGTH(sizes); size++) {
    bool members[SIZE_MOST] = {false};
    expect_members(NULL, members, *size);
    OchBitset *set = och_bitset_new(unit_task(), *size);
    for (int added = 0; added < 30; added++) {
      expect_members(set, members, *size);
      OchBitset *copy = och_bitset_copy(unit_task(), set);
      och_free(set);
      set = copy;
      const uint32_t number = edgy_number(*size);
      och_bitset_add(set, number);
      members[number] = true;
    }
    och_free(set);
  }
}

void unit_tests(void) {
  unit_test("bits are counted, found and packed", counts_and_finds_bits);
  unit_test("a bitset and its copies give the next member of any range", finds_the_next_member);
}
