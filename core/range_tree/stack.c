/* A cell is convex, so between its own anchors the anchor lemma holds for it, and the segment
 * between them hides every lower cell. Each rank is therefore given to the highest cell whose
 * anchors span it, and no two gaps share a rank. */
#include "core/range_tree/stack.h"

#include "core/range_tree/gaps.h"

/* The ranks between two consecutive ends of cells. */
typedef struct Stretch {
  uint32_t first;
  uint32_t open; /* itself if no cell has taken it, or else a later stretch */
} Stretch;

/* Narrows each cell to its anchors, and drops those with no live point. */
static void narrow_to_anchors(OchRangeQuery *query) {
  OchCells *cells = &query->cells;
  size_t kept = 0;
  for (size_t i = 0; i < cells->count; i++) {
    OchCell cell = cells->at[i];
    const uint32_t first = och_cell_end(query->view, &cell, OCH_LEFT);
    const uint32_t last = och_cell_end(query->view, &cell, OCH_RIGHT);
    if (first <= last && last != OCH_NO_RANK) {
      cell.first = first;
      cell.end = last + 1;
      cells->at[kept++] = cell;
    }
  }
  cells->count = kept;
}

static uint32_t next_open(Stretch *stretches, uint32_t index) {
  while (stretches[index].open != index) {
    index = stretches[index].open = stretches[stretches[index].open].open;
  }
  return index;
}

/* Makes gaps of the stretches that are still open, from `index` to before `end`. */
static void take_stretches(OchRangeQuery *query, OchGap gap, Stretch *stretches, uint32_t index,
                           uint32_t end) {
  while ((index = next_open(stretches, index)) < end) {
    gap.cell.first = stretches[index].first;
    for (; index < end && stretches[index].open == index; index++) {
      stretches[index].open = end;
    }
    gap.cell.end = stretches[index].first;
    if (!och_cell_is_void(&gap.cell)) {
      OCH_PUSH(query->view->task, &query->deferred, gap);
    }
  }
}

/* `spans` gives, for each cell, the stretches at which it starts and ends. */
static void stack_side(OchRangeQuery *query, OchSide side, Stretch *stretches,
                       const uint32_t *spans) {
  const size_t count = query->cells.count;
  for (uint32_t i = 0; i < 2 * count; i++) {
    stretches[i].open = i;
  }
  for (size_t i = 0; i < count; i++) {
    const size_t index = side == OCH_UPPER ? i : count - 1 - i;
    OchCell cell = query->cells.at[index];
    och_add_candidate(query->outline, side, cell.first);
    och_add_candidate(query->outline, side, cell.end - 1);
    cell.low = cell.high = side == OCH_UPPER ? cell.high : cell.low;
    const OchGap gap = och_gap(och_cell_inward(query->view, cell, side), side);
    take_stretches(query, gap, stretches, spans[2 * index], spans[2 * index + 1]);
  }
}

void och_stack_gaps(OchRangeQuery *query) {
  OchTask *task = query->view->task;
  narrow_to_anchors(query);
  const size_t ends = 2 * query->cells.count;
  if (ends == 0) {
    return;
  }
  OchKeyed *items = och_sort_space(query->view->task, &query->sorting, ends);
  Stretch *stretches = och_alloc(task, ends, sizeof *stretches);
  uint32_t *spans = och_alloc_zeroed(task, ends, sizeof *spans);
  if (items && stretches && spans) {
    for (uint32_t i = 0; i < ends; i++) {
      const OchCell *cell = &query->cells.at[i / 2];
      items[i] = (OchKeyed){i % 2 ? cell->end : cell->first, i};
    }
    och_sort_keys(task, items, items + ends, ends);
    for (uint32_t i = 0; i < ends && och_ok(task); i++) {
      stretches[i].first = (uint32_t)items[i].key;
      spans[items[i].index] = i;
    }
    for (unsigned side = 0; side < 2 && och_ok(task); side++) {
      stack_side(query, och_side_at(side), stretches, spans);
    }
  }
  och_free(stretches);
  och_free(spans);
}
