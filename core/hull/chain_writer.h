/* Writing the nodes of hull summaries, which chain.h reads. */
#ifndef OCH_CHAIN_WRITER_H
#define OCH_CHAIN_WRITER_H

#include "core/plane/measure.h"
#include "core/store/writer.h"

typedef struct OchChainWriter {
  OchWriter *writer;
  const OchPoint *points; /* by rank */
  uint32_t section;       /* the first block of the nodes */
} OchChainWriter;

/* A node that has been written. */
typedef struct OchSubtree {
  uint32_t node;
  uint32_t first; /* ranks */
  uint32_t last;
  OchArc arc;
} OchSubtree;

/* Writes a balanced tree of one or more vertices, which run from left to right. Up to
 * OCH_NODE_VERTICES make a single node. */
OCH_INTERNAL OchSubtree och_write_chain(const OchChainWriter *chains, const uint32_t *ranks,
                                        uint32_t count);

/* Writes the node that joins two chains, which together are convex. */
OCH_INTERNAL OchSubtree och_write_bridge(const OchChainWriter *chains, const OchSubtree *left,
                                         const OchSubtree *right);

#endif
