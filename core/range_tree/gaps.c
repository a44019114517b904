/* Only a gap's staircase can be on the hull: going down from its top, the points further left or
 * further right than all before them. Each one found narrows the gap. A narrow gap moves to the
 * child slabs, and one that stays wide down to a checkpoint takes the summary stored there.
 *
 * Gaps wait in a queue, so that the memory for a batch of them is fetched at once. */
#include "core/range_tree/gaps.h"

#include "core/plane/predicates.h"
#include "core/range_tree/prune.h"
#include "core/range_tree/search.h"
#include "core/range_tree/summary.h"
#include "core/segment/lookup.h"

enum { LONG_STAIRCASE = 8 };

void och_add_gap(OchRangeQuery *query, const OchGap *gap) {
  if (!och_cell_is_void(&gap->cell)) {
    OCH_PUSH(query->view->task, &query->gaps, *gap);
  }
}

void och_split_gap(OchRangeQuery *query, const OchGap *gap) {
  const OchCell *cell = &gap->cell;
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

/* Moves the gap's guard to a stair, and its inner end with it. */
OCH_INLINE void take_stair(OchRangeQuery *query, OchGap *gap, uint32_t rank) {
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

/* The rank at which the column of points at an x starts, or ends. */
static uint32_t column_edge(OchView *view, double x, OchHand hand) {
  OchLookup edge = {{x, hand == OCH_LEFT ? -HUGE_VAL : HUGE_VAL}, OCH_BEFORE_TIES, 0};
  och_search_ranks(view, &edge, 1);
  return edge.rank;
}

/* ---- Level 0 ---- */

/* If a stair is straight over the one before it, gives the cell's top point in that column. */
static uint32_t climb_column(OchView *view, OchCell cell, OchHand hand, uint32_t stair,
                             uint32_t previous) {
  const double x = och_point_at(view, stair).x;
  if (x != och_point_at(view, previous).x) {
    return stair;
  }
  const OchHand top = hand == OCH_LEFT ? OCH_RIGHT : OCH_LEFT;
  const uint32_t edge = column_edge(view, x, top);
  cell.first = hand == OCH_LEFT ? cell.first : och_max(cell.first, edge);
  cell.end = hand == OCH_LEFT ? och_min(cell.end, edge) : cell.end;
  const uint32_t found = och_cell_end(view, &cell, top);
  return found == OCH_NO_RANK ? stair : found;
}

/* Here the staircase is climbed: from one hand, each point that is higher than all before it. */
static void climb_leaf(OchRangeQuery *query, OchGap *gap, OchHand hand) {
  OchView *view = query->view;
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
  gap->cell.first = cell.first;
}

/* ---- Above level 0 ---- */

/* Points straight under the guard are hidden, but for an anchor, which is a candidate anyway. */
static void skip_column(OchView *view, OchGap *gap, OchPoint guard) {
  if (gap->side == OCH_UPPER) {
    gap->cell.end = och_min(gap->cell.end, column_edge(view, guard.x, OCH_LEFT));
  } else {
    gap->cell.first = och_max(gap->cell.first, column_edge(view, guard.x, OCH_RIGHT));
  }
}

/* Of the points level with the guard, only the furthest in the gap matters, if it is live. */
static void skip_row(OchView *view, OchGap *gap, OchPoint guard) {
  OchCell *cell = &gap->cell;
  const bool upper = gap->side == OCH_UPPER;
  const uint32_t found = och_search_tie(view, cell, guard, upper ? cell->first : cell->end,
                                        upper ? cell->high : cell->low);
  const uint32_t furthest = found - !upper;
  if (furthest >= cell->low && furthest < cell->high &&
      och_is_live(view, och_rank_at(view, cell, furthest))) {
    *(upper ? &cell->high : &cell->low) = furthest + upper;
  }
}

/* A long staircase comes from points in a line or in convex position, and can often be cut short.
 * The gap's guard is its last stair. Returns whether the gap is closed. */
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

/* Finds the gap's next stair in its top group, and lowers the gap past it. If there is none it
 * lowers the gap past the group, and gives OCH_NO_RANK. */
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
  return !och_is_live(view, rank) ? OCH_NO_RANK : rank;
}

/* Whether to go on in the child slabs. A gap that a summary left must not fork, or the number of
 * gaps could grow by a factor at each level. */
static bool is_narrow(const OchGap *gap) {
  const OchCell *cell = &gap->cell;
  const uint32_t last = cell->end - 1;
  return (gap->from_summary ? last ^ cell->first : last - cell->first) <
         och_slab_span(cell->level - 1U);
}

/* A summary costs more than a short staircase, so a gap that has barely been tried passes its
 * first checkpoint. */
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
    if (gap.guard == OCH_UNGUARDED) {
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
