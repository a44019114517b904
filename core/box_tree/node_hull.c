#include "core/box_tree/node_hull.h"

void och_finds_free(OchFinds *finds) {
  och_free(finds->ranks.at);
  och_free(finds->chains.at);
  *finds = (OchFinds){0};
}

/* ---- One node ---- */

static void take_live_rank(OchView *view, OchFinds *finds, uint32_t rank) {
  if (och_is_live(view, rank)) {
    och_prefetch_point(view, rank);
    OCH_PUSH(view->task, &finds->ranks, rank);
  }
}

/* Its ends go to the hull so far, which then hides more. */
static void take_chain(OchView *view, OchFinds *finds, OchNodeChain found) {
  take_live_rank(view, finds, found.chain.first);
  take_live_rank(view, finds, found.chain.last);
  if (found.chain.first < found.chain.last) {
    OCH_PUSH(view->task, &finds->chains, found);
  }
}

/* Takes the live points of a node of level 0 that lie between two of its vertices. Either may be
 * OCH_NO_RANK, for the node's end. */
static void fill_hole(OchView *view, OchNodeName name, OchLink hole, OchFinds *finds) {
  const uint32_t first = hole.left == OCH_NO_RANK ? 0 : hole.left + 1;
  const double left = hole.left == OCH_NO_RANK ? -DBL_MAX : och_point_at(view, hole.left).x;
  const double right = hole.right == OCH_NO_RANK ? DBL_MAX : och_point_at(view, hole.right).x;
  for (OchChildren rest = och_all_children(view, name); rest; rest &= rest - 1) {
    const uint32_t child = och_lowest_bit(rest);
    const OchBox box = och_child_box(och_node(view, name), child);
    const uint32_t end = och_min(och_first_slot(name, child + 1), view->layout->count);
    for (uint32_t slot = och_first_slot(name, child);
         box.max.x >= left && box.min.x <= right && slot < end; slot++) {
      const uint32_t rank = och_slot_rank(view, slot);
      if (rank >= first && rank < hole.right) {
        take_live_rank(view, finds, rank);
      }
    }
  }
}

/* Takes each stretch of live vertices as a chain, and what lies under the others. A node's hull is
 * that of a superset of its live points, so a stretch hides all that is under it. */
static void take_stretches(OchView *view, OchNodeName name, OchNodeChain found, OchFinds *finds) {
  OchChain *chain = &found.chain;
  const uint32_t end = chain->last + 1;
  OchLink hole = {OCH_NO_RANK, chain->first};
  bool in_hole = false;
  for (; hole.right < end && och_tick(view->task, 1);
       hole.right = och_chain_link(view, chain, chain->last + 1).right) {
    chain->first = chain->last = hole.right;
    if (!och_is_live(view, chain->first)) {
      in_hole = true;
      continue;
    }
    if (in_hole) {
      fill_hole(view, name, hole, finds);
      in_hole = false;
    }
    hole.left = chain->last = och_last_live_vertex(view, chain, end);
    take_chain(view, finds, found);
  }
  if (in_hole) {
    fill_hole(view, name, (OchLink){hole.left, OCH_NO_RANK}, finds);
  }
}

static bool is_all_live(OchView *view, const OchChain *chain) {
  return !view->tombstones || (och_is_live(view, chain->first) &&
                               och_last_live_vertex(view, chain, chain->last + 1) == chain->last);
}

static bool take_listed_hull(OchView *view, OchNodeName name, OchFinds *finds) {
  const OchSlots list = och_listed_hull(view, name);
  bool intact = list.first < list.end;
  for (uint32_t place = list.first; place < list.end; place++) {
    const uint32_t rank = och_listed_rank(view, place);
    intact &= och_is_live(view, rank);
    take_live_rank(view, finds, rank);
  }
  return intact;
}

/* A short side is taken vertex by vertex, even if the node must then be opened. A long one is taken
 * as a chain. Opening a node of level 0 in convex position would give all its points, so there the
 * holes are filled at once. */
bool och_take_node_hull(OchView *view, OchNodeName name, OchFinds *finds) {
  if (view->order != OCH_BY_PLACE || view->window) {
    return !view->window && take_listed_hull(view, name, finds);
  }
  OchNodeChain long_sides[2];
  size_t long_count = 0;
  bool intact = true;
  for (unsigned i = 0; i < 2; i++) {
    const OchSide side = och_side_at(i);
    OchChain chain = {view->boxes->hulls, och_hull_root(och_node(view, name), side), 0, 0};
    uint32_t ranks[OCH_NODE_VERTICES];
    const uint32_t count = och_short_chain(view, &chain, ranks);
    for (uint32_t j = 0; j < count; j++) {
      intact &= och_is_live(view, ranks[j]);
      take_live_rank(view, finds, ranks[j]);
    }
    if (count == 0 && och_chain_span(view, &chain)) {
      intact &= name.level == 0 || is_all_live(view, &chain);
      long_sides[long_count++] = (OchNodeChain){chain, side, och_first_slot(name, 0)};
    }
  }
  for (size_t i = 0; i < long_count && intact; i++) {
    if (name.level == 0 && view->tombstones) {
      take_stretches(view, name, long_sides[i], finds);
    } else {
      take_chain(view, finds, long_sides[i]);
    }
  }
  return intact;
}

/* ---- Several nodes ----
 *
 * The build parts any two nodes by rank or by y. So where their ranks overlap, the later one in the
 * tree is no lower than the other anywhere, and its upper chain hides the other's. Chains are laid
 * down from the outermost in, and each keeps what lies beside those before it. */

static void insert_chain(OchOutline *outline, OchSide side, size_t place, OchChain chain) {
  OchChains *laid = &outline->halves[och_side_index(side)].chains;
  if (chain.first >= chain.last) {
    och_add_candidate(outline, side, chain.first);
  } else if (OCH_RESERVE(outline->view->task, laid, 1)) {
    memmove(laid->at + place + 1, laid->at + place, (laid->count++ - place) * sizeof chain);
    laid->at[place] = chain;
  }
}

/* The first of some chains, which are in order, that does not end before a rank. */
static size_t first_reaching(const OchChains *chains, uint32_t rank) {
  size_t low = 0;
  for (size_t high = chains->count; low < high;) {
    const size_t middle = low + (high - low) / 2;
    if (chains->at[middle].last < rank) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

static void lay_chain(OchOutline *outline, OchSide side, OchChain chain) {
  OchView *view = outline->view;
  const OchChains *laid = &outline->halves[och_side_index(side)].chains;
  while (chain.first <= chain.last && och_tick(view->task, 1)) {
    const size_t place = first_reaching(laid, chain.first);
    if (place == laid->count || laid->at[place].first > chain.last) {
      insert_chain(outline, side, place, chain);
      return;
    }
    const OchChain over = laid->at[place];
    if (chain.first < over.first) {
      OchChain before = chain;
      before.last = och_min(och_chain_link(view, &chain, over.first).left, over.first - 1);
      insert_chain(outline, side, place, before);
    }
    chain.first = och_chain_link(view, &chain, over.last + 1).right;
  }
}

void och_offer_chains(const OchFinds *finds, OchOutline *outline) {
  OchTask *task = outline->view->task;
  const size_t count = finds->chains.count;
  OchKeyed *items = count > 0 ? och_sort_space(task, &outline->sorting, count) : NULL;
  if (!items) {
    return;
  }
  for (uint32_t i = 0; i < count; i++) {
    const OchNodeChain *found = &finds->chains.at[i];
    items[i] = (OchKeyed){found->side == OCH_UPPER ? ~found->slot : found->slot, i};
  }
  och_sort_keys(task, items, items + count, count);
  for (size_t i = 0; i < count && och_ok(task); i++) {
    const OchNodeChain *found = &finds->chains.at[items[i].index];
    lay_chain(outline, found->side, found->chain);
  }
}
