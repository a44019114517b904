/* Reading a geometry in any supported encoding. */
#ifndef OCH_READ_H
#define OCH_READ_H

#include "core/format/geometry.h"

/* Detects the encoding, binary or text, and replaces the contents of `geometry`. The bytes need
 * no terminator. Malformed input fails the task with the format and the offset. */
OCH_INTERNAL bool och_geometry_read(OchTask *task, const uint8_t *bytes, size_t size,
                                    OchGeometry *geometry);

/* Withdraws a failure that only says the input is wrong or too big, for a caller that has another
 * way to go on. Returns whether the task is now sound. */
OCH_INLINE bool och_forgive_input(OchTask *task) {
  if (task->status == OCH_INVALID || task->status == OCH_TOO_BIG) {
    task->status = OCH_OK;
  }
  return och_ok(task);
}

#endif
