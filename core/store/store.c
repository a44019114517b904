#include "core/store/store.h"

#include "core/base/bytes.h"

/* One-to-one in the state for each word, and in the word for each state. So damage within one
 * word always changes the checksum. */
static uint64_t mix_word(uint64_t state, uint64_t word) {
  state = (state ^ word) * UINT64_C(0x9e3779b97f4a7c15);
  return state ^ state >> 29;
}

uint64_t och_block_checksum(uint64_t salt, uint32_t number, const uint8_t *block) {
  /* Four lanes take the words in turn, so that their multiplications overlap. */
  uint64_t lanes[4] = {1, 2, 3, 4};
  for (const uint8_t *at = block; at < block + OCH_BLOCK_DATA; at += sizeof lanes) {
    lanes[0] = mix_word(lanes[0], och_load_u64(at));
    lanes[1] = mix_word(lanes[1], och_load_u64(at + 8));
    lanes[2] = mix_word(lanes[2], och_load_u64(at + 16));
    lanes[3] = mix_word(lanes[3], och_load_u64(at + 24));
  }
  uint64_t sum = mix_word(mix_word(1, salt), number);
  for (size_t i = 0; i < OCH_LENGTH(lanes); i++) {
    sum = mix_word(sum, lanes[i]);
  }
  return sum;
}

bool och_read_block(OchTask *task, const OchStore *store, uint32_t number, uint8_t *block) {
  enum { STEPS_PER_READ = 64 };
  if (och_tick(task, STEPS_PER_READ)) {
    store->read(task, store->context, store->salt, number, block);
  }
  return och_ok(task) &&
         (och_load_u64(block + OCH_BLOCK_DATA) == och_block_checksum(store->salt, number, block) ||
          och_fail(task, OCH_CORRUPT, "block %lu fails its checksum", (unsigned long)number));
}
