/* Rows of the source table, on their way into an index. */
#ifndef OCH_BATCH_H
#define OCH_BATCH_H

#include "core/base/bits.h"
#include "core/plane/point.h"

/* An index keeps the rows that have no point too, apart from the others, so that it can account for
 * every row of its source. The numbers are part of the stored format. */
typedef enum OchRole { OCH_POINTS, OCH_SKIPPED, OCH_ROLES } OchRole;

/* All zero is empty. Each array is in order of id, and has 0.0 for -0.0. */
typedef struct OchBatch {
  OchRows rows[OCH_ROLES];
} OchBatch;

/* A row with no point is given one, so that segments can hold it. */
OCH_INLINE OchRow och_skipped_row(int64_t id) {
  return (OchRow){{(double)id, 0}, id};
}

OCH_INLINE size_t och_batch_size(const OchBatch *batch) {
  return batch->rows[OCH_POINTS].count + batch->rows[OCH_SKIPPED].count;
}

OCH_INLINE void och_batch_free(OchBatch *batch) {
  och_free(batch->rows[OCH_POINTS].at);
  och_free(batch->rows[OCH_SKIPPED].at);
}

/* The digest of any rows is the sum of theirs, modulo 2^64. It is part of the stored format. */
OCH_INLINE uint64_t och_row_digest(OchRole role, OchRow row) {
  const uint64_t id = och_mix_bits((uint64_t)row.id + UINT64_C(0x9E3779B97F4A7C15));
  if (role == OCH_SKIPPED) {
    return id;
  }
  return och_mix_bits(och_mix_bits(id + och_double_bits(row.point.x)) +
                      och_double_bits(row.point.y));
}

OCH_INLINE uint64_t och_rows_digest(OchRole role, const OchRows *rows) {
  uint64_t digest = 0;
  for (size_t i = 0; i < rows->count; i++) {
    digest += och_row_digest(role, rows->at[i]);
  }
  return digest;
}

#endif
