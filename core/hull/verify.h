/* Checking stored chains against the vertices that they should have. A chain must list rows at just
 * those locations, and each of its nodes must have the right bridge, length and area. A fault fails
 * the task with OCH_CORRUPT. */
#ifndef OCH_HULL_VERIFY_H
#define OCH_HULL_VERIFY_H

#include "core/segment/view.h"

/* Checks the chain under a node against one side of a hull, given from left to right, in time
 * linear in `count`. */
OCH_INTERNAL bool och_chain_verify(OchView *view, uint32_t section, uint32_t root,
                                   const OchPoint *vertices, size_t count);

/* A series of chains that share nodes, such as the summaries of a slab. Each is the hull of more
 * points than the one before, and the new points are higher than all the old. So a stretch of one
 * flank never changes while both its ends are vertices, and a node there is checked only once.
 *
 * All zero is a series that has not started. */
typedef struct OchChainSeries {
  /* The vertices of the next chain, which the caller keeps up. Each flank runs from an end of the
   * hull toward its top, and the left one has the top. */
  OchPoints flanks[2];
  uint32_t section;
  OchBytes heights; /* for each name of a node: its height once it is checked, and 0 until then */
  OchRanks checked; /* the names that have a height */
} OchChainSeries;

/* Starts again with no vertices, for chains in a section of so many blocks. */
OCH_INTERNAL bool och_series_start(OchTask *task, OchChainSeries *series, uint32_t section,
                                   uint32_t blocks);

/* Checks the chain under a node against the flanks. */
OCH_INTERNAL bool och_series_verify(OchView *view, OchChainSeries *series, uint32_t root);

OCH_INTERNAL void och_series_free(OchChainSeries *series);

#endif
