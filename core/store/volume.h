/* Everything that an index stores: a set of files, each a run of blocks that is written once. A
 * file's name is a random number, which is also the salt of its checksums. The host provides it. */
#ifndef OCH_VOLUME_H
#define OCH_VOLUME_H

#include "core/base/memory.h"
#include "core/store/store.h"

/* The blocks of a file from `first` to before `end`. */
typedef struct OchExtent {
  uint64_t name;
  uint32_t first;
  uint32_t end;
} OchExtent;

typedef OCH_ARRAY(OchExtent) OchExtents;

typedef struct OchVolume {
  void (*read)(OchTask *task, void *context, uint64_t name, uint32_t number, uint8_t *block);

  /* Starts a file, whose name is the store's salt and is not 0. It ends when the next starts. */
  OchStore (*create)(OchTask *task, void *context);

  /* Deletes every block that is in none of the extents. */
  void (*keep)(OchTask *task, void *context, const OchExtents *extents);

  void *context;
} OchVolume;

OCH_INLINE OchStore och_volume_file(const OchVolume *volume, uint64_t name) {
  return (OchStore){.read = volume->read, .context = volume->context, .salt = name};
}

#endif
