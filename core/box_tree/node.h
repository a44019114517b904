/* Reading the box tree's records. docs/box_tree.md explains the tree, and docs/format.md its bytes.
 *
 * A point's slot is its place in the tree's order. A leaf is 64 consecutive slots. A node of level
 * 0 has 16 consecutive leaves as its children, and a node of any other level 16 consecutive nodes
 * of the level below. Only the last leaf, and the last node of each level, may be short. */
#ifndef OCH_NODE_H
#define OCH_NODE_H

#include "core/segment/view.h"

/* A bit for each child of a node. */
typedef uint32_t OchChildren;

typedef struct OchNodeName {
  uint32_t level;
  uint32_t index;
} OchNodeName;

/* A node's record starts with four arrays, each with a double for every child. */
enum {
  OCH_MIN_X = 0,
  OCH_MIN_Y = 8 * OCH_FAN,
  OCH_MAX_X = 2 * OCH_MIN_Y,
  OCH_MAX_Y = 3 * OCH_MIN_Y,
  OCH_HULL_ROOTS = 4 * OCH_MIN_Y
};

OCH_INLINE OchNodeName och_root_node(const OchView *view) {
  return (OchNodeName){view->layout->box_root_level, 0};
}

/* A child's index among the leaves, or among the nodes of its level. */
OCH_INLINE uint32_t och_child_index(OchNodeName name, uint32_t child) {
  return name.index * OCH_FAN + child;
}

OCH_INLINE OchNodeName och_child_node(OchNodeName name, uint32_t child) {
  OCH_ASSERT(name.level > 0);
  return (OchNodeName){name.level - 1, och_child_index(name, child)};
}

OCH_INLINE uint32_t och_first_slot(OchNodeName name, uint32_t child) {
  return och_child_index(name, child) << och_child_bits(name.level);
}

/* The children that a node has. */
OCH_INLINE OchChildren och_all_children(const OchView *view, OchNodeName name) {
  const uint32_t last = (view->layout->count - 1) >> och_child_bits(name.level);
  return (OchChildren)och_low_bits(och_min(last - och_child_index(name, 0) + 1, OCH_FAN));
}

/* A bit for each point that a leaf has. */
OCH_INLINE uint64_t och_all_points(const OchView *view, uint32_t leaf) {
  return och_low_bits(view->layout->count - leaf * OCH_BOX_LEAF);
}

OCH_INLINE const uint8_t *och_node(OchView *view, OchNodeName name) {
  return och_record(view, view->boxes->nodes[name.level], OCH_BOX_NODE_BYTES, name.index);
}

OCH_INLINE OchBox och_child_box(const uint8_t *node, uint32_t child) {
  const uint8_t *at = node + (size_t)8 * child;
  return (OchBox){{och_load_f64(at + OCH_MIN_X), och_load_f64(at + OCH_MIN_Y)},
                  {och_load_f64(at + OCH_MAX_X), och_load_f64(at + OCH_MAX_Y)}};
}

/* The root of the summary that holds one side of the hull of a node's points. */
OCH_INLINE uint32_t och_hull_root(const uint8_t *node, OchSide side) {
  return och_load_u32(node + OCH_HULL_ROOTS + (size_t)4 * och_side_index(side));
}

/* In a tree by key or time, those two words give the hull's place in a list of ranks instead. It is
 * empty if the node has none. */
OCH_INLINE OchSlots och_listed_hull(OchView *view, OchNodeName name) {
  const uint8_t *words = och_node(view, name) + OCH_HULL_ROOTS;
  const uint32_t first = och_load_u32(words);
  const uint64_t end = (uint64_t)first + och_load_u32(words + 4);
  const uint64_t room = (uint64_t)(view->boxes->leaves - view->boxes->hulls) * (OCH_BLOCK_DATA / 4);
  if (end > room || end - first > view->layout->count || end > UINT32_MAX) {
    och_view_damaged(view);
    return (OchSlots){0, 0};
  }
  return (OchSlots){first, (uint32_t)end};
}

OCH_INLINE uint32_t och_listed_rank(OchView *view, uint32_t place) {
  return och_min(och_load_u32(och_record(view, view->boxes->hulls, 4, place)),
                 view->layout->count - 1);
}

OCH_INLINE const uint8_t *och_leaf_cells(OchView *view, uint32_t leaf) {
  return och_record(view, view->boxes->leaves, OCH_BOX_LEAF_BYTES, leaf);
}

OCH_INLINE uint32_t och_slot_rank(OchView *view, uint32_t slot) {
  return och_stored_rank(view, view->boxes->ranks, slot);
}

OCH_INLINE void och_prefetch_slot(const OchView *view, uint32_t slot) {
  och_prefetch_packed(view, view->boxes->ranks, view->layout->rank_bits, slot);
}

/* Starts to fetch the records of some children. */
OCH_INLINE void och_prefetch_children(const OchView *view, OchNodeName name, OchChildren children) {
  const OchBoxSections *sections = view->boxes;
  for (; children; children &= children - 1) {
    const uint32_t index = och_child_index(name, och_lowest_bit(children));
    if (name.level == 0) {
      och_prefetch_record(view, sections->leaves, OCH_BOX_LEAF_BYTES, index);
    } else {
      och_prefetch_record(view, sections->nodes[name.level - 1], OCH_BOX_NODE_BYTES, index);
    }
  }
}

#endif
