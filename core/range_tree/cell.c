#include "core/range_tree/cell.h"

/* Fractional cascading: how many of the positions before this one belong to the ranks from `first`
 * to before `end`, which are whole child slabs. */
OCH_INLINE uint32_t cascade(OchView *view, const OchCell *cell, uint32_t position, uint32_t first,
                            uint32_t end) {
  if (position == 0) {
    return 0;
  }
  if (position >= och_slab_size(view, cell)) {
    return end - first;
  }
  const uint8_t *group = och_group(view, cell, position);
  const uint32_t bits = och_slab_bits(cell->level - 1U);
  uint32_t count = 0;
  for (uint32_t child = first >> bits; child <= (end - 1) >> bits; child++) {
    count += och_group_number(cell, group, child % OCH_FAN);
  }
  const OchCell ranks = {cell->layer, cell->level, first, end, 0, 0};
  const uint64_t before = och_low_bits(position % OCH_GROUP);
  count += before ? och_count_bits(och_group_match(&ranks, group) & before) : 0;
  return och_min(count, end - first);
}

OchCell och_cell_child(OchView *view, const OchCell *cell, uint32_t rank) {
  const uint32_t span = och_slab_span(cell->level - 1U);
  const uint32_t start = rank & ~(span - 1);
  const uint32_t end = och_min(start + span, view->layout->count);
  const uint32_t low = cascade(view, cell, cell->low, start, end);
  const uint32_t high = cell->high > cell->low ? cascade(view, cell, cell->high, start, end) : low;
  view->cells++;
  return (OchCell){cell->layer,
                   (uint16_t)(cell->level - 1),
                   och_max(cell->first, start),
                   och_min(cell->end, end),
                   low,
                   och_max(low, high)};
}

void och_prefetch_position(const OchView *view, const OchCell *cell, uint32_t position) {
  const uint32_t section = och_cell_sections(view, cell)->groups;
  const uint32_t place = och_slab_start(cell) + position;
  if (cell->level == 0) {
    och_prefetch_record(view, view->layout->layer[cell->layer].places, OCH_LEAF_SIZE,
                        place / OCH_LEAF_SIZE);
  } else if (cell->level < OCH_WIDE_LEVEL) {
    och_prefetch_record(view, section, (OCH_FAN + OCH_GROUP) * 2, place / OCH_GROUP);
  } else {
    och_prefetch_record(view, section, (OCH_FAN + OCH_GROUP) * 4, place / OCH_GROUP);
  }
}

/* Which of 64 ranks, from a multiple of 64, are in a cell of level 0 that is not void. */
static uint64_t match_leaf(OchView *view, const OchCell *cell, uint32_t start) {
  const uint8_t *places = och_places(view, cell) + start % OCH_LEAF_SIZE;
  return och_match_u8(places, cell->low, cell->high - 1) &
         och_range_bits(start, cell->first, cell->end);
}

static uint64_t match_live(OchView *view, const OchCell *cell, uint32_t start) {
  return match_leaf(view, cell, start) &
         ~(view->tombstones ? view->tombstones->words[start / 64] : 0);
}

/* Counts the points in a cell's whole child slabs, and appends its parts in the others. */
static uint32_t count_cell(OchView *view, OchCell cell, OchCells *rest) {
  if (och_cell_is_void(&cell)) {
    return 0;
  }
  if (och_cell_spans_slab(view, &cell)) {
    return cell.high - cell.low;
  }
  if (cell.level == 0) {
    uint32_t count = 0;
    for (uint32_t start = cell.first & ~63U; start < cell.end; start += 64) {
      count += och_count_bits(match_leaf(view, &cell, start));
    }
    return count;
  }
  const uint32_t within = och_slab_span(cell.level - 1U) - 1;
  const uint32_t first = (cell.first + within) & ~within;
  const uint32_t end = cell.end & ~within;
  if (cell.first < first) {
    OCH_PUSH(view->task, rest, och_cell_child(view, &cell, cell.first));
  }
  if (first <= end && end < cell.end) {
    OCH_PUSH(view->task, rest, och_cell_child(view, &cell, end));
  }
  return first < end ? cascade(view, &cell, cell.high, first, end) -
                           cascade(view, &cell, cell.low, first, end)
                     : 0;
}

uint32_t och_count_cells(OchView *view, OchCells *cells) {
  uint32_t count = 0;
  for (size_t next = 0; next < cells->count && och_tick(view->task, OCH_FETCHED_AT_ONCE);) {
    const size_t end = och_batch_end(next, cells->count);
    for (const OchCell *cell = cells->at + next; cell < cells->at + end; cell++) {
      if (!och_cell_is_void(cell) && !och_cell_spans_slab(view, cell)) {
        och_prefetch_position(view, cell, cell->low ? cell->low : cell->high - 1);
      }
    }
    for (; next < end; next++) {
      count += count_cell(view, cells->at[next], cells);
    }
  }
  return count;
}

static void list_leaf(OchView *view, const OchCell *cell, OchRanks *ranks) {
  for (uint32_t start = cell->first & ~63U; start < cell->end; start += 64) {
    for (uint64_t bits = match_live(view, cell, start); bits; bits &= bits - 1) {
      ranks->at[ranks->count++] = start + och_lowest_bit(bits);
    }
  }
}

static void list_groups(OchView *view, const OchCell *cell, OchRanks *ranks) {
  for (uint32_t start = cell->low & ~63U; start < cell->high; start += OCH_GROUP) {
    const uint8_t *group = och_group(view, cell, start);
    uint64_t bits = och_group_match(cell, group) & och_range_bits(start, cell->low, cell->high);
    for (; bits; bits &= bits - 1) {
      const uint32_t rank =
          och_slab_start(cell) + och_group_number(cell, group, OCH_FAN + och_lowest_bit(bits));
      ranks->at[ranks->count] = rank;
      ranks->count += och_is_live(view, rank);
    }
  }
}

void och_cell_ranks(OchView *view, const OchCell *cell, OchRanks *ranks) {
  const uint32_t most = cell->level == 0 ? OCH_LEAF_SIZE : cell->high - cell->low;
  if (!och_cell_is_void(cell) && och_tick(view->task, most) &&
      OCH_RESERVE(view->task, ranks, most)) {
    const size_t start = ranks->count;
    (cell->level == 0 ? list_leaf : list_groups)(view, cell, ranks);
    for (size_t i = start; i < ranks->count; i++) {
      och_prefetch_point(view, ranks->at[i]);
    }
  }
}

static uint32_t leaf_end(OchView *view, const OchCell *cell, OchHand hand) {
  const uint32_t first = cell->first / 64;
  const uint32_t last = (cell->end - 1) / 64;
  for (uint32_t i = 0; i <= last - first; i++) {
    const uint32_t start = 64 * (hand == OCH_LEFT ? first + i : last - i);
    const uint64_t bits = match_live(view, cell, start);
    if (bits) {
      return start + (hand == OCH_LEFT ? och_lowest_bit(bits) : och_highest_bit(bits));
    }
  }
  return OCH_NO_RANK;
}

uint32_t och_cell_end(OchView *view, const OchCell *cell, OchHand hand) {
  if (och_cell_is_void(cell)) {
    return OCH_NO_RANK;
  }
  if (cell->level == 0) {
    return leaf_end(view, cell, hand);
  }
  uint32_t found = OCH_NO_RANK;
  for (uint32_t done = 0;
       found == OCH_NO_RANK && done < cell->end - cell->first && och_tick(view->task, 1);) {
    const OchCell child =
        och_cell_child(view, cell, hand == OCH_LEFT ? cell->first + done : cell->end - 1 - done);
    found = och_cell_end(view, &child, hand);
    done += child.end - child.first;
  }
  return found;
}
