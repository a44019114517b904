/* Classing boxes and points against any polygons, by the even-odd rule. */
#ifndef OCH_BORDER_H
#define OCH_BORDER_H

#include "core/box_tree/walls.h"
#include "core/region/shape.h"

/* A part of one polygon's boundary: a branch of the region, or a single edge. */
typedef struct OchStrand {
  const OchBranch *branch; /* NULL for an edge */
  uint32_t edge;           /* its first vertex */
  uint32_t polygon;        /* the same for all strands of a polygon, which are consecutive */
  OchChildren children;    /* of the node last classed, those whose boxes it may meet */
  OchChildren odd;         /* their parities for this polygon; see border.c */
} OchStrand;

typedef OCH_ARRAY(OchStrand) OchStrands;

typedef struct OchBorder {
  OchView *view;
  const OchRegion *region;
  OchStrands *strands;
} OchBorder;

/* Appends the strands for the root of the tree, which concern every child. */
OCH_INTERNAL void och_border_start(const OchBorder *border);

/* Classes some children of a node with this box, and appends the strands that they need. */
OCH_INTERNAL OchBoxSides och_border_class(const OchBorder *border, OchScope scope,
                                          const uint8_t *node, const OchBox *box,
                                          OchChildren wanted);

/* Exactly those of a leaf's points that are in the region. */
OCH_INTERNAL uint64_t och_border_points(const OchBorder *border, OchScope scope,
                                        const OchLeaf *leaf);

#endif
