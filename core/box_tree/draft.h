/* A box tree whose order, boxes and hulls are known, and the writing of its other sections. */
#ifndef OCH_DRAFT_H
#define OCH_DRAFT_H

#include "core/segment/rows.h"

typedef struct OchDraft {
  OchBox *boxes[OCH_BOX_LEVELS_MAX];   /* of the children of each level's nodes */
  uint32_t *hulls[OCH_BOX_LEVELS_MAX]; /* the two words that each node has for its hull */
} OchDraft;

/* How many children the nodes of a level have in all. */
OCH_INLINE uint32_t och_children_at(uint32_t count, uint32_t level) {
  return och_divide_up(count, UINT32_C(1) << och_child_bits(level));
}

/* Makes room for the draft, and starts the tree's section of hulls. */
OCH_INTERNAL OchDraft och_draft_start(OchBuild *build, OchOrder order);

/* Ends that section, writes the rest unless the task has failed, and frees the draft. `ranks` is by
 * slot. */
OCH_INTERNAL void och_draft_finish(OchBuild *build, OchOrder order, OchDraft *draft,
                                   const uint32_t *ranks);

#endif
