/* Using the hulls that nodes store, and bringing the chains of several nodes into order. */
#ifndef OCH_NODE_HULL_H
#define OCH_NODE_HULL_H

#include "core/box_tree/node.h"
#include "core/hull/outline.h"
#include "core/segment/tags.h"

typedef struct OchNodeChain {
  OchChain chain;
  OchSide side;
  uint32_t slot; /* its node's first */
} OchNodeChain;

/* What may hold vertices of a hull. All zero is empty. */
typedef struct OchFinds {
  OchRanks ranks; /* of live points */
  OCH_ARRAY(OchNodeChain) chains;
} OchFinds;

OCH_INLINE void och_finds_clear(OchFinds *finds) {
  finds->ranks.count = 0;
  finds->chains.count = 0;
}

OCH_INTERNAL void och_finds_free(OchFinds *finds);

/* Whether a hull is to take a row of its cover. */
OCH_INLINE bool och_is_taken(OchView *view, uint32_t rank) {
  return och_is_live(view, rank) &&
         (!view->window || och_window_holds(view->window, och_time_at(view, rank)));
}

/* Adds the hull of a node's live points. It returns false if none is stored for the view's rows, or
 * if tombstones have left it with holes that only the node's children can fill. */
OCH_INTERNAL bool och_take_node_hull(OchView *view, OchNodeName name, OchFinds *finds);

/* Gives the outline the chains, cut so that no two of a side share a rank. */
OCH_INTERNAL void och_offer_chains(const OchFinds *finds, OchOutline *outline);

#endif
