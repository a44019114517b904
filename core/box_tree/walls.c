#include "core/box_tree/walls.h"

/* A wall cuts a box if its line does and its own box meets it. If lines cut a box and no wall does,
 * the box is neither inside the polygon nor across its boundary, so it is outside. */
OchBoxSides och_walls_class(OchTask *task, OchWalls *walls, OchScope scope, const uint8_t *node,
                            OchChildren wanted) {
  OchChildren possible = wanted;
  OchChildren inside = wanted;
  OchChildren cut = 0;
  if (!OCH_RESERVE(task, walls, scope.end - scope.first)) {
    return (OchBoxSides){0, wanted};
  }
  for (const OchWall *wall = walls->at + scope.first; wall < walls->at + scope.end; wall++) {
    if (wall->children & scope.child) {
      const OchBoxSides sides = och_boxes_by_line(node, possible, *wall->from, *wall->to);
      const OchBox reach = och_box_of(*wall->from, *wall->to);
      possible &= ~sides.outside;
      inside &= sides.inside;
      const OchChildren children = possible & ~sides.inside & och_boxes_meeting(node, &reach);
      walls->at[walls->count] = (OchWall){wall->from, wall->to, children};
      walls->count += children != 0;
      cut |= children;
    }
  }
  return (OchBoxSides){inside, wanted & ~(inside | (cut & possible))};
}
