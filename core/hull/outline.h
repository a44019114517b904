/* A hull in the making. A tree gives it candidates and stored chains; it joins those into pieces,
 * and gives their measures or their vertices. */
#ifndef OCH_OUTLINE_H
#define OCH_OUTLINE_H

#include "core/base/sort.h"
#include "core/hull/detour.h"

/* The lower or the upper side of the hull. */
typedef struct OchHalf {
  OchRanks found;   /* candidates, in no order */
  OchChains chains; /* more candidates; two share no rank but for an end of each */
  OchPoints points;
  OCH_ARRAY(OchPiece) pieces; /* the result, from left to right, */
  OchDetours detours;         /* with these */
} OchHalf;

/* All zero is ready for och_outline_start, which reuses the memory of an earlier hull. */
typedef struct OchOutline {
  OchView *view; /* of the segment that the ranks and chains are in */
  OchHalf halves[2];
  OchSortSpace sorting;
  OchStretches stretches;
} OchOutline;

OCH_INTERNAL void och_outline_start(OchOutline *outline, OchView *view);

/* Frees the arrays. It leaves the outline all zero. */
OCH_INTERNAL void och_outline_free(OchOutline *outline);

/* Offers a live point as a vertex of one side. */
OCH_INLINE void och_add_candidate(OchOutline *outline, OchSide side, uint32_t rank) {
  OCH_PUSH(outline->view->task, &outline->halves[och_side_index(side)].found, rank);
}

/* Keeps only the candidates on their own hull, and sets the half's points to that hull. */
OCH_INTERNAL void och_reduce_candidates(OchOutline *outline, OchSide side);

/* Finds the pieces of both halves. `others` are more points, from left to right, which need not be
 * in the segment. Returns whether there is any point, which the functions below need. */
OCH_INTERNAL bool och_outline_join(OchOutline *outline, const OchPoints *others);

OCH_INTERNAL OchMeasure och_outline_measure(const OchOutline *outline);

/* Appends the canonical hull. */
OCH_INTERNAL void och_outline_vertices(const OchOutline *outline, OchPoints *vertices);

#endif
