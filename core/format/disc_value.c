#include "core/format/disc_value.h"

#include "core/base/bytes.h"

#include <math.h>

enum { DISC_X = OCH_DISC_MARK_SIZE, DISC_Y = DISC_X + 8, DISC_RADIUS = DISC_Y + 8 };

bool och_disc_value_read(OchTask *task, const uint8_t *bytes, size_t size, OchDisc *disc) {
  if (size == OCH_DISC_VALUE_SIZE) {
    *disc = (OchDisc){{och_load_f64(bytes + DISC_X), och_load_f64(bytes + DISC_Y)},
                      och_load_f64(bytes + DISC_RADIUS)};
    if (isfinite(disc->centre.x) && isfinite(disc->centre.y) && isfinite(disc->radius) &&
        disc->radius >= 0) {
      return true;
    }
  }
  return och_fail_with_remedy(task, OCH_INVALID, "make it again with ochull_disc()",
                              "the disc's value has been altered");
}

void och_disc_value_write(OchDisc disc, uint8_t bytes[OCH_DISC_VALUE_SIZE]) {
  memcpy(bytes, OCH_DISC_MARK, OCH_DISC_MARK_SIZE);
  och_store_f64(bytes + DISC_X, disc.centre.x);
  och_store_f64(bytes + DISC_Y, disc.centre.y);
  och_store_f64(bytes + DISC_RADIUS, disc.radius);
}
