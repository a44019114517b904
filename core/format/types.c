#include "core/format/types.h"

#include <string.h>

/* Makes the last shape part of the line before it, with the vertex that they share kept once. */
static bool continue_line(OchInput *in, const uint8_t *where) {
  OchGeometry *geometry = in->geometry;
  uint32_t added = geometry->shapes.at[--geometry->shapes.count].count;
  OchShape *line = &geometry->shapes.at[geometry->shapes.count - 1];
  if (line->count > 0 && added > 0) {
    OchPoint *first = geometry->points.at + geometry->points.count - added;
    if (!och_same_point(first[-1], first[0])) {
      return och_malformed(in, where, "a curve does not start where the one before it ends");
    }
    memmove(first, first + 1, --added * sizeof *first);
    geometry->points.count--;
  }
  line->count += added;
  return true;
}

bool och_adopt_member(OchInput *in, const uint8_t *where, size_t parent, size_t member) {
  OchShape *shapes = in->geometry->shapes.at;
  if (shapes[parent].kind == OCH_LINESTRING) {
    return continue_line(in, where);
  }
  if (shapes[parent].kind == OCH_POLYGON) {
    shapes[member].kind = OCH_RING;
  }
  shapes[parent].count++;
  return true;
}
