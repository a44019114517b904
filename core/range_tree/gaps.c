/* Finding the points of a gap that can be vertices of the hull. The comments speak of the upper
 * side, and "higher" means at a later position of the gap's layer.
 *
 * A point that has a higher one on each hand lies under the segment between them, so it is no
 * vertex. That leaves the staircase: going down from the top, the points that are further left, or
 * further right, than all before them.
 *
 *   position
 *      ^  - - - - - - - - - - - - - - -   the top of the gap
 *      |              1
 *      |        2-----+--------3          1 to 5 are stairs, in the order that they are found
 *      |        |   .      .   |
 *      |   4----+      .       +--5       each . has a higher point on both hands
 *      |   |  .     .      .      |
 *      +-------------------------------> rank
 *
 * The first stair splits the gap in two, and is the guard of both parts. From then on, each stair
 * becomes its part's guard: the part loses the positions above it and the ranks behind it. A part
 * that has become narrow moves to the child slabs, where fewer positions belong to other ranks. One
 * that is still wide at a checkpoint takes the summary stored there (summary.c).
 *
 * A row with a tombstone is passed over: it is no stair, and hides nothing. */
#include "core/range_tree/gaps.h"

#include "core/plane/predicates.h"
#include "core/range_tree/prune.h"
#include "core/range_tree/search.h"
#include "core/range_tree/summary.h"
#include "core/segment/lookup.h"

enum { LONG_STAIRCASE = 8 }; /* more stairs in one slab than evenly spread points often give */

OCH_INLINE bool reaches_bottom(const OchView *view, const OchGap *gap) {
  return gap->side == OCH_UPPER ? gap->cell.low == 0
                                : gap->cell.high == och_slab_size(view, &gap->cell);
}

void och_add_gap(OchRangeQuery *query, const OchGap *gap) {
  if (!och_cell_is_void(&gap->cell)) {
    OCH_ASSERT_UNLESS_CORRUPT(query->view->task, reaches_bottom(query->view, gap));
    OCH_PUSH(query->view->task, &query->gaps, *gap);
  }
}

/* A wide gap has many children, and the hull will probably pass over most. Those wait until more of
 * it is known (prune.c). */
void och_split_gap(OchRangeQuery *query, const OchGap *gap) {
  const OchCell *cell = &gap->cell;
  OCH_ASSERT(cell->level > 0);
  const bool wide = cell->end - cell->first > och_slab_span(cell->level - 1U);
  for (uint32_t rank = cell->first; rank < cell->end;) {
    OchGap child = *gap;
    child.cell = och_cell_child(query->view, cell, rank);
    if (!wide) {
      och_add_gap(query, &child);
    } else if (!och_cell_is_void(&child.cell)) {
      OCH_PUSH(query->view->task, &query->deferred, child);
    }
    rank = child.cell.end;
  }
}

/* Makes a stair the gap's guard. The ranks from there to the old guard are under both, so they go.
 */
OCH_INLINE void take_stair(OchRangeQuery *query, OchGap *gap, uint32_t rank) {
  OCH_ASSERT(gap->guard != OCH_UNGUARDED && rank >= gap->cell.first && rank < gap->cell.end);
  och_add_candidate(query->outline, gap->side, rank);
  if (gap->guard == OCH_GUARD_ON_RIGHT) {
    gap->cell.end = rank;
  } else {
    gap->cell.first = rank + 1;
  }
}

/* Takes the positions from the top of the gap down to this one out of it. */
OCH_INLINE void lower_past(OchGap *gap, uint32_t position) {
  if (gap->side == OCH_UPPER) {
    gap->cell.high = position;
  } else {
    gap->cell.low = position + 1;
  }
}

/* A column is the points of one x. This gives the first rank in it, or the first after it. */
static uint32_t column_edge(OchView *view, double x, OchHand hand) {
  OchLookup edge = {{x, hand == OCH_LEFT ? -HUGE_VAL : HUGE_VAL}, OCH_BEFORE_TIES, 0};
  och_search_ranks(view, &edge, 1);
  return edge.rank;
}

/* ---- Level 0 ---- */

/* If a stair is straight over the one before it, every point above it in that column would be a
 * stair too, and all but the top one lie between two others. This gives the top one. */
static uint32_t climb_column(OchView *view, OchCell cell, OchHand hand, uint32_t stair,
                             uint32_t previous) {
  const double x = och_point_at(view, stair).x;
  if (x != och_point_at(view, previous).x) {
    return stair;
  }
  const OchHand top = hand == OCH_LEFT ? OCH_RIGHT : OCH_LEFT;
  const uint32_t edge = column_edge(view, x, top);
  if (hand == OCH_LEFT) {
    cell.end = och_min(cell.end, edge);
  } else {
    cell.first = och_max(cell.first, edge);
  }
  const uint32_t found = och_cell_end(view, &cell, top);
  return found == OCH_NO_RANK ? stair : found;
}

/* Level 0 is stored by rank, so here the same staircase is found from its foot: starting at one
 * hand, each point that is higher than all before it. `cell` holds the points that could be the
 * next. */
static void climb_leaf(OchRangeQuery *query, OchGap *gap, OchHand hand) {
  OchView *view = query->view;
  OCH_ASSERT(gap->cell.level == 0);
  /* A column rises with its ranks, so only one of the two climbs goes up it point by point. */
  const bool climbs_columns = (gap->side == OCH_UPPER) == (hand == OCH_LEFT);
  OchCell cell = gap->cell;
  uint32_t previous = 0;
  uint32_t rank = 0;
  for (uint32_t stairs = 1; (rank = och_cell_end(view, &cell, hand)) != OCH_NO_RANK; stairs++) {
    if (stairs == LONG_STAIRCASE && climbs_columns) {
      rank = climb_column(view, cell, hand, rank, previous);
    }
    const uint32_t position = och_places(view, &cell)[rank % OCH_LEAF_SIZE];
    och_add_candidate(query->outline, gap->side, rank);
    previous = rank;
    if (gap->side == OCH_UPPER) {
      cell.low = position + 1;
    } else {
      cell.high = och_min(cell.high, position);
    }
    if (hand == OCH_LEFT) {
      cell.first = rank + 1;
    } else {
      cell.end = rank;
    }
  }
  gap->cell.first = cell.first; /* a climb from the right need not pass the top again */
}

/* ---- Above level 0 ---- */

/* Three shortcuts for a long staircase. G is the guard, and B the stair before it.
 *
 *        B                                       B
 *        G           F  .  .  G  B            G
 *        .                                  .
 *        .                                 .
 *    a column            a row         convex position
 *
 * Going down a column or along a row, ranks fall. So those two have their guard on the right, or
 * for the lower side on the left. */
OCH_INLINE bool guard_suits_a_line(const OchGap *gap) {
  return gap->guard == (gap->side == OCH_UPPER ? OCH_GUARD_ON_RIGHT : OCH_GUARD_ON_LEFT);
}

/* A point straight under the guard is a vertex only if it is the region's leftmost. That one is an
 * anchor, and a candidate already. */
static void skip_column(OchView *view, OchGap *gap, OchPoint guard) {
  OCH_ASSERT_UNLESS_CORRUPT(view->task, guard_suits_a_line(gap));
  if (gap->side == OCH_UPPER) {
    gap->cell.end = och_min(gap->cell.end, column_edge(view, guard.x, OCH_LEFT));
  } else {
    gap->cell.first = och_max(gap->cell.first, column_edge(view, guard.x, OCH_RIGHT));
  }
}

/* Of the points level with the guard, all lie between it and the furthest in the gap, F. So the gap
 * is lowered until F is its top, unless F has a tombstone. */
static void skip_row(OchView *view, OchGap *gap, OchPoint guard) {
  OCH_ASSERT_UNLESS_CORRUPT(view->task, guard_suits_a_line(gap));
  OchCell *cell = &gap->cell;
  const bool upper = gap->side == OCH_UPPER;
  const uint32_t furthest = upper ? och_search_tie(view, cell, guard, cell->first, cell->high)
                                  : och_search_tie(view, cell, guard, cell->end, cell->low) - 1;
  if (furthest >= cell->low && furthest < cell->high &&
      och_is_live(view, och_rank_at(view, cell, furthest))) {
    lower_past(gap, upper ? furthest + 1 : furthest - 1);
  }
}

/* Tries the shortcut that suits the last two stairs, of which `last` is the gap's guard. Returns
 * whether that has closed the gap. */
static bool cut_short(OchRangeQuery *query, OchGap *gap, uint32_t last, uint32_t previous) {
  OchView *view = query->view;
  const OchPoint direction = view->layout->layer[gap->cell.layer].direction;
  const OchPoint guard = och_point_at(view, last);
  const OchPoint before = och_point_at(view, previous);
  if (guard.x == before.x) {
    skip_column(view, gap, guard);
  } else if (och_compare_across(direction, guard, before) == 0) {
    skip_row(view, gap, guard);
  } else {
    return och_use_summary_above(query, gap);
  }
  return false;
}

/* Lowers the gap past the highest of its points in its top group, or past the group if it has none
 * there. Gives that point, which is the next stair, or OCH_NO_RANK for none or for a tombstone. */
OCH_INLINE uint32_t next_stair(OchView *view, OchGap *gap) {
  const OchCell *cell = &gap->cell;
  const bool upper = gap->side == OCH_UPPER;
  const uint32_t start = och_gap_top(gap) & ~(OCH_GROUP - 1U);
  const uint8_t *group = och_group(view, cell, start);
  const uint64_t bits = och_group_match(cell, group) & och_range_bits(start, cell->low, cell->high);
  if (!bits) {
    lower_past(gap, upper ? start : start + OCH_GROUP - 1);
    return OCH_NO_RANK;
  }
  const uint32_t index = upper ? och_highest_bit(bits) : och_lowest_bit(bits);
  const uint32_t rank = och_slab_start(cell) + och_group_number(cell, group, OCH_FAN + index);
  lower_past(gap, start + index);
  return och_is_live(view, rank) ? rank : OCH_NO_RANK;
}

/* Whether to go on in the child slabs. A gap no wider than a child lies in one child or two. One
 * that a summary left must lie in just one, or the gaps could double in number at each level. */
static bool is_narrow(const OchGap *gap) {
  const OchCell *cell = &gap->cell;
  const uint32_t last = cell->end - 1;
  const uint32_t child_span = och_slab_span(cell->level - 1U);
  if (gap->from_summary) {
    return (last ^ cell->first) < child_span; /* they differ only in their places within a child */
  }
  return last - cell->first < child_span;
}

/* Goes down a gap above level 0 until it is empty, moves to the child slabs or takes a summary.
 * `previous` is the stair found last, if there is one.
 *
 * A summary costs more than a short staircase. So a gap passes a checkpoint until it has had a fair
 * try, unless it has all of its slab's positions. A shortcut costs a search, so they are tried ever
 * more seldom, and only a few times on the whole way down. */
static void descend_gap(OchRangeQuery *query, OchGap gap, uint32_t previous) {
  enum { FAIR_TRY = 64, SHORTCUTS_MAX = 4 };
  OchView *view = query->view;
  const OchCell *cell = &gap.cell;
  const uint32_t positions = cell->high - cell->low;
  const bool whole = positions == och_slab_size(view, cell);
  uint32_t stairs = 0;
  uint32_t patience = LONG_STAIRCASE;
  while (!och_cell_is_void(cell)) {
    if (is_narrow(&gap)) {
      och_split_gap(query, &gap);
      return;
    }
    if (och_at_checkpoint(view, cell, gap.side) &&
        (whole || positions - (cell->high - cell->low) >= FAIR_TRY || stairs >= LONG_STAIRCASE)) {
      och_use_summary(query, &gap, och_summary(view, cell, gap.side));
      return;
    }
    const uint32_t rank = next_stair(view, &gap);
    if (rank == OCH_NO_RANK) {
      continue;
    }
    if (gap.guard == OCH_UNGUARDED) { /* the right part is done first, and this becomes the left */
      OchGap right = gap;
      right.guard = OCH_GUARD_ON_LEFT;
      right.cell.first = rank + 1;
      descend_gap(query, right, rank);
      gap.guard = OCH_GUARD_ON_RIGHT;
    }
    take_stair(query, &gap, rank);
    if (++stairs == patience && gap.shortcuts < SHORTCUTS_MAX) {
      gap.shortcuts++;
      patience *= 4;
      if (!och_cell_is_void(cell) && cut_short(query, &gap, rank, previous)) {
        return;
      }
    }
    previous = rank;
  }
}

/* The group at the top, and the next if the descent is likely to reach it. */
static void prefetch_gap(const OchView *view, const OchGap *gap) {
  enum { LIKELY_DEPTH = 24 };
  const OchCell *cell = &gap->cell;
  const uint32_t top = och_gap_top(gap);
  const uint32_t depth = och_min(cell->high - cell->low - 1, LIKELY_DEPTH);
  const uint32_t lower = gap->side == OCH_UPPER ? top - depth : top + depth;
  och_prefetch_position(view, cell, top);
  if (cell->level > 0 && lower / OCH_GROUP != top / OCH_GROUP) {
    och_prefetch_position(view, cell, lower);
  }
}

/* On the hand of a guard there is no staircase to climb. */
static void close_gap(OchRangeQuery *query, OchGap gap) {
  if (gap.cell.level > 0) {
    descend_gap(query, gap, 0);
    return;
  }
  if (gap.guard != OCH_GUARD_ON_LEFT) {
    climb_leaf(query, &gap, OCH_LEFT);
  }
  if (gap.guard != OCH_GUARD_ON_RIGHT) {
    climb_leaf(query, &gap, OCH_RIGHT);
  }
}

/* Gaps wait in a queue, so that the memory for a batch of them is fetched at once. Closing one may
 * add others to the queue, and so move it. */
void och_close_gaps(OchRangeQuery *query) {
  OchGaps *gaps = &query->gaps;
  do {
    for (size_t next = 0; next < gaps->count && och_ok(query->view->task);) {
      const size_t end = och_batch_end(next, gaps->count);
      for (size_t i = next; i < end; i++) {
        prefetch_gap(query->view, &gaps->at[i]);
      }
      for (; next < end && och_tick(query->view->task, OCH_GROUP); next++) {
        close_gap(query, gaps->at[next]);
      }
    }
    gaps->count = 0;
    och_prune_gaps(query);
  } while (gaps->count > 0);
}
