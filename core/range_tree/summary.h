/* Closing a gap with a stored hull summary. */
#ifndef OCH_SUMMARY_H
#define OCH_SUMMARY_H

#include "core/range_tree/query.h"

/* Whether a cell above level 0, which reaches the bottom of its slab, ends at a checkpoint. */
OCH_INLINE bool och_at_checkpoint(const OchView *view, const OchCell *cell, OchSide side) {
  if (side == OCH_LOWER) {
    return cell->low % OCH_CHECKPOINT == 0;
  }
  return cell->high % OCH_CHECKPOINT == 0 || cell->high == och_slab_size(view, cell);
}

/* The summary of such a cell's positions, whatever their ranks; for one that ends between two
 * checkpoints, that of the higher. It leaves `first` and `last` for the caller to set. */
OCH_INTERNAL OchChain och_summary(OchView *view, const OchCell *cell, OchSide side);

/* `chain` is a summary of the gap's positions, or of more, whose vertices of the gap's ranks are
 * all in the gap. */
OCH_INTERNAL void och_use_summary(OchRangeQuery *query, const OchGap *gap, OchChain chain);

/* Tries the summary at the checkpoint above a gap, whose guard is next to it in both rank and
 * position, and strictly lower than the stair before. This works where the points are in convex
 * position. Returns whether it did. */
OCH_INTERNAL bool och_use_summary_above(OchRangeQuery *query, const OchGap *gap);

#endif
