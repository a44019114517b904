#include "core/base/ids.h"

#include "core/base/sort.h"

static bool ids_are_in_order(const OchIds *ids) {
  size_t sorted = 1;
  while (sorted < ids->count && ids->at[sorted - 1] <= ids->at[sorted]) {
    sorted++;
  }
  return sorted >= ids->count;
}

static void order_ids(OchTask *task, OchIds *ids) {
  const uint64_t sign = UINT64_C(1) << 63;
  OchKeyed *items = och_alloc(task, ids->count, 2 * sizeof *items);
  if (!items) {
    return;
  }
  for (size_t i = 0; i < ids->count; i++) {
    items[i] = (OchKeyed){(uint64_t)ids->at[i] ^ sign, 0};
  }
  och_sort_keys(task, items, items + ids->count, ids->count);
  for (size_t i = 0; i < ids->count && och_ok(task); i++) {
    ids->at[i] = (int64_t)(items[i].key ^ sign);
  }
  och_free(items);
}

bool och_ids_sort(OchTask *task, OchIds *ids) {
  if (!ids_are_in_order(ids)) {
    order_ids(task, ids);
  }
  if (ids->count > 0 && och_ok(task)) {
    size_t kept = 1;
    for (size_t i = 1; i < ids->count; i++) {
      if (ids->at[i] != ids->at[kept - 1]) {
        ids->at[kept++] = ids->at[i];
      }
    }
    ids->count = kept;
  }
  return och_ok(task);
}

bool och_ids_hold(const OchIds *ids, int64_t id) {
  if (ids->count == 0 || id > ids->at[ids->count - 1]) {
    return false;
  }
  const int64_t *low = ids->at;
  for (size_t count = ids->count; count > 1; count -= count / 2) {
    low = low[count / 2] <= id ? low + count / 2 : low;
  }
  return *low == id;
}

void och_ids_add(OchTask *task, OchIds *ids, const OchIds *in) {
  if (!OCH_RESERVE(task, ids, in->count)) {
    return;
  }
  /* Merging from the top moves nothing when the new ids are the largest. */
  size_t old = ids->count;
  ids->count += in->count;
  for (size_t left = in->count; left > 0;) {
    const size_t to = old + left - 1;
    ids->at[to] = old > 0 && ids->at[old - 1] > in->at[left - 1] ? ids->at[--old] : in->at[--left];
  }
}
