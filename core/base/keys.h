/* Keys, which name partitions, and a table that gives each a number. Here a key is only bytes: the
 * host spells its values so that equal ones have the same bytes. */
#ifndef OCH_KEYS_H
#define OCH_KEYS_H

#include "core/base/memory.h"

#include <string.h>

/* Never empty. */
typedef struct OchKey {
  const uint8_t *bytes;
  size_t size;
} OchKey;

#define OCH_NO_KEY UINT32_MAX

typedef OCH_ARRAY(uint32_t) OchKeyNumbers;

typedef struct OchKeyRecord {
  uint64_t hash;
  size_t end; /* of its bytes, which follow those of the key before */
} OchKeyRecord;

/* All zero is empty. Keys are numbered from 0 as they arrive. */
typedef struct OchKeys {
  OchBytes bytes;
  OCH_ARRAY(OchKeyRecord) records;
  uint32_t *slots;   /* a hash table of numbers, each plus 1 */
  size_t slot_count; /* 0 or a power of two */
} OchKeys;

/* Leaves the table empty. */
OCH_INTERNAL void och_keys_free(OchKeys *keys);

/* It is part of the stored format, and is never 0. */
OCH_INTERNAL uint64_t och_key_hash(OchKey key);

/* The key's number, or OCH_NO_KEY. */
OCH_INTERNAL uint32_t och_keys_find(const OchKeys *keys, OchKey key);

/* The key's number, which is new if need be. It is OCH_NO_KEY on failure. */
OCH_INTERNAL uint32_t och_keys_add(OchTask *task, OchKeys *keys, OchKey key);

/* The bytes last until a key is added. */
OCH_INLINE OchKey och_key_at(const OchKeys *keys, uint32_t number) {
  const size_t start = number > 0 ? keys->records.at[number - 1].end : 0;
  return (OchKey){keys->bytes.at + start, keys->records.at[number].end - start};
}

/* As memcmp, with a prefix first. */
OCH_INLINE int och_compare_keys(OchKey a, OchKey b) {
  const int order = memcmp(a.bytes, b.bytes, a.size < b.size ? a.size : b.size);
  return order != 0 ? order : (a.size > b.size) - (a.size < b.size);
}

/* Puts numbers in the order of their keys, and drops repeats. */
OCH_INTERNAL void och_keys_sort(OchTask *task, const OchKeys *keys, OchKeyNumbers *numbers);

#endif
