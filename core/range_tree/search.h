/* Searches among a cell's positions. Rounded keys say where to start; exact comparisons decide. */
#ifndef OCH_SEARCH_H
#define OCH_SEARCH_H

#include "core/range_tree/cell.h"
#include "core/segment/guess.h"

/* A cell above level 0 with some positions, to be narrowed to those between the lines through
 * two points. */
typedef struct OchClip {
  OchCell *cell;
  OchPoint ends[2]; /* the low one and the high one */
  OchTies ties[2];
  uint32_t hints[2]; /* working space */
} OchClip;

/* The clip that keeps the points on both lines. */
OCH_INLINE OchClip och_clip_between(OchCell *cell, OchPoint low, OchPoint high) {
  return (OchClip){cell, {low, high}, {OCH_BEFORE_TIES, OCH_AFTER_TIES}, {0, 0}};
}

OCH_INTERNAL void och_clip_cells(OchView *view, OchClip *clips, size_t count);

/* The first position, in a cell above level 0, that is not before the one that a point would take
 * if it had the given rank. The search starts at `hint`. */
OCH_INTERNAL uint32_t och_search_tie(OchView *view, const OchCell *cell, OchPoint point,
                                     uint32_t rank, uint32_t hint);

#endif
