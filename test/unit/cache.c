/* The cache of blocks, by the number of reads that it lets through. */
#include "core/base/bytes.h"
#include "core/store/blocks.h"
#include "test/unit/support/unit.h"

#include <string.h>

enum { BLOCKS = 20000, SALT = 7 };

typedef struct Reading {
  OchCache cache;
  OchBlocks blocks;
  uint32_t reads;
} Reading;

static void make_block(OchTask *task, void *context, uint64_t salt, uint32_t number,
                       uint8_t *block) {
  (void)task;
  ((Reading *)context)->reads++;
  memset(block, 0, OCH_BLOCK_DATA);
  och_store_u32(block, number);
  och_store_u64(block + OCH_BLOCK_DATA, och_block_checksum(salt, number, block));
}

static void start_reading(Reading *reading, uint64_t bytes) {
  *reading = (Reading){.cache = och_cache_of_size(bytes)};
  const OchStore store = {.read = make_block, .context = reading, .salt = SALT};
  EXPECT(och_blocks_open(unit_task(), &reading->blocks, &store, BLOCKS, &reading->cache), "opened");
}

static void end_reading(Reading *reading) {
  och_blocks_close(&reading->blocks);
  och_cache_free(&reading->cache);
}

/* Returns whether the block had to be read. */
static bool use_block(Reading *reading, uint32_t number) {
  const uint32_t reads = reading->reads;
  const uint8_t *block = reading->blocks.table.at[number];
  block = block ? block : och_blocks_load(unit_task(), &reading->blocks, number);
  EXPECT(och_load_u32(block) == number, "block %u", (unsigned)number);
  return reading->reads > reads;
}

/* A new block comes in between any two, so mere chance would evict about one in eight. */
static void frequent_blocks_stay(void) {
  Reading reading;
  start_reading(&reading, 1 << 20);
  const uint32_t frequent = reading.cache.frames_max / 8;
  uint32_t lost = 0;
  for (uint32_t i = frequent; i < BLOCKS; i++) {
    use_block(&reading, i);
    lost += use_block(&reading, i % frequent);
  }
  EXPECT(lost < BLOCKS / 25, "%u lost", (unsigned)lost);
  end_reading(&reading);
}

static void large_round_mostly_stays(void) {
  Reading reading;
  start_reading(&reading, 1 << 20);
  const uint32_t round = reading.cache.frames_max * 11 / 10;
  for (uint32_t i = 0; i < BLOCKS; i++) {
    use_block(&reading, i % round);
  }
  EXPECT(reading.reads < BLOCKS / 3, "%u read", (unsigned)reading.reads);
  end_reading(&reading);
}

void unit_tests(void) {
  unit_test("blocks in frequent use outlast a stream of others", frequent_blocks_stay);
  unit_test("most of a round that is a little too large stays", large_round_mostly_stays);
}
