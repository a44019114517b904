/* Filling blocks with records, in order. */
#ifndef OCH_WRITER_H
#define OCH_WRITER_H

#include "core/base/bytes.h"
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

/* Fills a section with numbers of one width, from 1 to 56 bits or 64, each from the lowest free bit
 * of its block up. Flush the writer before the first and after the last. */
typedef struct OchPacker {
  OchWriter *writer;
  uint32_t width;
  uint32_t used; /* bits of the block */
  uint64_t last; /* those of them in the last byte, if it is not full */
} OchPacker;

OCH_INLINE OchPacker och_packer(OchWriter *writer, uint32_t width) {
  OCH_ASSERT(writer->used == 0 && width > 0 && (width <= 56 || width == 64));
  return (OchPacker){writer, width, 8 * OCH_BLOCK_DATA, 0};
}

/* A word at the end of the data runs into the checksum, which is written afterwards. */
OCH_INLINE void och_pack(OchPacker *packer, uint64_t number) {
  if (packer->used + packer->width > 8 * OCH_BLOCK_DATA) {
    och_writer_room(packer->writer, OCH_BLOCK_DATA);
    packer->used = 0;
    packer->last = 0;
  }
  const uint64_t word = packer->last | number << packer->used % 8;
  const uint32_t whole_bits = (packer->used % 8 + packer->width) & ~7U;
  och_store_u64(packer->writer->block + packer->used / 8, word);
  packer->last = whole_bits < 64 ? word >> whole_bits : 0;
  packer->used += packer->width;
}

#endif
