/* The box trees in order of key, of time, or of both. A key or a window is a range of their slots.
 *
 * Their nodes overlap freely, so stored chains could not be joined by bridges. A node lists the
 * ranks of its hull's vertices instead, in the plane or on the Earth, unless they are too many. */
#ifndef OCH_ORDERED_H
#define OCH_ORDERED_H

#include "core/segment/rows.h"

/* Writes those that the segment's keys and times call for. */
OCH_INTERNAL void och_write_ordered_trees(OchBuild *build);

/* Replaces points by the vertices of their hull. Returns false if that is the whole globe. */
OCH_INTERNAL bool och_reduce_node_points(OchTask *task, const OchLayout *layout, OchPoints *points);

/* Whether a node of so many rows lists a hull of so many vertices. */
OCH_INLINE bool och_node_lists_hull(uint32_t rows, size_t vertices) {
  return vertices <= och_max(rows / OCH_FAN, OCH_BOX_LEAF);
}

#endif
