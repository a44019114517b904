/* Stable sorting that can be cancelled. After a failure the items are in no useful state. */
#ifndef OCH_SORT_H
#define OCH_SORT_H

#include "core/base/bytes.h"
#include "core/base/memory.h"

typedef struct OchKeyed {
  uint64_t key;
  uint32_t index; /* the caller's name for the item */
} OchKeyed;

typedef OCH_ARRAY(OchKeyed) OchSortSpace;

/* Room for `count` items and as many spare ones after them, or NULL on failure. */
OCH_INLINE OchKeyed *och_sort_space(OchTask *task, OchSortSpace *space, size_t count) {
  return OCH_RESERVE(task, space, 2 * count + 1) ? space->at : NULL;
}

/* Keys that order as the doubles do, with -0.0 equal to 0.0. */
OCH_INLINE uint64_t och_double_key(double value) {
  const uint64_t sign = UINT64_C(1) << 63;
  const uint64_t bits = och_double_bits(value);
  return bits & sign ? 0 - bits : bits | sign;
}

OCH_INLINE double och_key_double(uint64_t key) {
  const uint64_t sign = UINT64_C(1) << 63;
  return och_bits_double(key & sign ? key ^ sign : 0 - key);
}

/* Radix sort by key. `spare` has room for `count` items. */
OCH_INTERNAL void och_sort_keys(OchTask *task, OchKeyed *items, OchKeyed *spare, size_t count);

/* Whether item `a` belongs strictly before item `b`. */
typedef bool (*OchPrecedes)(const void *context, uint32_t a, uint32_t b);

/* Merge sort by comparing the items that the indexes name. `spare` is as above. */
OCH_INTERNAL void och_sort_by(OchTask *task, OchKeyed *items, OchKeyed *spare, size_t count,
                              OchPrecedes precedes, const void *context);

#endif
