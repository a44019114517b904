/* The summary at a checkpoint is the hull of all the slab's points up to there, whatever their
 * ranks and whether or not they have tombstones. A gap that ends at the checkpoint holds some of
 * those points. So a stretch of the summary's vertices that are all in the gap and all live is a
 * chain of the gap's own hull, and hides everything under it.
 *
 *        |         b     c           |
 *        |    a               X      |        a to e are vertices in the gap's ranks,
 *        |                       d   |        and X is one that has a tombstone
 *      o |                         e |
 *        |                           |
 *        |                           |o
 *        |....============.......===.|        = is settled, and . is left over
 *      first                        end
 *
 * What is left over goes to the child slabs, each part with the vertices that bound it. They are
 * vertices of the children's summaries too, so nothing more is left over on their side. */
#include "core/range_tree/summary.h"

#include "core/range_tree/gaps.h"

OchChain och_summary(OchView *view, const OchCell *cell, OchSide side) {
  OCH_ASSERT(cell->level > 0 && !och_cell_is_void(cell));
  const OchLevel *sections = och_cell_sections(view, cell);
  const uint32_t top = och_slab_start(cell) + (side == OCH_UPPER ? cell->high - 1 : cell->low);
  const uint32_t index = top / OCH_CHECKPOINT * 2 + och_side_index(side);
  return (OchChain){sections->nodes, och_load_u32(och_record(view, sections->roots, 4, index)), 0,
                    0};
}

/* Passes on the part of a gap from one rank to another, both included. The part keeps the guard
 * only if it is still next to it. */
static void split_part(OchRangeQuery *query, const OchGap *gap, uint32_t first, uint32_t last) {
  OCH_ASSERT(gap->cell.first <= first && first <= last && last < gap->cell.end);
  OchGap part = *gap;
  part.cell.first = first;
  part.cell.end = last + 1;
  part.from_summary = true;
  part.shortcuts = 0;
  const bool next_to_guard =
      gap->guard == OCH_GUARD_ON_LEFT ? first == gap->cell.first : last + 1 == gap->cell.end;
  if (!next_to_guard) {
    part.guard = OCH_UNGUARDED;
  }
  och_split_gap(query, &part);
}

/* If two ranks are at one location then so are all between them, and those add nothing. */
static bool same_location(OchView *view, uint32_t a, uint32_t b) {
  return a == b || och_same_point(och_point_at(view, a), och_point_at(view, b));
}

/* The ends are candidates too, so that they help to hide other gaps (prune.c). */
static void add_stretch(OchOutline *outline, OchSide side, const OchChain *stretch) {
  och_add_candidate(outline, side, stretch->first);
  if (stretch->last > stretch->first) {
    och_add_candidate(outline, side, stretch->last);
    OCH_PUSH(outline->view->task, &outline->halves[och_side_index(side)].chains, *stretch);
  }
}

/* Between an end of the gap and the nearest vertex, if that is live, nothing is left over in two
 * cases. If the summary ends at the vertex, there is no point beyond it. If the gap has a guard on
 * that hand, the guard is over the summary's edge, and so the segment from it to the vertex is too.
 */
void och_use_summary(OchRangeQuery *query, const OchGap *gap, OchChain chain) {
  OchView *view = query->view;
  const OchCell *cell = &gap->cell;
  OchLink link = och_chain_link(view, &chain, cell->first);
  if (link.right >= cell->end && (link.left == OCH_NO_RANK || link.right == OCH_NO_RANK)) {
    return; /* the gap is beyond an end of the summary, so it is empty */
  }
  uint32_t unsettled = cell->first; /* where the part that may be left over starts */
  bool start_is_hidden = link.left == OCH_NO_RANK || gap->guard == OCH_GUARD_ON_LEFT;
  bool last_is_live = false;
  /* Each turn takes one vertex that has a tombstone, or a whole stretch of live ones. */
  for (; link.right < cell->end; link = och_chain_link(view, &chain, chain.last + 1)) {
    chain.first = chain.last = link.right;
    last_is_live = och_is_live(view, chain.first);
    if (last_is_live) {
      if (!start_is_hidden && !same_location(view, unsettled, chain.first)) {
        split_part(query, gap, unsettled, chain.first);
      }
      chain.last = och_last_live_vertex(view, &chain, cell->end);
      if (!och_ok(view->task)) {
        return;
      }
      add_stretch(query->outline, gap->side, &chain);
      unsettled = chain.last;
    }
    start_is_hidden = false;
  }
  const bool end_is_hidden =
      last_is_live && (link.right == OCH_NO_RANK || gap->guard == OCH_GUARD_ON_RIGHT ||
                       same_location(view, unsettled, cell->end - 1));
  if (!end_is_hidden) {
    split_part(query, gap, unsettled, cell->end - 1);
  }
}

/* The summary above may have points that the gap never held, and which may be outside the region.
 * But those are over the gap's first top, so the summary then has the stair B too, which is higher
 * than the guard G. If G is a vertex, the hull falls from B through G, and being convex it goes on
 * falling. So its vertices beyond G are lower than G, and those of the gap's ranks are in the gap.
 *
 *   - - - - - - - - - - - - - -   the checkpoint above
 *                    B
 *   +----------+ G
 *   |        o |
 *   |     o    |                  the gap, which is widened here to take in G
 */
bool och_use_summary_above(OchRangeQuery *query, const OchGap *gap) {
  OCH_ASSERT(gap->guard != OCH_UNGUARDED);
  OchView *view = query->view;
  const bool on_right = gap->guard == OCH_GUARD_ON_RIGHT;
  const uint32_t guard = on_right ? gap->cell.end : gap->cell.first - 1;
  OchGap wider = *gap;
  if (on_right) {
    wider.cell.end++;
  } else {
    wider.cell.first--;
  }
  if (gap->side == OCH_UPPER) {
    wider.cell.high++;
  } else {
    wider.cell.low--;
  }
  const OchChain chain = och_summary(view, &wider.cell, gap->side);
  const OchLink link = och_chain_link(view, &chain, on_right ? guard : guard + 1);
  if ((on_right ? link.right : link.left) != guard) {
    return false;
  }
  och_use_summary(query, &wider, chain);
  return true;
}
