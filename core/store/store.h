/* Where an index's blocks are kept. The host provides it. */
#ifndef OCH_STORE_H
#define OCH_STORE_H

#include "core/base/task.h"

enum {
  OCH_BLOCK_DATA = 4000,              /* so that a block fits one 4,096-byte database page */
  OCH_BLOCK_SIZE = OCH_BLOCK_DATA + 8 /* the data, then its checksum */
};

/* Blocks are numbered from 0 with no gaps, and each has OCH_BLOCK_SIZE bytes. The callbacks report
 * by failing the task: OCH_CORRUPT for a block that is missing or has another size. */
typedef struct OchStore {
  void (*read)(OchTask *task, void *context, uint64_t salt, uint32_t number, uint8_t *block);
  void (*write)(OchTask *task, void *context, uint32_t number, const uint8_t *block);
  void *context;
  uint64_t salt; /* names one file of blocks: those of any other fail their checksums */
} OchStore;

/* The checksum of a block's data, which depends on its place too. */
OCH_INTERNAL uint64_t och_block_checksum(uint64_t salt, uint32_t number, const uint8_t *block);

/* Reads a block from the store and verifies its checksum. */
OCH_INTERNAL bool och_read_block(OchTask *task, const OchStore *store, uint32_t number,
                                 uint8_t *block);

#endif
