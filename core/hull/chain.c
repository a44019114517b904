#include "core/hull/chain.h"

#include <string.h>

enum { NODE_DEPTH_MAX = 96 }; /* no summary is deeper, so a longer path is a loop */

typedef struct Node {
  OchMeasure measure;
  uint32_t count;       /* of a leaf's vertices; 0 for an inner node */
  const uint8_t *ranks; /* a leaf's */
  uint32_t child[2];
  OchLink bridge;
} Node;

OCH_INLINE bool read_node(OchView *view, const OchChain *chain, unsigned depth, Node *node) {
  const uint32_t block = chain->node / (OCH_BLOCK_DATA / 4);
  const uint32_t offset = chain->node % (OCH_BLOCK_DATA / 4) * 4;
  if (depth > NODE_DEPTH_MAX || block >= view->layout->block_count - chain->section) {
    och_view_damaged(view);
    return false;
  }
  const uint8_t *at = och_block(view, chain->section + block) + offset;
  *node = (Node){.count = och_load_u32(at)};
  if (node->count > OCH_NODE_VERTICES ||
      offset + OCH_NODE_HEAD + (node->count ? 4 * node->count : OCH_NODE_BRIDGE) > OCH_BLOCK_DATA) {
    och_view_damaged(view);
    return false;
  }
  node->measure = (OchMeasure){och_load_f64(at + 4), och_load_f64(at + 12)};
  at += OCH_NODE_HEAD;
  node->ranks = at;
  if (node->count == 0) {
    node->child[OCH_LEFT] = och_load_u32(at);
    node->child[OCH_RIGHT] = och_load_u32(at + 4);
    node->bridge = (OchLink){och_load_u32(at + 8), och_load_u32(at + 12)};
  }
  view->cells++;
  return och_tick(view->task, 1);
}

static uint32_t leaf_rank(const Node *node, uint32_t index) {
  return och_load_u32(node->ranks + (size_t)4 * index);
}

/* How many of a leaf's vertices come before a rank. */
static uint32_t vertices_before(const Node *node, uint32_t rank) {
  uint32_t index = 0;
  for (uint32_t count = node->count; count > 1; count -= count / 2) {
    index += leaf_rank(node, index + count / 2) < rank ? count / 2 : 0;
  }
  return index + (leaf_rank(node, index) < rank);
}

OchLink och_chain_link(OchView *view, const OchChain *chain, uint32_t rank) {
  OchChain at = *chain;
  Node node = {0};
  for (unsigned depth = 0; read_node(view, &at, depth, &node); depth++) {
    OchLink link;
    if (node.count > 0) {
      const uint32_t index = vertices_before(&node, rank);
      link = (OchLink){index > 0 ? leaf_rank(&node, index - 1) : OCH_NO_RANK,
                       index < node.count ? leaf_rank(&node, index) : OCH_NO_RANK};
    } else if (rank <= node.bridge.left || rank > node.bridge.right) {
      at.node = node.child[rank > node.bridge.right];
      continue;
    } else {
      link = node.bridge;
    }
    if ((link.left < rank || link.left == OCH_NO_RANK) && link.right >= rank &&
        (link.right < view->layout->count || link.right == OCH_NO_RANK)) {
      return link;
    }
    och_view_damaged(view);
  }
  return (OchLink){OCH_NO_RANK, OCH_NO_RANK};
}

uint32_t och_short_chain(OchView *view, const OchChain *chain, uint32_t ranks[OCH_NODE_VERTICES]) {
  Node node;
  if (!read_node(view, chain, 0, &node)) {
    return 0;
  }
  for (uint32_t i = 0; i < node.count; i++) {
    ranks[i] = och_min(leaf_rank(&node, i), view->layout->count - 1);
  }
  return node.count;
}

bool och_chain_span(OchView *view, OchChain *chain) {
  chain->first = och_chain_link(view, chain, 0).right;
  chain->last = och_chain_link(view, chain, view->layout->count).left;
  if (chain->first > chain->last || chain->last == OCH_NO_RANK) {
    och_view_damaged(view);
  }
  return och_ok(view->task);
}

/* Each step passes a tombstone and a vertex, so the fewer of the two bound the steps. */
uint32_t och_last_live_vertex(OchView *view, const OchChain *chain, uint32_t end) {
  uint32_t last = OCH_NO_RANK;
  for (uint32_t from = chain->first; from < end && och_ok(view->task);) {
    const uint32_t tombstone = och_bitset_next(view->tombstones, from, end - 1);
    const OchLink link = och_chain_link(view, chain, och_min(tombstone, end));
    if (tombstone == OCH_NO_RANK || link.right == tombstone || link.right >= end) {
      last = link.left;
      break;
    }
    from = link.right; /* that tombstone is under an edge, as are any others before this vertex */
  }
  if (last < chain->first || last >= end) {
    och_view_damaged(view);
    return chain->first;
  }
  return last;
}

/* Moves down to a leaf, or to the node whose bridge is one of the chain's edges. */
OCH_INLINE bool descend_chain(OchView *view, OchChain *chain, unsigned *depth, Node *node) {
  while (read_node(view, chain, ++*depth, node)) {
    if (node->count > 0 ||
        (node->bridge.left >= chain->first && node->bridge.right <= chain->last)) {
      if (node->count == 0 && node->bridge.left >= node->bridge.right) {
        och_view_damaged(view);
      }
      return och_ok(view->task);
    }
    chain->node = node->child[node->bridge.left < chain->first];
  }
  return false;
}

OchLink och_chain_middle(OchView *view, OchChain *chain) {
  Node node;
  unsigned depth = 0;
  if (descend_chain(view, chain, &depth, &node)) {
    if (node.count == 0) {
      return node.bridge;
    }
    const uint32_t index =
        (vertices_before(&node, chain->first) + vertices_before(&node, chain->last) + 1) / 2;
    if (index > 0 && index < node.count) {
      const OchLink link = {leaf_rank(&node, index - 1), leaf_rank(&node, index)};
      if (chain->first <= link.left && link.left < link.right && link.right <= chain->last) {
        return link;
      }
    }
    och_view_damaged(view);
  }
  return (OchLink){chain->first, chain->last};
}

static void locate_in_leaf(OchView *view, const OchChain *chain, const Node *node,
                           const OchPoint *points, size_t count, OchStretch *stretches) {
  enum { PREFETCH_STEP = 3 }; /* four points share a line of the processor's cache */
  /* Reading a point may push the node out of memory. */
  uint8_t copy[4 * OCH_NODE_VERTICES];
  const Node leaf = {.count = node->count,
                     .ranks = memcpy(copy, node->ranks, (size_t)4 * node->count)};
  const uint32_t first = vertices_before(&leaf, chain->first);
  const uint32_t last = vertices_before(&leaf, chain->last);
  if (first >= last || last >= leaf.count) {
    och_view_damaged(view);
    return;
  }
  for (uint32_t i = first + PREFETCH_STEP; i < last; i += PREFETCH_STEP) {
    och_prefetch_point(view, och_min(leaf_rank(&leaf, i), chain->last));
  }
  for (size_t i = 0; i < count; i++) {
    uint32_t low = first;
    for (uint32_t edges = last - first; edges > 1; edges -= edges / 2) {
      const uint32_t rank = och_min(leaf_rank(&leaf, low + edges / 2), chain->last);
      low += och_left_of(points[i], och_point_at(view, rank)) ? 0 : edges / 2;
    }
    stretches[i] = (OchStretch){low > first ? leaf_rank(&leaf, low - 1) : OCH_NO_RANK,
                                {leaf_rank(&leaf, low), leaf_rank(&leaf, low + 1)},
                                low + 1 < last ? leaf_rank(&leaf, low + 2) : OCH_NO_RANK};
  }
}

static void prefetch_node(const OchView *view, uint32_t section, uint32_t node) {
  if (node / (OCH_BLOCK_DATA / 4) < view->layout->block_count - section) {
    och_prefetch_record(view, section, 4, node);
  }
}

/* It leaves out the neighbours that are in another leaf. */
static void locate_points(OchView *view, OchChain chain, unsigned depth, const OchPoint *points,
                          size_t count, OchStretch *stretches) {
  Node node;
  if (count == 0 || !descend_chain(view, &chain, &depth, &node)) {
    return;
  }
  if (node.count > 0) {
    locate_in_leaf(view, &chain, &node, points, count, stretches);
    return;
  }
  const OchLink bridge = node.bridge;
  prefetch_node(view, chain.section, node.child[OCH_LEFT]);
  prefetch_node(view, chain.section, node.child[OCH_RIGHT]);
  const size_t left = och_points_left_of(points, count, och_point_at(view, bridge.left));
  size_t right = left;
  while (right < count && och_left_of(points[right], och_point_at(view, bridge.right))) {
    stretches[right++] = (OchStretch){OCH_NO_RANK, bridge, OCH_NO_RANK};
  }
  locate_points(view, (OchChain){chain.section, node.child[OCH_LEFT], chain.first, bridge.left},
                depth, points, left, stretches);
  locate_points(view, (OchChain){chain.section, node.child[OCH_RIGHT], bridge.right, chain.last},
                depth, points + right, count - right, stretches + right);
}

void och_chain_locate(OchView *view, const OchChain *chain, const OchPoint *points, size_t count,
                      OchStretch *stretches) {
  locate_points(view, *chain, 0, points, count, stretches);
  for (OchStretch *at = stretches; at < stretches + count && och_ok(view->task); at++) {
    if (at->edge.left < chain->first || at->edge.left >= at->edge.right ||
        at->edge.right > chain->last) {
      och_view_damaged(view);
      return;
    }
    if (at->before == OCH_NO_RANK && at->edge.left > chain->first) {
      at->before = och_chain_link(view, chain, at->edge.left).left;
    }
    if (at->after == OCH_NO_RANK && at->edge.right < chain->last) {
      at->after = och_chain_link(view, chain, at->edge.right + 1).right;
    }
    at->before =
        at->before >= chain->first && at->before < at->edge.left ? at->before : OCH_NO_RANK;
    at->after = at->after <= chain->last ? at->after : OCH_NO_RANK;
  }
}

typedef enum WalkPurpose { WALK_TO_MEASURE, WALK_TO_LIST } WalkPurpose;

typedef struct Walk {
  OchView *view;
  WalkPurpose purpose;
  OchArc *arc;         /* to measure */
  OchPoints *vertices; /* to list */
} Walk;

static void walk_leaf(const Walk *walk, const OchChain *chain, const Node *node) {
  uint32_t ranks[OCH_NODE_VERTICES];
  uint32_t count = 0;
  for (uint32_t i = 0; i < node->count; i++) {
    ranks[count] = leaf_rank(node, i);
    count += ranks[count] >= chain->first && ranks[count] <= chain->last;
  }
  for (uint32_t i = 0; i < count; i++) {
    const OchPoint point = och_point_at(walk->view, ranks[i]);
    if (walk->purpose == WALK_TO_MEASURE) {
      och_arc_extend(walk->arc, point);
    } else {
      OCH_PUSH(walk->view->task, walk->vertices, point);
    }
  }
  och_tick(walk->view->task, count);
}

/* The ends of a chain that are known to be ends of its node too. */
typedef enum Flush { FLUSH_NEITHER, FLUSH_LEFT, FLUSH_RIGHT, FLUSH_BOTH } Flush;

static void walk_chain(const Walk *walk, OchChain chain, Flush flush, unsigned depth) {
  OchView *view = walk->view;
  Node node;
  if (!descend_chain(view, &chain, &depth, &node)) {
    return;
  }
  if (walk->purpose == WALK_TO_MEASURE && flush == FLUSH_BOTH) {
    const OchArc arc = {och_point_at(view, chain.first), och_point_at(view, chain.last),
                        node.measure};
    och_arc_join(walk->arc, &arc);
  } else if (node.count > 0) {
    walk_leaf(walk, &chain, &node);
  } else {
    walk_chain(walk, (OchChain){chain.section, node.child[OCH_LEFT], chain.first, node.bridge.left},
               (Flush)(flush | FLUSH_RIGHT), depth);
    walk_chain(walk,
               (OchChain){chain.section, node.child[OCH_RIGHT], node.bridge.right, chain.last},
               (Flush)(flush | FLUSH_LEFT), depth);
  }
}

void och_chain_measure(OchView *view, const OchChain *chain, OchArc *arc) {
  const Walk walk = {view, WALK_TO_MEASURE, arc, NULL};
  walk_chain(&walk, *chain, FLUSH_NEITHER, 0);
}

void och_chain_list(OchView *view, const OchChain *chain, OchPoints *vertices) {
  const Walk walk = {view, WALK_TO_LIST, NULL, vertices};
  walk_chain(&walk, *chain, FLUSH_NEITHER, 0);
}
