#include "core/hull/chain_writer.h"

#include "core/segment/layout.h"

/* Starts a node, and returns the place after its head. */
static uint8_t *write_node(const OchChainWriter *chains, OchSubtree *tree, uint32_t vertices) {
  OchWriter *writer = chains->writer;
  uint8_t *at =
      och_writer_room(writer, OCH_NODE_HEAD + (vertices ? 4 * vertices : OCH_NODE_BRIDGE));
  tree->node = (writer->number - chains->section) * (OCH_BLOCK_DATA / 4) +
               (uint32_t)(at - writer->block) / 4;
  och_store_u32(at, vertices);
  och_store_f64(at + 4, tree->arc.measure.length);
  och_store_f64(at + 12, tree->arc.measure.area);
  return at + OCH_NODE_HEAD;
}

OchSubtree och_write_chain(const OchChainWriter *chains, const uint32_t *ranks, uint32_t count) {
  OCH_ASSERT(count > 0);
  if (count > OCH_NODE_VERTICES) {
    const OchSubtree left = och_write_chain(chains, ranks, count / 2);
    const OchSubtree right = och_write_chain(chains, ranks + count / 2, count - count / 2);
    return och_write_bridge(chains, &left, &right);
  }
  OchSubtree tree = {0, ranks[0], ranks[count - 1], och_arc_at(chains->points[ranks[0]])};
  for (size_t i = 1; i < count; i++) {
    och_arc_extend(&tree.arc, chains->points[ranks[i]]);
  }
  uint8_t *at = write_node(chains, &tree, count);
  for (size_t i = 0; i < count; i++) {
    och_store_u32(at + 4 * i, ranks[i]);
  }
  return tree;
}

OchSubtree och_write_bridge(const OchChainWriter *chains, const OchSubtree *left,
                            const OchSubtree *right) {
  OchSubtree tree = {0, left->first, right->last, left->arc};
  och_arc_join(&tree.arc, &right->arc);
  uint8_t *at = write_node(chains, &tree, 0);
  och_store_u32(at, left->node);
  och_store_u32(at + 4, right->node);
  och_store_u32(at + 8, left->last);
  och_store_u32(at + 12, right->first);
  return tree;
}
