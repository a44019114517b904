#include "core/hull/detour.h"

#include "core/plane/hull.h"

#include <math.h>

/* Gives the detour through a point that is over the edge from a to b, if it hides neither. */
static bool make_detour(OchView *view, OchSide side, OchStretch stretch, const OchPoint path[3],
                        OchDetour *detour) {
  if (stretch.before == OCH_NO_RANK || stretch.after == OCH_NO_RANK ||
      !och_is_corner(side, och_point_at(view, stretch.before), path[0], path[1]) ||
      !och_is_corner(side, path[1], path[2], och_point_at(view, stretch.after))) {
    return false;
  }
  OchArc round = och_arc_at(path[0]);
  OchArc straight = round;
  och_arc_extend(&round, path[1]);
  och_arc_extend(&round, path[2]);
  och_arc_extend(&straight, path[2]);
  *detour = (OchDetour){path[1],
                        stretch.before,
                        stretch.after,
                        {round.measure.length - straight.measure.length, round.measure.area}};
  /* One infinite length cannot be taken from another. */
  return isfinite(round.measure.length);
}

void och_find_detours(OchView *view, OchSide side, const OchChain *chain, OchPoints *points,
                      OchDetours *detours, OchStretches *scratch) {
  OchTask *task = view->task;
  const size_t first =
      och_points_left_of(points->at, points->count, och_point_at(view, chain->first));
  const size_t end = och_points_left_of(points->at, points->count, och_point_at(view, chain->last));
  if (first >= end || !OCH_RESERVE(task, scratch, end - first) ||
      !OCH_RESERVE(task, detours, end - first)) {
    return;
  }
  och_chain_locate(view, chain, points->at + first, end - first, scratch->at);
  size_t kept = first;
  uint32_t free_from = 0; /* the rank from which no detour touches the chain */
  for (size_t i = first; i < end && och_tick(task, 1); i++) {
    const OchStretch stretch = scratch->at[i - first];
    const OchPoint path[] = {och_point_at(view, stretch.edge.left), points->at[i],
                             och_point_at(view, stretch.edge.right)};
    if (!och_is_corner(side, path[0], path[1], path[2])) {
      continue;
    }
    if (stretch.edge.left >= free_from &&
        make_detour(view, side, stretch, path, &detours->at[detours->count])) {
      detours->count++;
      free_from = stretch.edge.right + 1;
    } else {
      points->at[kept++] = points->at[i];
    }
  }
  memmove(points->at + kept, points->at + end, (points->count - end) * sizeof *points->at);
  points->count -= end - kept;
}

void och_list_detours(OchTask *task, const OchDetour *detours, size_t count, OchPoints *vertices,
                      size_t start) {
  if (count == 0 || !OCH_RESERVE(task, vertices, count)) {
    return;
  }
  size_t old = vertices->count;
  vertices->count += count;
  while (count > 0) {
    const size_t to = old + count - 1;
    const bool takes_old =
        old > start && och_left_of(detours[count - 1].point, vertices->at[old - 1]);
    vertices->at[to] = takes_old ? vertices->at[--old] : detours[--count].point;
  }
}

bool och_undo_detours(OchTask *task, const OchPiece *pieces, size_t count, OchDetours *detours,
                      OchPoints *points) {
  OchDetours undone = {0};
  size_t kept = 0;
  size_t next = 0;
  for (size_t i = 0; i < detours->count; i++) {
    const OchDetour detour = detours->at[i];
    while (next < count && och_left_of(pieces[next].last.point, detour.point)) {
      next++;
    }
    if (next < count && pieces[next].section != 0 && pieces[next].first.place <= detour.before &&
        pieces[next].last.place >= detour.after) {
      detours->at[kept++] = detour;
    } else {
      OCH_PUSH(task, &undone, detour);
    }
  }
  detours->count = kept;
  och_list_detours(task, undone.at, undone.count, points, 0);
  och_free(undone.at);
  return undone.count > 0;
}
