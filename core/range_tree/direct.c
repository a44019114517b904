#include "core/range_tree/direct.h"

#include "core/range_tree/cut.h"

enum { DIRECT_CELLS_MAX = 4, DIRECT_POINTS_MAX = 400 };

typedef enum Membership { UNTESTED, OUTSIDE, INSIDE } Membership;

/* A cell's points in one of its two orders, each with its place in the other. */
typedef struct Listing {
  const uint32_t *ranks;
  uint32_t count;
  uint32_t keys[OCH_TESTED_POSITIONS_MAX];
  uint8_t membership[OCH_TESTED_POSITIONS_MAX];
} Listing;

/* Goes through the points from one end, and takes those inside whose keys pass all before them:
 * the staircase toward one corner. Only they and their rivals are tested. */
static void take_corner(OchRangeQuery *query, Listing *listing, OchSide side, bool backward,
                        uint32_t flip) {
  int64_t best = -1;
  for (uint32_t i = 0; i < listing->count; i++) {
    const uint32_t at = backward ? listing->count - 1 - i : i;
    if ((listing->keys[at] ^ flip) <= best) {
      continue;
    }
    if (listing->membership[at] == UNTESTED) {
      const OchPoint point = och_point_at(query->view, listing->ranks[at]);
      listing->membership[at] = och_region_holds(query->region, point) ? INSIDE : OUTSIDE;
    }
    if (listing->membership[at] == INSIDE) {
      best = listing->keys[at] ^ flip;
      och_add_candidate(query->outline, side, listing->ranks[at]);
    }
  }
}

static void take_corners(OchRangeQuery *query, const OchCell *cell, const uint32_t *ranks,
                         uint32_t count) {
  Listing listing;
  listing.ranks = ranks;
  listing.count = count;
  const uint8_t *places = cell->level == 0 ? och_places(query->view, cell) : NULL;
  for (uint32_t i = 0; i < count; i++) {
    listing.keys[i] = places ? places[ranks[i] % OCH_LEAF_SIZE] : ranks[i];
    listing.membership[i] = UNTESTED;
  }
  for (unsigned corner = 0; corner < 4; corner++) {
    const bool backward = corner & 1;
    const bool rising = corner & 2;
    take_corner(query, &listing, och_side_at(places ? rising : backward), backward,
                rising ? 0 : UINT32_MAX);
  }
}

void och_test_cell(OchRangeQuery *query, const OchCell *cell) {
  OchRanks *ranks = &query->tested;
  size_t kept = ranks->count;
  och_cell_ranks(query->view, cell, ranks);
  if (!query->outline) {
    for (size_t i = kept; i < ranks->count; i++) {
      ranks->at[kept] = ranks->at[i];
      kept += och_region_holds(query->region, och_point_at(query->view, ranks->at[i]));
    }
  } else if (ranks->count > kept) {
    take_corners(query, cell, ranks->at + kept, (uint32_t)(ranks->count - kept));
  }
  ranks->count = kept;
}

OchCell och_bounding_cell(OchRangeQuery *query, uint32_t first, uint32_t end, OchBand *band) {
  OchView *view = query->view;
  const uint32_t flattest = och_nearest_layer(view->layout, (OchPoint){0, 0}, (OchPoint){1, 0});
  OchCell cell = och_root_cell(view, flattest);
  cell.first = first;
  cell.end = end;
  OchBox box = {{0, 0}, {0, 0}};
  och_region_box(query->region, &box);
  *band = och_band_of(view->layout->layer[flattest].direction, box);
  OchClip clip = och_clip_between(&cell, band->low, band->high);
  och_clip_cells(view, &clip, 1);
  return cell;
}

typedef struct SmallCells {
  OchCell at[DIRECT_CELLS_MAX];
  size_t count;
  uint64_t points; /* expected, if ranks and positions are independent */
} SmallCells;

static bool add_small_cells(OchView *view, const OchCell *cell, SmallCells *cells) {
  const uint32_t positions = cell->high - cell->low;
  if (positions <= OCH_TESTED_POSITIONS_MAX) {
    cells->points += (uint64_t)positions * (cell->end - cell->first) / och_slab_size(view, cell);
    if (cells->count == DIRECT_CELLS_MAX || cells->points > DIRECT_POINTS_MAX) {
      return false;
    }
    cells->at[cells->count++] = *cell;
    return true;
  }
  for (uint32_t rank = cell->first; rank < cell->end;) {
    const OchCell child = och_cell_child(view, cell, rank);
    if (!add_small_cells(view, &child, cells)) {
      return false;
    }
    rank = child.end;
  }
  return true;
}

/* Whether a square of this many ranks, on evenly spread points, would be small. */
static bool may_be_small(const OchRangeQuery *query, uint64_t width) {
  return width * width <= (uint64_t)DIRECT_POINTS_MAX * query->view->layout->count;
}

bool och_gather_within(OchRangeQuery *query, const OchCell *bound) {
  SmallCells cells = {.count = 0};
  if (!may_be_small(query, bound->end - bound->first) ||
      !add_small_cells(query->view, bound, &cells)) {
    return false;
  }
  for (size_t i = 0; i < cells.count; i++) {
    och_test_cell(query, &cells.at[i]);
  }
  return true;
}

bool och_gather_directly(OchRangeQuery *query, uint32_t first, uint32_t end) {
  if (first == end) {
    return true;
  }
  if (!may_be_small(query, end - first)) {
    return false;
  }
  OchBand band;
  const OchCell bound = och_bounding_cell(query, first, end, &band);
  return och_gather_within(query, &bound);
}
