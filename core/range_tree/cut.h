/* Where an edge of a convex region cuts the slabs.
 *
 * An edge uses the layer whose slope is nearest its own. In a slab it has a band: a cell
 * such that the points of its ranks at lower positions are under the edge, and those at higher
 * positions over it. An edge in exactly the layer's direction has a band with no positions. */
#ifndef OCH_CUT_H
#define OCH_CUT_H

#include "core/plane/predicates.h"
#include "core/range_tree/search.h"

/* A band with more positions than this is narrowed or split before its points are tested. */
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

/* The layer nearest in slope to an edge that is not vertical. */
OCH_INTERNAL uint32_t och_nearest_layer(const OchLayout *layout, OchPoint a, OchPoint b);

/* Whether an edge is vertical or in a layer's direction, up to the rounding of its ends. */
OCH_INTERNAL bool och_is_oriented(const OchLayout *layout, OchPoint a, OchPoint b);

/* Chooses the layer of a cut whose ends, side and ranks are set. If it returns true, `clip` will
 * complete the band. */
OCH_INTERNAL bool och_cut_aim(const OchLayout *layout, OchCut *cut, OchClip *clip);

/* The band in the child slab that holds one of its ranks. */
OCH_INTERNAL OchCell och_cut_child(OchView *view, const OchCut *cut, const OchCell *band,
                                   uint32_t rank);

/* The same for all of them. Returns how many they are. */
OCH_INTERNAL size_t och_cut_children(OchView *view, const OchCut *cut, const OchCell *band,
                                     OchCell children[OCH_FAN]);

#endif
