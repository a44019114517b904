#include "core/base/ids.h"

#include <stdlib.h>

static int compare_ids(const void *a, const void *b) {
  const int64_t first = *(const int64_t *)a;
  const int64_t second = *(const int64_t *)b;
  return (first > second) - (first < second);
}

void och_ids_sort(OchIds *ids) {
  if (ids->count == 0) {
    return;
  }
  qsort(ids->at, ids->count, sizeof *ids->at, compare_ids);
  size_t kept = 1;
  for (size_t i = 1; i < ids->count; i++) {
    if (ids->at[i] != ids->at[kept - 1]) {
      ids->at[kept++] = ids->at[i];
    }
  }
  ids->count = kept;
}

bool och_ids_hold(const OchIds *ids, int64_t id) {
  return ids->count > 0 && bsearch(&id, ids->at, ids->count, sizeof *ids->at, compare_ids);
}

void och_ids_change(OchTask *task, OchIds *ids, const OchIds *out, const OchIds *in) {
  if (!OCH_RESERVE(task, ids, in->count)) {
    return;
  }
  if (out->count > 0) {
    size_t kept = 0;
    for (size_t i = 0; i < ids->count; i++) {
      if (!och_ids_hold(out, ids->at[i])) {
        ids->at[kept++] = ids->at[i];
      }
    }
    ids->count = kept;
  }
  /* Merging from the top moves nothing when the new ids are the largest. */
  size_t old = ids->count;
  ids->count += in->count;
  for (size_t left = in->count; left > 0;) {
    const size_t to = old + left - 1;
    ids->at[to] = old > 0 && ids->at[old - 1] > in->at[left - 1] ? ids->at[--old] : in->at[--left];
  }
}
