/* A Graham scan whose items are whole pieces, joined by their bridges. */
#include "core/hull/outline.h"

#include "core/plane/hull.h"

void och_outline_start(OchOutline *outline, OchView *view) {
  outline->view = view;
  for (OchHalf *half = outline->halves; half < outline->halves + 2; half++) {
    half->found.count = 0;
    half->chains.count = 0;
    half->points.count = 0;
    half->pieces.count = 0;
    half->detours.count = 0;
  }
}

void och_outline_free(OchOutline *outline) {
  for (OchHalf *half = outline->halves; half < outline->halves + 2; half++) {
    och_free(half->found.at);
    och_free(half->chains.at);
    och_free(half->points.at);
    och_free(half->pieces.at);
    och_free(half->detours.at);
  }
  och_free(outline->sorting.at);
  och_free(outline->stretches.at);
  *outline = (OchOutline){0};
}

/* One step of the monotone chain. Returns how many vertices stay before the new point. */
OCH_INLINE size_t vertices_staying(OchSide side, const OchPoint *hull, size_t count,
                                   OchPoint point) {
  while (count > 1 && !och_is_corner(side, hull[count - 2], hull[count - 1], point)) {
    count--;
  }
  return count == 1 && och_same_point(hull[0], point) ? 0 : count;
}

/* The monotone chain's branches are hard to predict. So first, without any, points are dropped that
 * are surely under their two neighbours, for as long as that drops many. Returns how many are left.
 */
static size_t thin_out(OchSide side, uint32_t *ranks, OchPoint *points, size_t count) {
  enum { WORTH_A_PASS = 8 };
  for (size_t dropped = count; count >= WORTH_A_PASS && dropped > count / 4;) {
    OchPoint before = points[0];
    size_t kept = 1;
    for (size_t i = 1; i + 1 < count; i++) {
      const OchPoint point = points[i];
      ranks[kept] = ranks[i];
      points[kept] = point;
      kept += !och_is_surely_under(side, before, point, points[i + 1]);
      before = point;
    }
    ranks[kept] = ranks[count - 1];
    points[kept++] = points[count - 1];
    dropped = count - kept;
    count = kept;
  }
  return count;
}

void och_reduce_candidates(OchOutline *outline, OchSide side) {
  OchView *view = outline->view;
  OchHalf *half = &outline->halves[och_side_index(side)];
  const size_t count = half->found.count;
  OchKeyed *items = och_sort_space(view->task, &outline->sorting, count);
  half->points.count = 0;
  if (!items || !OCH_RESERVE(view->task, &half->points, count)) {
    return;
  }
  uint32_t *ranks = half->found.at;
  OchPoint *points = half->points.at;
  for (size_t i = 0; i < count; i++) {
    items[i].key = ranks[i];
    och_prefetch_point(view, ranks[i]);
  }
  och_sort_keys(view->task, items, items + count, count);
  if (!och_tick(view->task, count)) {
    return;
  }
  for (size_t i = 0; i < count; i++) {
    ranks[i] = (uint32_t)items[i].key;
    points[i] = och_point_at(view, ranks[i]);
  }
  const size_t left = thin_out(side, ranks, points, count);
  size_t kept = 0;
  for (size_t i = 0; i < left; i++) {
    kept = vertices_staying(side, points, kept, points[i]);
    ranks[kept] = ranks[i];
    points[kept++] = points[i];
  }
  half->found.count = half->points.count = kept;
}

/* Merges more points, which run from left to right, into a side of a hull. */
static bool add_others(OchTask *task, OchSide side, OchPoints *hull, const OchPoints *others) {
  if (others->count == 0 || !OCH_RESERVE(task, hull, others->count)) {
    return others->count == 0;
  }
  const OchPoint *own = memmove(hull->at + others->count, hull->at, hull->count * sizeof *own);
  const OchPoint *own_end = own + hull->count;
  const OchPoint *other = others->at;
  const OchPoint *other_end = other + others->count;
  size_t kept = 0;
  while ((own < own_end || other < other_end) && och_tick(task, 1)) {
    const bool takes_own = other == other_end || (own < own_end && och_left_of(*own, *other));
    const OchPoint point = takes_own ? *own++ : *other++;
    kept = vertices_staying(side, hull->at, kept, point);
    hull->at[kept++] = point;
  }
  hull->count = kept;
  return true;
}

typedef struct Scanner {
  OchReader reader;
  OchHalf *half;
  uint32_t next; /* the first of the half's points that is not in a piece yet */
} Scanner;

static void push_piece(const Scanner *scanner, OchPiece piece) {
  const OchReader *reader = &scanner->reader;
  OchHalf *half = scanner->half;
  if (half->pieces.count > 0 &&
      och_same_point(half->pieces.at[half->pieces.count - 1].last.point, piece.last.point)) {
    return;
  }
  OchVertex ends[2];
  for (; half->pieces.count > 0; half->pieces.count--) {
    OchPiece *top = &half->pieces.at[half->pieces.count - 1];
    och_find_bridge(reader, *top, piece, ends);
    if (half->pieces.count == 1 || ends[OCH_LEFT].place != top->first.place ||
        och_is_corner(reader->side, top[-1].last.point, top->first.point, ends[OCH_RIGHT].point)) {
      top->last = ends[OCH_LEFT];
      piece.first = ends[OCH_RIGHT];
      break;
    }
  }
  OCH_PUSH(reader->view->task, &half->pieces, piece);
}

/* Pushes the half's points before an index as one run. */
static void push_run(Scanner *scanner, uint32_t end) {
  const OchPoint *points = scanner->reader.runs;
  if (scanner->next < end) {
    push_piece(
        scanner,
        (OchPiece){{points[scanner->next], scanner->next}, {points[end - 1], end - 1}, 0, 0});
    scanner->next = end;
  }
}

/* Pushes a chain after the points before it. A point within its span is dropped if it is under
 * the chain, and otherwise splits it. */
static void push_chain(Scanner *scanner, const OchChain *chain) {
  const OchReader *reader = &scanner->reader;
  const OchPoints *points = &scanner->half->points;
  OchPiece piece = {{och_point_at(reader->view, chain->first), chain->first},
                    {och_point_at(reader->view, chain->last), chain->last},
                    chain->section,
                    chain->node};
  for (;;) {
    uint32_t end = scanner->next;
    while (end < points->count && och_left_of(points->at[end], piece.first.point)) {
      end++;
    }
    push_run(scanner, end);
    if (end == points->count || och_left_of(piece.last.point, points->at[end])) {
      break;
    }
    const OchPoint point = points->at[end];
    OchVertex ends[2] = {piece.first, piece.last};
    if (!och_same_point(point, piece.first.point) && !och_same_point(point, piece.last.point)) {
      och_find_edge(reader, piece, point, ends);
    }
    if (ends[OCH_RIGHT].place > piece.first.place &&
        och_is_corner(reader->side, ends[OCH_LEFT].point, point, ends[OCH_RIGHT].point)) {
      push_piece(scanner, (OchPiece){piece.first, ends[OCH_LEFT], piece.section, piece.node});
      piece.first = ends[OCH_RIGHT];
    } else {
      scanner->next++;
    }
  }
  push_piece(scanner, piece);
}

/* `order` has the half's chains from left to right. */
static void scan_half(OchOutline *outline, OchSide side, const OchKeyed *order) {
  OchHalf *half = &outline->halves[och_side_index(side)];
  Scanner scanner = {{outline->view, side, half->points.at}, half, 0};
  half->pieces.count = 0;
  for (size_t i = 0; i < half->chains.count && och_tick(outline->view->task, 1); i++) {
    push_chain(&scanner, &half->chains.at[order[i].index]);
  }
  push_run(&scanner, (uint32_t)half->points.count);
}

static void join_half(OchOutline *outline, OchSide side, const OchPoints *others) {
  enum { POINTS_PER_CHAIN = 4, MOST_SCANS = 4 };
  OchTask *task = outline->view->task;
  OchHalf *half = &outline->halves[och_side_index(side)];
  och_reduce_candidates(outline, side);
  if (!add_others(task, side, &half->points, others)) {
    return;
  }
  const size_t count = half->chains.count;
  OchKeyed *order = och_sort_space(task, &outline->sorting, count);
  if (!order) {
    return;
  }
  if (count > 0) {
    for (uint32_t i = 0; i < count; i++) {
      order[i] = (OchKeyed){half->chains.at[i].first, i};
    }
    och_sort_keys(task, order, order + count, count);
  }
  for (size_t i = 0; others->count >= POINTS_PER_CHAIN * count && i < count && och_ok(task); i++) {
    och_find_detours(outline->view, side, &half->chains.at[order[i].index], &half->points,
                     &half->detours, &outline->stretches);
  }
  scan_half(outline, side, order);
  /* A detour that is undone can cut a chain next to another. If that goes on, all are undone. */
  for (int scans = 1;
       och_undo_detours(task, half->pieces.at, scans < MOST_SCANS ? half->pieces.count : 0,
                        &half->detours, &half->points);
       scans++) {
    scan_half(outline, side, order);
  }
}

bool och_outline_join(OchOutline *outline, const OchPoints *others) {
  join_half(outline, OCH_LOWER, others);
  join_half(outline, OCH_UPPER, others);
  return outline->halves[0].pieces.count > 0 && outline->halves[1].pieces.count > 0 &&
         och_ok(outline->view->task);
}

OchMeasure och_outline_measure(const OchOutline *outline) {
  OchMeasure sum = {0, 0};
  for (const OchHalf *half = outline->halves; half < outline->halves + 2; half++) {
    OchArc arc = och_arc_at(half->pieces.at[0].first.point);
    for (const OchPiece *piece = half->pieces.at; piece < half->pieces.at + half->pieces.count;
         piece++) {
      if (piece->section == 0) {
        const OchArc run = och_arc_along(half->points.at + piece->first.place,
                                         piece->last.place - piece->first.place + 1);
        och_arc_join(&arc, &run);
      } else {
        const OchChain chain = och_piece_chain(piece);
        och_chain_measure(outline->view, &chain, &arc);
      }
    }
    for (size_t i = 0; i < half->detours.count; i++) {
      sum.length += half->detours.at[i].gain.length;
      sum.area += half->detours.at[i].gain.area;
    }
    sum.length += arc.measure.length;
    sum.area += arc.measure.area;
  }
  return sum;
}

static void list_half(const OchOutline *outline, const OchHalf *half, OchPoints *vertices) {
  const size_t start = vertices->count;
  for (const OchPiece *piece = half->pieces.at; piece < half->pieces.at + half->pieces.count;
       piece++) {
    if (piece->section == 0) {
      for (size_t i = piece->first.place; i <= piece->last.place; i++) {
        OCH_PUSH(outline->view->task, vertices, half->points.at[i]);
      }
    } else {
      const OchChain chain = och_piece_chain(piece);
      och_chain_list(outline->view, &chain, vertices);
    }
  }
  och_list_detours(outline->view->task, half->detours.at, half->detours.count, vertices, start);
}

/* Both halves run from the leftmost vertex to the rightmost, so the upper one is reversed and
 * loses its ends. */
void och_outline_vertices(const OchOutline *outline, OchPoints *vertices) {
  list_half(outline, &outline->halves[0], vertices);
  const size_t start = vertices->count;
  list_half(outline, &outline->halves[1], vertices);
  if (vertices->count - start < 2) {
    vertices->count = start;
    return;
  }
  OchPoint *upper = vertices->at + start;
  const size_t last = vertices->count - start - 2;
  for (size_t i = 0; i < last - i; i++) {
    const OchPoint point = upper[i];
    upper[i] = upper[last - i];
    upper[last - i] = point;
  }
  vertices->count -= 2;
}
