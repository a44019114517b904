/* A cheap way to add many points to stored chains, for when the hulls of segments interleave.
 *
 *                  p
 *               .     .
 *             a---------b
 *           /             \
 *      before             after
 *
 * A point p that lies over the edge from a to b, and hides neither end, is a detour. The chain
 * stays whole, and its measures grow by the triangle. Cutting the chain there would take a search
 * for each tangent, and a walk along both cut ends to measure them.
 *
 * A detour holds only while all four vertices are on the hull, and no other is on a next edge. */
#ifndef OCH_DETOUR_H
#define OCH_DETOUR_H

#include "core/hull/tangent.h"

typedef struct OchDetour {
  OchPoint point;
  uint32_t before; /* ranks */
  uint32_t after;
  OchMeasure gain;
} OchDetour;

typedef OCH_ARRAY(OchDetour) OchDetours;
typedef OCH_ARRAY(OchStretch) OchStretches;

/* Takes out of `points`, which run from left to right, those under the chain and those that make
 * detours from it, which it appends. `scratch` is working space. */
OCH_INTERNAL void och_find_detours(OchView *view, OchSide side, const OchChain *chain,
                                   OchPoints *points, OchDetours *detours, OchStretches *scratch);

/* Puts back among the points those of the detours that do not hold for the pieces, or all of them
 * if there are no pieces. Returns whether there were any. */
OCH_INTERNAL bool och_undo_detours(OchTask *task, const OchPiece *pieces, size_t count,
                                   OchDetours *detours, OchPoints *points);

/* Merges the detours' points into the vertices from `start` on, which run from left to right. */
OCH_INTERNAL void och_list_detours(OchTask *task, const OchDetour *detours, size_t count,
                                   OchPoints *vertices, size_t start);

#endif
