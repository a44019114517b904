/* Listing the ranks of a cover, a batch at a time. */
#ifndef OCH_BOX_LISTING_H
#define OCH_BOX_LISTING_H

#include "core/box_tree/cover.h"

/* Consecutive leaves, and which points of each. */
typedef struct OchLeafRun {
  uint32_t first;
  uint32_t end;
  uint64_t points;
} OchLeafRun;

/* The rows that are still to be listed. It keeps no pointer into a segment. All zero has none. */
typedef struct OchRemainder {
  OCH_ARRAY(OchLeafRun) runs;
  OchOrder order;     /* of the tree that the runs are in */
  uint32_t all_below; /* so many of the first ranks, which need no tree */
  OchSortSpace batch; /* ranks as keys, to be taken from the end */
  uint32_t listed;
} OchRemainder;

/* For a cover without seeds. */
OCH_INTERNAL OchRemainder och_remainder_of(const OchCover *cover, const OchView *view);

/* Takes the next live rank, or gives OCH_NO_RANK. */
OCH_INTERNAL uint32_t och_next_rank(OchView *view, OchRemainder *rest);

OCH_INTERNAL void och_remainder_free(OchRemainder *rest);

#endif
