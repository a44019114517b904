/* The kernels that match 64 numbers against a range: the portable ones, and those that this
 * processor is given, which are the vector ones if it has AVX2. */
#include "core/range_tree/match.c" /* NOLINT(bugprone-suspicious-include): for the portable ones */
#include "test/unit/support/unit.h"

typedef uint64_t (*Match)(const uint8_t *numbers, uint32_t least, uint32_t most);

/* Often beside zero, the largest number, or the place where a signed one would wrap. */
static uint32_t edgy_number(uint32_t largest) {
  const uint32_t edge = unit_below(2) ? 0 : largest / 2;
  return (unit_below(2) ? (uint32_t)unit_random() : edge + (uint32_t)unit_between(-2, 2)) & largest;
}

static void expect_matches(Match match, size_t size) {
  const uint32_t largest = UINT32_MAX >> (32 - 8 * size);
  for (int round = 0; round < 3000; round++) {
    const uint32_t ends[2] = {edgy_number(largest), edgy_number(largest)};
    const uint32_t least = och_min(ends[0], ends[1]);
    const uint32_t most = och_max(ends[0], ends[1]);
    uint8_t room[64 * 4 + 32];
    uint8_t *numbers = room + round % 32; /* at every alignment */
    uint64_t expected = 0;
    for (size_t i = 0; i < 64; i++) {
      const uint32_t beside = (ends[i % 2] + (uint32_t)unit_between(-1, 1)) & largest;
      const uint32_t number = unit_below(2) ? beside : edgy_number(largest);
      for (size_t byte = 0; byte < size; byte++) {
        numbers[i * size + byte] = (uint8_t)(number >> 8 * byte);
      }
      expected |= (uint64_t)(least <= number && number <= most) << i;
    }
    EXPECT(match(numbers, least, most) == expected, "%zu bytes, from %u to %u", size, least, most);
  }
}

static void portable_kernels(void) {
  expect_matches(match_u8, 1);
  expect_matches(match_u16, 2);
  expect_matches(match_u32, 4);
}

static void fastest_kernels(void) {
  expect_matches(och_match_u8, 1);
  expect_matches(och_match_u16, 2);
  expect_matches(och_match_u32, 4);
}

void unit_tests(void) {
  unit_test("the portable kernels match a range and nothing beside it", portable_kernels);
  unit_test("so do the kernels chosen for this processor", fastest_kernels);
}
