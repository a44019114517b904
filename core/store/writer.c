#include "core/store/writer.h"

uint32_t och_writer_flush(OchWriter *writer) {
  enum { STEPS_PER_BLOCK = 256 };
  if (writer->used > 0) {
    const OchStore *store = writer->store;
    if (och_tick(writer->task, STEPS_PER_BLOCK)) {
      och_store_u64(writer->block + OCH_BLOCK_DATA,
                    och_block_checksum(store->salt, writer->number, writer->block));
      store->write(writer->task, store->context, writer->number, writer->block);
    }
    memset(writer->block, 0, writer->used);
    writer->used = 0;
    writer->number++;
  }
  return writer->number;
}
