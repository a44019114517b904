/* Searches within pieces of a hull, in O(log n) steps each. */
#ifndef OCH_TANGENT_H
#define OCH_TANGENT_H

#include "core/hull/chain.h"

/* A vertex of a piece: in a chain `place` is its rank, and in a run its index among the points. */
typedef struct OchVertex {
  OchPoint point;
  uint32_t place;
} OchVertex;

/* Part of a side of the hull: a stored chain, or a run of points in memory if `section` is 0. */
typedef struct OchPiece {
  OchVertex first;
  OchVertex last;
  uint32_t section;
  uint32_t node;
} OchPiece;

/* What the searches need in order to read the pieces of one side. */
typedef struct OchReader {
  OchView *view;
  OchSide side;
  const OchPoint *runs;
} OchReader;

OCH_INLINE bool och_piece_is_point(const OchPiece *piece) {
  return piece->first.place == piece->last.place;
}

OCH_INLINE OchChain och_piece_chain(const OchPiece *piece) {
  return (OchChain){piece->section, piece->node, piece->first.place, piece->last.place};
}

/* The ends of the piece's edge that spans a point: the left one is at or before it, and the right
 * one after it. The point must be so placed between the piece's own ends. */
OCH_INTERNAL void och_find_edge(const OchReader *reader, OchPiece piece, OchPoint point,
                                OchVertex ends[2]);

/* The longest bridge over two pieces, the first to the left of the second. They may share an end,
 * unless that is all of the second. */
OCH_INTERNAL void och_find_bridge(const OchReader *reader, OchPiece left, OchPiece right,
                                  OchVertex ends[2]);

#endif
