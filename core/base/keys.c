#include "core/base/keys.h"

#include "core/base/bits.h"
#include "core/base/sort.h"

void och_keys_free(OchKeys *keys) {
  och_free(keys->bytes.at);
  och_free(keys->records.at);
  och_free(keys->slots);
  *keys = (OchKeys){0};
}

uint64_t och_key_hash(OchKey key) {
  uint64_t hash = key.size;
  size_t done = 0;
  for (; done + 8 < key.size; done += 8) {
    hash = och_mix_bits(hash + och_load_u64(key.bytes + done));
  }
  uint64_t last = 0;
  for (size_t i = key.size; i-- > done;) {
    last = last << 8 | key.bytes[i];
  }
  return och_mix_bits(och_mix_bits(hash) + last) | 1;
}

/* The slot that holds the key, or else the vacant one where it belongs. */
static size_t slot_of_key(const OchKeys *keys, OchKey key, uint64_t hash) {
  size_t slot = (size_t)(hash >> 1) & (keys->slot_count - 1);
  for (uint32_t held; (held = keys->slots[slot]) != 0; slot = (slot + 1) & (keys->slot_count - 1)) {
    if (keys->records.at[held - 1].hash == hash &&
        och_compare_keys(och_key_at(keys, held - 1), key) == 0) {
      break;
    }
  }
  return slot;
}

uint32_t och_keys_find(const OchKeys *keys, OchKey key) {
  return keys->slots ? keys->slots[slot_of_key(keys, key, och_key_hash(key))] - 1 : OCH_NO_KEY;
}

static bool grow_key_slots(OchTask *task, OchKeys *keys) {
  const size_t count = keys->slots ? 2 * keys->slot_count : 16;
  uint32_t *slots = och_alloc_zeroed(task, count, sizeof *slots);
  if (!slots) {
    return false;
  }
  och_free(keys->slots);
  keys->slots = slots;
  keys->slot_count = count;
  for (uint32_t i = 0; i < keys->records.count; i++) {
    slots[slot_of_key(keys, och_key_at(keys, i), keys->records.at[i].hash)] = i + 1;
  }
  return true;
}

uint32_t och_keys_add(OchTask *task, OchKeys *keys, OchKey key) {
  if (2 * keys->records.count >= keys->slot_count && !grow_key_slots(task, keys)) {
    return OCH_NO_KEY;
  }
  const uint64_t hash = och_key_hash(key);
  uint32_t *slot = &keys->slots[slot_of_key(keys, key, hash)];
  if (*slot == 0 && keys->bytes.count + key.size > INT32_MAX) {
    och_fail(task, OCH_TOO_BIG,
             "the distinct keys take over 2 GB; partition by a column of shorter ones");
  } else if (*slot == 0 && OCH_RESERVE(task, &keys->bytes, key.size) &&
             OCH_RESERVE(task, &keys->records, 1)) {
    memcpy(keys->bytes.at + keys->bytes.count, key.bytes, key.size);
    keys->bytes.count += key.size;
    keys->records.at[keys->records.count++] = (OchKeyRecord){hash, keys->bytes.count};
    *slot = (uint32_t)keys->records.count;
  }
  return *slot - 1;
}

static bool key_precedes(const void *keys, uint32_t a, uint32_t b) {
  return och_compare_keys(och_key_at(keys, a), och_key_at(keys, b)) < 0;
}

void och_keys_sort(OchTask *task, const OchKeys *keys, OchKeyNumbers *numbers) {
  const size_t count = numbers->count;
  size_t sorted = 1;
  while (och_ok(task) && sorted < count &&
         key_precedes(keys, numbers->at[sorted - 1], numbers->at[sorted])) {
    sorted++;
  }
  OchKeyed *items =
      och_ok(task) && sorted < count ? och_alloc(task, count, 2 * sizeof *items) : NULL;
  if (!items) {
    return;
  }
  for (size_t i = 0; i < count; i++) {
    items[i] = (OchKeyed){0, numbers->at[i]};
  }
  och_sort_by(task, items, items + count, count, key_precedes, keys);
  numbers->count = 0;
  for (size_t i = 0; i < count && och_ok(task); i++) {
    if (i == 0 || items[i].index != items[i - 1].index) {
      numbers->at[numbers->count++] = items[i].index;
    }
  }
  och_free(items);
}
