/* In a slab the boundary takes up some bands of one layer. No edge passes between two bands, so
 * one point there speaks for all. A band with many points is looked at again in the child slabs,
 * where it is thinner. */
#include "core/range_tree/cover.h"

#include "core/range_tree/cut.h"
#include "core/range_tree/direct.h"
#include "core/segment/lookup.h"

enum {
  TESTED_UNSEEN_MAX = 32, /* so few points are tested without looking for the boundary */
  TESTED_BAND_MAX = 64,
  STAIRCASE_BAND_MAX = 384, /* a hull tests only some of a band's points */
  POINTS_PER_BAND_MIN = 4   /* bands that crowd a cell more than this are taken as one */
};

/* Keeps a cell that the boundary does not divide, if it is inside. */
static void classify_cell(OchRangeQuery *query, const OchCell *cell) {
  OchView *view = query->view;
  if (och_cell_is_void(cell)) {
    return;
  }
  const uint32_t rank = cell->level > 0 && och_cell_spans_slab(view, cell)
                            ? och_rank_at(view, cell, cell->low)
                            : och_cell_end(view, cell, OCH_LEFT);
  if (rank != OCH_NO_RANK && och_region_holds(query->region, och_point_at(view, rank))) {
    OCH_PUSH(view->task, &query->cells, *cell);
  }
}

typedef struct BandOrder {
  OchPoint direction;
  const OchBand *bands;
} BandOrder;

static bool band_precedes(const void *context, uint32_t a, uint32_t b) {
  const BandOrder *order = context;
  return och_compare_across(order->direction, order->bands[a].low, order->bands[b].low) < 0;
}

/* Replaces the bands from `base` on by disjoint ones, from the bottom up. */
static void merge_bands(OchRangeQuery *query, OchPoint direction, size_t base) {
  OchBands *bands = &query->bands;
  const size_t count = bands->count - base;
  OchKeyed *items = och_sort_space(query->view->task, &query->sorting, count);
  if (count < 2 || !items || !OCH_RESERVE(query->view->task, bands, count)) {
    return;
  }
  const BandOrder order = {
      direction, memcpy(bands->at + bands->count, bands->at + base, count * sizeof *bands->at)};
  for (size_t i = 0; i < count; i++) {
    items[i] = (OchKeyed){0, (uint32_t)i};
  }
  och_sort_by(query->view->task, items, items + count, count, band_precedes, &order);
  bands->count = base;
  for (size_t i = 0; i < count; i++) {
    const OchBand *band = &order.bands[items[i].index];
    if (i == 0 || !och_band_absorb(direction, &bands->at[bands->count - 1], band)) {
      bands->at[bands->count++] = *band;
    }
  }
}

static void cover_cell(OchRangeQuery *query, OchCell cell, OchBand band);

static void cover_band(OchRangeQuery *query, const OchCell *cell, OchBand band) {
  const uint32_t most = query->outline ? STAIRCASE_BAND_MAX : TESTED_BAND_MAX;
  if (cell->level == 0 || cell->high - cell->low <= most) {
    och_test_cell(query, cell);
    return;
  }
  for (uint32_t rank = cell->first; rank < cell->end && och_tick(query->view->task, 1);) {
    const OchCell child = och_cell_child(query->view, cell, rank);
    cover_cell(query, child, band);
    rank = child.end;
  }
}

/* Covers the region's points in a cell, all of whose points lie in the band. */
static void cover_cell(OchRangeQuery *query, OchCell cell, OchBand band) {
  OchView *view = query->view;
  if (cell.high - cell.low <= TESTED_UNSEEN_MAX) {
    och_test_cell(query, &cell);
    return;
  }
  const OchPoint first = och_point_at(view, cell.first);
  const OchPoint last = och_point_at(view, cell.end - 1);
  if (och_same_point(first, last)) {
    classify_cell(query, &cell);
    return;
  }
  const OchWindow window = {view->layout->layer[cell.layer].direction, band, first.x, last.x};
  const size_t base = query->bands.count;
  och_region_bands(view->task, query->region, &window, &query->bands);
  merge_bands(query, window.direction, base);
  const size_t count = query->bands.count - base;
  if (count > (cell.level > 0 ? (cell.high - cell.low) / POINTS_PER_BAND_MIN : 0)) {
    query->bands.count = base;
    cover_band(query, &cell, band);
    return;
  }
  while (query->bands.count > base && cell.low < cell.high) {
    const OchBand crossed = query->bands.at[--query->bands.count];
    OchCell part = cell;
    OchClip clip = och_clip_between(&part, crossed.low, crossed.high);
    och_clip_cells(view, &clip, 1);
    const OchCell over = {cell.layer, cell.level, cell.first, cell.end, part.high, cell.high};
    classify_cell(query, &over);
    cover_band(query, &part, crossed);
    cell.high = part.low;
  }
  query->bands.count = base;
  classify_cell(query, &cell);
}

void och_cover(OchRangeQuery *query) {
  OchView *view = query->view;
  OchBox box;
  if (!query->region) {
    OCH_PUSH(view->task, &query->cells, och_root_cell(view, 0));
  } else if (och_region_box(query->region, &box)) {
    OchLookup ends[2] = {{box.min, OCH_BEFORE_TIES, 0}, {box.max, OCH_AFTER_TIES, 0}};
    och_search_ranks(view, ends, 2);
    if (ends[0].rank < ends[1].rank) {
      OchBand band;
      const OchCell cell = och_bounding_cell(query, ends[0].rank, ends[1].rank, &band);
      if (!och_gather_within(query, &cell)) {
        cover_cell(query, cell, band);
      }
    }
  }
}
