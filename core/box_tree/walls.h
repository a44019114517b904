/* Classing boxes and points against a convex polygon that has an area: a region, or a hull.
 *
 * A wall is one of its edges, and stands for the half-plane on the polygon's side. Within a box
 * that the polygon meets, only the walls that meet the box matter: the way from a point in the
 * polygon to a point outside it crosses such a wall. So a child inherits only those. */
#ifndef OCH_WALLS_H
#define OCH_WALLS_H

#include "core/box_tree/boxes.h"
#include "core/box_tree/leaf.h"

typedef struct OchWall {
  const OchPoint *from; /* counter-clockwise round the polygon */
  const OchPoint *to;
  OchChildren children; /* of the node last classed, those whose boxes it cuts */
} OchWall;

typedef OCH_ARRAY(OchWall) OchWalls;

/* Some items of an array of walls, or of another list of a boundary's parts: those from `first` to
 * before `end` that concern one child. */
typedef struct OchScope {
  size_t first;
  size_t end;
  OchChildren child;
} OchScope;

/* The edge of a lower or an upper chain that starts at a vertex. It concerns every child. */
OCH_INLINE OchWall och_wall_of(const OchPoint *left, OchSide side) {
  return (OchWall){left + (side == OCH_UPPER), left + (side == OCH_LOWER), UINT32_MAX};
}

/* Classes some children of a node, given walls that bound the polygon within the node's box.
 * Appends the walls that cut any of them. */
OCH_INTERNAL OchBoxSides och_walls_class(OchTask *task, OchWalls *walls, OchScope scope,
                                         const uint8_t *node, OchChildren wanted);

#endif
