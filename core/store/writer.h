/* Filling blocks with records, in order. */
#ifndef OCH_WRITER_H
#define OCH_WRITER_H

#include "core/store/store.h"

typedef struct OchWriter {
  OchTask *task;
  const OchStore *store;
  uint32_t number; /* of the block being filled */
  uint32_t used;
  uint8_t block[OCH_BLOCK_SIZE];
} OchWriter;

/* Writes out the block, if it has any record, and returns the number of the next. */
OCH_INTERNAL uint32_t och_writer_flush(OchWriter *writer);

/* Zeroed room for a record within one block, valid until the next call. */
OCH_INLINE uint8_t *och_writer_room(OchWriter *writer, uint32_t size) {
  if (writer->used + size > OCH_BLOCK_DATA) {
    och_writer_flush(writer);
  }
  writer->used += size;
  return writer->block + writer->used - size;
}

#endif
