#include "core/hull/tangent.h"

#include "core/plane/predicates.h"

/* Gives an edge that splits the piece, or its one vertex twice. */
static void middle_edge(const OchReader *reader, OchPiece *piece, OchVertex ends[2]) {
  if (och_piece_is_point(piece)) {
    ends[OCH_LEFT] = ends[OCH_RIGHT] = piece->first;
  } else if (piece->section == 0) {
    const uint32_t place = piece->first.place + (piece->last.place - piece->first.place - 1) / 2;
    ends[OCH_LEFT] = (OchVertex){reader->runs[place], place};
    ends[OCH_RIGHT] = (OchVertex){reader->runs[place + 1], place + 1};
  } else {
    OchChain chain = och_piece_chain(piece);
    const OchLink link = och_chain_middle(reader->view, &chain);
    piece->node = chain.node;
    ends[OCH_LEFT] = (OchVertex){och_point_at(reader->view, link.left), link.left};
    ends[OCH_RIGHT] = (OchVertex){och_point_at(reader->view, link.right), link.right};
  }
}

/* Keeps the part of a piece on one hand of its middle edge, and finds that part's. */
static void keep_part(const OchReader *reader, OchPiece *piece, OchVertex ends[2], OchHand hand) {
  *(hand == OCH_LEFT ? &piece->last : &piece->first) = ends[hand];
  middle_edge(reader, piece, ends);
}

void och_find_edge(const OchReader *reader, OchPiece piece, OchPoint point, OchVertex ends[2]) {
  middle_edge(reader, &piece, ends);
  while (!och_piece_is_point(&piece)) {
    if (och_left_of(point, ends[OCH_LEFT].point)) {
      keep_part(reader, &piece, ends, OCH_LEFT);
    } else if (!och_left_of(point, ends[OCH_RIGHT].point)) {
      keep_part(reader, &piece, ends, OCH_RIGHT);
    } else {
      return;
    }
  }
}

static bool is_under(const OchReader *reader, const OchVertex edge[2], OchPoint point) {
  return och_orient(edge[OCH_LEFT].point, edge[OCH_RIGHT].point, point) == -reader->side;
}

/* The search of Overmars and van Leeuwen: each step discards half of one piece. An edge whose line
 * does not pass over the other piece is under the bridge. If each middle edge passes over the
 * other, their lines meet between them, and the piece on that side of the divide is wholly under
 * the other's line beyond the meeting: that settles one of the two. */
void och_find_bridge(const OchReader *reader, OchPiece left, OchPiece right, OchVertex ends[2]) {
  const OchPoint divide = left.last.point;
  OchVertex a[2];
  OchVertex b[2];
  middle_edge(reader, &left, a);
  middle_edge(reader, &right, b);
  while (!och_piece_is_point(&left) || !och_piece_is_point(&right)) {
    const bool left_open = !och_piece_is_point(&left);
    const bool right_open = !och_piece_is_point(&right);
    if (left_open && !is_under(reader, a, b[OCH_LEFT].point)) {
      keep_part(reader, &left, a, OCH_LEFT);
    } else if (right_open && !is_under(reader, b, a[OCH_RIGHT].point)) {
      keep_part(reader, &right, b, OCH_RIGHT);
    } else if (!right_open ||
               (left_open &&
                !och_lines_meet_right_of(a[0].point, a[1].point, b[0].point, b[1].point, divide))) {
      keep_part(reader, &left, a, OCH_RIGHT);
    } else {
      keep_part(reader, &right, b, OCH_LEFT);
    }
  }
  ends[OCH_LEFT] = left.first;
  ends[OCH_RIGHT] = right.first;
}
