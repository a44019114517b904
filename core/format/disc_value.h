/* A disc as an SQL value: the bytes "\x02OCD", and then the centre's x and y and the radius as
 * little-endian doubles. No geometry starts so. Users may keep such values in their tables. */
#ifndef OCH_DISC_VALUE_H
#define OCH_DISC_VALUE_H

#include "core/plane/disc.h"

#include <string.h>

#define OCH_DISC_MARK "\x02OCD"

enum {
  OCH_DISC_MARK_SIZE = sizeof OCH_DISC_MARK - 1,
  OCH_DISC_VALUE_SIZE = OCH_DISC_MARK_SIZE + 24
};

/* Whether the bytes start as a disc does. */
OCH_INLINE bool och_is_disc_value(const uint8_t *bytes, size_t size) {
  return size >= OCH_DISC_MARK_SIZE && memcmp(bytes, OCH_DISC_MARK, OCH_DISC_MARK_SIZE) == 0;
}

OCH_INTERNAL bool och_disc_value_read(OchTask *task, const uint8_t *bytes, size_t size,
                                      OchDisc *disc);
OCH_INTERNAL void och_disc_value_write(OchDisc disc, uint8_t bytes[OCH_DISC_VALUE_SIZE]);

#endif
