/* A cover is a region's points, among a view's slots, as parts of the box tree: children that lie
 * wholly in the region, and leaves with a bit for each point that does. Counts, listings and hulls
 * all start from it, and need the region no more. It takes no notice of tombstones. */
#ifndef OCH_COVER_H
#define OCH_COVER_H

#include "core/box_tree/border.h"

/* Some children of one node. */
typedef struct OchPatch {
  OchBox box; /* holds them all */
  OchNodeName node;
  OchChildren whole;
  OchChildren partial;   /* leaves; each has a mask, in this order */
  OchChildren undecided; /* leaves that a border crosses, and that have not been tested yet */
  OchScope scope;        /* their strands */
  uint32_t first_mask;
  uint32_t rounds; /* for the hull: how often its leaves have been sifted */
} OchPatch;

/* All zero is ready for use, and another cover reuses the memory. */
typedef struct OchCover {
  OCH_ARRAY(OchPatch) patches;
  OCH_ARRAY(uint64_t) masks;
  OchRanks seeds; /* slots of points near the boundary, which the masks then leave out */
  OchWalls walls; /* working space */
  OchStrands strands;
  const OchRegion *region; /* for undecided leaves */
} OchCover;

typedef enum OchSeeding {
  OCH_WITHOUT_SEEDS,
  OCH_SEEDS_FIRST /* and most of a border's leaves undecided, since a hull will hide many */
} OchSeeding;

OCH_INTERNAL void och_cover_region(OchCover *cover, OchView *view, const OchRegion *region,
                                   OchSeeding seeding);

/* Keeps, of the points of some undecided leaves, those that are in the region. */
OCH_INTERNAL void och_decide_leaves(OchCover *cover, OchView *view, OchScope scope,
                                    OchChildren children, OchLeaves *leaves);

OCH_INLINE void och_add_seed(OchCover *cover, const OchView *view, uint32_t slot) {
  och_prefetch_slot(view, slot);
  OCH_PUSH(view->task, &cover->seeds, slot);
}

/* The number of points in a cover without seeds. */
OCH_INTERNAL uint32_t och_cover_count(const OchCover *cover, const OchView *view);

/* Frees the arrays, and leaves the cover all zero. */
OCH_INTERNAL void och_cover_free(OchCover *cover);

/* Whether a box meets this many leaves at most, in few nodes. It gives up early on a large box. */
OCH_INTERNAL bool och_meets_few_leaves(OchView *view, const OchBox *box, uint32_t most);

#endif
