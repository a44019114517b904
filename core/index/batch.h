/* Rows of the source table, on their way into an index. */
#ifndef OCH_BATCH_H
#define OCH_BATCH_H

#include "core/base/bits.h"
#include "core/segment/entry.h"

/* An index keeps the rows that have no point too, apart from the others, so that it can account for
 * every row of its source. The numbers are part of the stored format. */
typedef enum OchRole { OCH_POINTS, OCH_SKIPPED, OCH_ROLES } OchRole;

/* It starts all zero but for `keys`. Each array is in order of id, and has 0.0 for -0.0. */
typedef struct OchBatch {
  OchEntries rows[OCH_ROLES];
  OchKeys *keys; /* the table that their keys are put in, or NULL if they are not wanted */
} OchBatch;

/* A row with no point is given one, so that segments can hold it. */
OCH_INLINE OchEntry och_skipped_row(int64_t id) {
  return (OchEntry){.point = {(double)id, 0}, .id = id};
}

OCH_INLINE size_t och_batch_size(const OchBatch *batch) {
  return batch->rows[OCH_POINTS].count + batch->rows[OCH_SKIPPED].count;
}

OCH_INLINE void och_batch_free(OchBatch *batch) {
  och_free(batch->rows[OCH_POINTS].at);
  och_free(batch->rows[OCH_SKIPPED].at);
}

/* The digest of any rows is the sum of theirs, modulo 2^64. It is part of the stored format. */
OCH_INLINE uint64_t och_row_digest(OchRole role, const OchEntry *row, const OchKeys *keys) {
  const uint64_t id = och_mix_bits((uint64_t)row->id + UINT64_C(0x9E3779B97F4A7C15));
  if (role == OCH_SKIPPED) {
    return id;
  }
  /* It is 0 for a row with neither time nor key. */
  const uint64_t tag =
      och_mix_bits(och_mix_bits(och_double_bits(row->tag.time_floor)) + row->tag.time_rest) +
      (keys ? keys->records.at[row->tag.key].hash : 0);
  return och_mix_bits(och_mix_bits(id + och_double_bits(row->point.x)) +
                      och_double_bits(row->point.y) + och_mix_bits(tag));
}

OCH_INLINE uint64_t och_rows_digest(OchRole role, const OchEntries *rows, const OchKeys *keys) {
  uint64_t digest = 0;
  for (size_t i = 0; i < rows->count; i++) {
    digest += och_row_digest(role, &rows->at[i], keys);
  }
  return digest;
}

#endif
