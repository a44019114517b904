/* Reading hull summaries. A summary is one side of a hull, as a binary tree: an inner node is a
 * bridge between two chains, and every node knows its chain's length and area. */
#ifndef OCH_CHAIN_H
#define OCH_CHAIN_H

#include "core/plane/measure.h"
#include "core/segment/view.h"

/* The vertices under a node from one rank to another. */
typedef struct OchChain {
  uint32_t section;
  uint32_t node;
  uint32_t first;
  uint32_t last;
} OchChain;

typedef OCH_ARRAY(OchChain) OchChains;

/* Consecutive vertices. Past an end of the summary, one of them is OCH_NO_RANK. */
typedef struct OchLink {
  uint32_t left;
  uint32_t right;
} OchLink;

/* The last vertex before a rank, and the first from it on. */
OCH_INTERNAL OchLink och_chain_link(OchView *view, const OchChain *chain, uint32_t rank);

/* Gives the vertices of a summary that is a single node, or none if it has more. */
OCH_INTERNAL uint32_t och_short_chain(OchView *view, const OchChain *chain,
                                      uint32_t ranks[OCH_NODE_VERTICES]);

/* Sets `first` and `last` to the ends of the whole summary. */
OCH_INTERNAL bool och_chain_span(OchView *view, OchChain *chain);

/* From `first`, which is a live vertex, the last one before a rank and before any vertex that has a
 * tombstone. */
OCH_INTERNAL uint32_t och_last_live_vertex(OchView *view, const OchChain *chain, uint32_t end);

/* For the rest, `first` and `last` must be vertices. */

/* An edge that splits a chain of two or more vertices, such that a search that goes on in either
 * part takes O(log n) steps in all. It moves `node` down toward that edge. */
OCH_INTERNAL OchLink och_chain_middle(OchView *view, OchChain *chain);

/* An edge of a chain with the vertices next to it, which are OCH_NO_RANK past the chain's ends. */
typedef struct OchStretch {
  uint32_t before;
  OchLink edge;
  uint32_t after;
} OchStretch;

/* Finds the edge that spans each of some points, in one descent for them all. They run from left
 * to right, from the chain's first vertex to before its last. */
OCH_INTERNAL void och_chain_locate(OchView *view, const OchChain *chain, const OchPoint *points,
                                   size_t count, OchStretch *stretches);

/* Continues an arc, which ends at or before the chain's first vertex, along the chain. */
OCH_INTERNAL void och_chain_measure(OchView *view, const OchChain *chain, OchArc *arc);

/* Appends the vertices from left to right. */
OCH_INTERNAL void och_chain_list(OchView *view, const OchChain *chain, OchPoints *vertices);

#endif
