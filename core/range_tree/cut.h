/* Where an edge of a convex region cuts the slabs.
 *
 * An edge uses the layer whose slope is nearest its own. In a slab it has a band: a cell
 * such that the points of its ranks at lower positions are under the edge, and those at higher
 * positions over it. An edge in exactly the layer's direction has a band with no positions. */
#ifndef OCH_CUT_H
#define OCH_CUT_H

#include "core/plane/predicates.h"
#include "core/range_tree/search.h"

/* A band with this many positions is thin, however few the points. */
enum { OCH_BAND_MAX = 128 };

typedef struct OchCut {
  OchPoint left; /* the edge's ends */
  OchPoint right;
  OchSide side; /* of the region; the points on the edge count as inside */
  int rise;     /* the sign of the edge's slope less the layer's */
  OchCell band; /* at the root, with the ranks from the left end to the right */
} OchCut;

OCH_INLINE bool och_cut_is_vertical(const OchCut *cut) {
  return cut->left.x == cut->right.x;
}

/* Whether a point of the band's ranks is on the edge or on the region's side of it. */
OCH_INLINE bool och_cut_admits(const OchCut *cut, OchPoint point) {
  return och_orient(cut->left, cut->right, point) != cut->side;
}

/* Whether an edge is vertical or in a layer's direction, up to the rounding of its ends. */
OCH_INTERNAL bool och_is_oriented(const OchLayout *layout, OchPoint a, OchPoint b);

/* The same, or so nearly that its band would be thin if the points were evenly spread. */
OCH_INTERNAL bool och_is_nearly_oriented(const OchLayout *layout, OchPoint a, OchPoint b);

/* Chooses the layer of a cut whose ends, side and ranks are set. If it returns true, `clip` will
 * complete the band. */
OCH_INTERNAL bool och_cut_aim(const OchLayout *layout, OchCut *cut, OchClip *clip);

#endif
