/* Exact tests of all the child boxes of a node at once. Boxes are closed. */
#ifndef OCH_BOXES_H
#define OCH_BOXES_H

#include "core/box_tree/node.h"
#include "core/plane/disc.h"

/* The boxes that lie wholly in a closed shape, and those that have no point in it. */
typedef struct OchBoxSides {
  OchChildren inside;
  OchChildren outside;
} OchBoxSides;

/* For the half-plane on and to the left of the line from one point to another. Here and below, only
 * the bits that are `wanted` are set. */
OCH_INTERNAL OchBoxSides och_boxes_by_line(const uint8_t *node, OchChildren wanted, OchPoint from,
                                           OchPoint to);

OCH_INTERNAL OchBoxSides och_boxes_by_disc(const uint8_t *node, OchChildren wanted,
                                           const OchDisc *disc);

/* The results of these three have arbitrary bits for children that the node lacks. */
OCH_INTERNAL OchChildren och_boxes_meeting(const uint8_t *node, const OchBox *box);

/* The boxes whose least x is at least this, and those whose greatest y is less than this. */
OCH_INTERNAL OchChildren och_boxes_from(const uint8_t *node, double x);
OCH_INTERNAL OchChildren och_boxes_under(const uint8_t *node, double y);

#endif
