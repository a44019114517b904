#include "core/range_tree/summary.h"

#include "core/range_tree/gaps.h"

OchChain och_summary(OchView *view, const OchCell *cell, OchSide side) {
  const OchLevel *sections = och_cell_sections(view, cell);
  const uint32_t top = och_slab_start(cell) + (side == OCH_UPPER ? cell->high - 1 : cell->low);
  const uint32_t index = top / OCH_CHECKPOINT * 2 + och_side_index(side);
  return (OchChain){sections->nodes, och_load_u32(och_record(view, sections->roots, 4, index)), 0,
                    0};
}

/* Splits the part of a gap from one rank to another, both included. */
static void split_part(OchRangeQuery *query, const OchGap *gap, uint32_t first, uint32_t last) {
  OchGap part = *gap;
  part.cell.first = first;
  part.cell.end = last + 1;
  part.from_summary = true;
  part.shortcuts = 0;
  if (gap->guard == OCH_GUARD_ON_LEFT ? first != gap->cell.first : last + 1 != gap->cell.end) {
    part.guard = OCH_UNGUARDED;
  }
  och_split_gap(query, &part);
}

static bool same_location(OchView *view, uint32_t a, uint32_t b) {
  return a == b || och_same_point(och_point_at(view, a), och_point_at(view, b));
}

/* The last vertex before the first dead one, from a live vertex up to a rank. */
static uint32_t last_live_vertex(OchView *view, const OchChain *chain, uint32_t end) {
  for (uint32_t from = chain->first; from < end && och_ok(view->task);) {
    const uint32_t dead = och_bitset_next(view->tombstones, from, end - 1);
    const OchLink link = och_chain_link(view, chain, och_min(dead, end));
    if (dead == OCH_NO_RANK || link.right == dead || link.right >= end) {
      return link.left;
    }
    from = link.right;
  }
  return OCH_NO_RANK;
}

/* The summary is the hull of a superset, so each stretch of its live vertices within the gap
 * hides everything under it. What lies before, between and after those stretches goes to the
 * child slabs, with the vertices that bound it: they are vertices there too, and end the descent
 * on their side. Beyond an end of the summary, or toward a guard, nothing is left to find. */
void och_use_summary(OchRangeQuery *query, const OchGap *gap, OchChain chain) {
  OchView *view = query->view;
  const OchCell *cell = &gap->cell;
  OchLink link = och_chain_link(view, &chain, cell->first);
  if (link.right >= cell->end && (link.left == OCH_NO_RANK || link.right == OCH_NO_RANK)) {
    return; /* the gap is beyond an end of the summary, so it is empty */
  }
  uint32_t open = cell->first; /* where the part that is not yet hidden starts */
  bool hidden = link.left == OCH_NO_RANK || gap->guard == OCH_GUARD_ON_LEFT;
  bool ends_live = false;
  for (; link.right < cell->end; link = och_chain_link(view, &chain, chain.last + 1)) {
    chain.first = chain.last = link.right;
    ends_live = och_is_live(view, chain.first);
    if (ends_live) {
      if (!hidden && !same_location(view, open, chain.first)) {
        split_part(query, gap, open, chain.first);
      }
      chain.last = last_live_vertex(view, &chain, cell->end);
      if (chain.last < chain.first || chain.last >= cell->end) {
        och_view_damaged(view);
        return;
      }
      och_add_candidate(query->outline, gap->side, chain.first);
      if (chain.last > chain.first) {
        och_add_candidate(query->outline, gap->side, chain.last);
        OCH_PUSH(view->task, &query->outline->halves[och_side_index(gap->side)].chains, chain);
      }
      open = chain.last;
    }
    hidden = false;
  }
  hidden = ends_live && (link.right == OCH_NO_RANK || gap->guard == OCH_GUARD_ON_RIGHT ||
                         same_location(view, open, cell->end - 1));
  if (!hidden) {
    split_part(query, gap, open, cell->end - 1);
  }
}

/* If that summary has points that the gap never held, it also has the stair before the
 * guard, which is higher. The hull then falls from the guard outward, and has none of them there.
 */
bool och_use_summary_above(OchRangeQuery *query, const OchGap *gap) {
  OchView *view = query->view;
  const bool on_right = gap->guard == OCH_GUARD_ON_RIGHT;
  const uint32_t guard = on_right ? gap->cell.end : gap->cell.first - 1;
  OchGap wider = *gap;
  wider.cell.first -= !on_right;
  wider.cell.end += on_right;
  *(gap->side == OCH_UPPER ? &wider.cell.high : &wider.cell.low) += (uint32_t)gap->side;
  const OchChain chain = och_summary(view, &wider.cell, gap->side);
  const OchLink link = och_chain_link(view, &chain, guard + !on_right);
  if ((on_right ? link.right : link.left) != guard) {
    return false;
  }
  och_use_summary(query, &wider, chain);
  return true;
}
