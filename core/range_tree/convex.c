#include "core/range_tree/convex.h"

#include "core/range_tree/cut.h"
#include "core/range_tree/gaps.h"
#include "core/segment/lookup.h"

_Static_assert(2 * OCH_CHAIN_EDGES_MAX <= OCH_BATCH_MAX, "one batch serves every edge");

/* The edges of each chain that have any rank, from left to right. Each chain's edges share out
 * the same ranks: those from the region's leftmost point to its rightmost. */
typedef struct Cuts {
  OchCut at[2][OCH_CHAIN_EDGES_MAX];
  uint32_t count[2];
  uint32_t first;
  uint32_t end;
} Cuts;

/* Searches for the rank of each vertex: the two ends, and then the corners of each chain. */
static void rank_vertices(OchRangeQuery *query, OchLookup *lookups) {
  const OchPoints *chains = query->region->chains;
  size_t count = 0;
  lookups[count++] = (OchLookup){chains[0].at[0], OCH_BEFORE_TIES, 0};
  lookups[count++] = (OchLookup){chains[0].at[chains[0].count - 1], OCH_AFTER_TIES, 0};
  for (const OchPoints *chain = chains; chain < chains + 2; chain++) {
    for (size_t i = 1; i + 1 < chain->count; i++) {
      lookups[count++] = (OchLookup){chain->at[i], OCH_BEFORE_TIES, 0};
    }
  }
  och_search_ranks(query->view, lookups, count);
}

/* Whether a band's points can be tested at once. A lattice can have a row of about the square root
 * of its points within rounding of an edge, and those the box tree would test one by one too. */
static bool band_is_thin(const OchView *view, const OchCell *band) {
  const uint64_t positions = band->high - band->low;
  return band->level == 0 || positions <= OCH_BAND_MAX ||
         positions * positions <= 4 * (uint64_t)view->layout->count;
}

/* Returns whether each band is thin or has few ranks, and so has few points. */
static bool place_cuts(OchRangeQuery *query, Cuts *cuts) {
  OchView *view = query->view;
  const OchPoints *chains = query->region->chains;
  OchLookup vertices[2 * OCH_CHAIN_EDGES_MAX];
  rank_vertices(query, vertices);
  cuts->first = vertices[0].rank;
  cuts->end = och_max(vertices[0].rank, vertices[1].rank);
  const OchLookup *corner = vertices + 2;
  OchClip clips[2 * OCH_CHAIN_EDGES_MAX];
  size_t clip_count = 0;
  for (unsigned side = 0; side < 2; side++) {
    const OchPoints *chain = &chains[side];
    OchCell band = och_root_cell(view, 0);
    band.end = cuts->first;
    cuts->count[side] = 0;
    for (size_t i = 1; i < chain->count; i++) {
      band.first = band.end;
      band.end = i + 1 < chain->count ? (corner++)->rank : cuts->end;
      band.end = och_min(och_max(band.first, band.end), cuts->end);
      if (band.first < band.end) {
        OchCut *cut = &cuts->at[side][cuts->count[side]++];
        *cut = (OchCut){chain->at[i - 1], chain->at[i], och_side_at(side), 0, band};
        clip_count += och_cut_aim(view->layout, cut, &clips[clip_count]);
      }
    }
  }
  och_clip_cells(view, clips, clip_count);
  bool thin = true;
  for (const OchClip *clip = clips; clip < clips + clip_count; clip++) {
    thin &= band_is_thin(view, clip->cell) || clip->cell->end - clip->cell->first <= OCH_LEAF_SIZE;
  }
  return thin;
}

/* ---- Along one edge ---- */

/* Sets query->tested to the band's live points that the edge admits. */
static void test_band(OchRangeQuery *query, const OchCut *cut, const OchCell *band) {
  OchRanks *ranks = &query->tested;
  ranks->count = 0;
  och_cell_ranks(query->view, band, ranks);
  size_t kept = 0;
  for (size_t i = 0; i < ranks->count; i++) {
    ranks->at[kept] = ranks->at[i];
    kept += och_cut_admits(cut, och_point_at(query->view, ranks->at[i]));
  }
  ranks->count = kept;
}

/* Counts the admitted points that have to be tested, and adds cells for the others. */
static uint32_t count_admitted(OchRangeQuery *query, const OchCut *cut, const OchCell *band) {
  OchView *view = query->view;
  if (band_is_thin(view, band)) {
    OCH_PUSH(view->task, &query->cells, och_cell_inward(view, *band, cut->side));
    test_band(query, cut, band);
    return (uint32_t)query->tested.count;
  }
  uint32_t count = 0;
  for (uint32_t rank = band->first; rank < band->end;) {
    const OchCell child = och_cell_child(view, band, rank);
    count += count_admitted(query, cut, &child);
    rank = child.end;
  }
  return count;
}

/* Every point between the region's ends is admitted by one chain at least, and those inside by
 * both. */
bool och_convex_count(OchRangeQuery *query, uint32_t *count) {
  Cuts cuts;
  if (!place_cuts(query, &cuts)) {
    return false;
  }
  uint32_t admitted = 0;
  for (unsigned side = 0; side < 2; side++) {
    for (const OchCut *cut = cuts.at[side]; cut < cuts.at[side] + cuts.count[side]; cut++) {
      admitted += count_admitted(query, cut, &cut->band);
    }
  }
  *count = admitted + och_count_cells(query->view, &query->cells) - (cuts.end - cuts.first);
  return true;
}

static void gather_admitted(OchRangeQuery *query, const OchCut *cut, const OchCell *band) {
  OchView *view = query->view;
  if (band_is_thin(view, band)) {
    test_band(query, cut, band);
    for (size_t i = 0; i < query->tested.count; i++) {
      och_add_candidate(query->outline, cut->side, query->tested.at[i]);
    }
    const OchGap gap = och_gap(och_cell_inward(view, *band, cut->side), cut->side);
    och_add_gap(query, &gap);
    return;
  }
  for (uint32_t rank = band->first; rank < band->end;) {
    const OchCell child = och_cell_child(view, band, rank);
    gather_admitted(query, cut, &child);
    rank = child.end;
  }
}

/* ---- Anchors ---- */

/* A lower and an upper edge, and their bands in one slab, for the ranks that they share. */
typedef struct Trapezoid {
  const OchCut *cut[2];
  OchCell band[2];
} Trapezoid;

static bool trapezoid_holds(OchView *view, const Trapezoid *trapezoid, uint32_t rank) {
  const OchPoint point = och_point_at(view, rank);
  return och_cut_admits(trapezoid->cut[0], point) && och_cut_admits(trapezoid->cut[1], point);
}

/* Beside a tall vertical edge one of the first few points is usually inside. */
static uint32_t find_near_anchor(OchView *view, const Trapezoid *trapezoid, OchHand hand) {
  enum { TRIED_MAX = 16 };
  const OchCell *band = &trapezoid->band[0];
  for (uint32_t i = 0; i < och_min(band->end - band->first, TRIED_MAX); i++) {
    const uint32_t rank = hand == OCH_LEFT ? band->first + i : band->end - 1 - i;
    if (trapezoid_holds(view, trapezoid, rank) && och_is_live(view, rank)) {
      return rank;
    }
  }
  return OCH_NO_RANK;
}

static uint32_t find_leaf_anchor(OchView *view, const Trapezoid *trapezoid, OchHand hand) {
  OchCell under = trapezoid->band[1];
  under.low = 0;
  for (;;) {
    const uint32_t rank = och_cell_end(view, &under, hand);
    if (rank == OCH_NO_RANK) {
      return rank;
    }
    if (och_places(view, &trapezoid->band[0])[rank % OCH_LEAF_SIZE] >= trapezoid->band[0].low &&
        trapezoid_holds(view, trapezoid, rank)) {
      return rank;
    }
    under.first = hand == OCH_LEFT ? rank + 1 : under.first;
    under.end = hand == OCH_LEFT ? under.end : rank;
  }
}

static uint32_t find_anchor(OchView *view, const Trapezoid *trapezoid, OchHand hand) {
  const OchCell *lower = &trapezoid->band[0];
  const OchCell *upper = &trapezoid->band[1];
  /* In a whole slab the points under the lower edge are among those under the upper edge. */
  if (och_cell_spans_slab(view, lower)
          ? upper->high <= lower->low
          : upper->high == 0 || lower->low == och_slab_size(view, lower)) {
    return OCH_NO_RANK;
  }
  if (lower->level == 0) {
    return find_leaf_anchor(view, trapezoid, hand);
  }
  uint32_t found = OCH_NO_RANK;
  for (uint32_t done = 0;
       found == OCH_NO_RANK && done < lower->end - lower->first && och_tick(view->task, 1);) {
    const uint32_t rank = hand == OCH_LEFT ? lower->first + done : lower->end - 1 - done;
    const Trapezoid child = {
        {trapezoid->cut[0], trapezoid->cut[1]},
        {och_cell_child(view, lower, rank), och_cell_child(view, upper, rank)}};
    found = find_anchor(view, &child, hand);
    done += child.band[0].end - child.band[0].first;
  }
  return found;
}

/* The leftmost or the rightmost live point in the region, or OCH_NO_RANK. */
static uint32_t anchor_of(OchView *view, const Cuts *cuts, OchHand hand) {
  uint32_t passed[2] = {0, 0};
  uint32_t found = OCH_NO_RANK;
  while (found == OCH_NO_RANK && passed[0] < cuts->count[0] && passed[1] < cuts->count[1]) {
    Trapezoid trapezoid;
    for (unsigned side = 0; side < 2; side++) {
      const uint32_t index = hand == OCH_LEFT ? passed[side] : cuts->count[side] - 1 - passed[side];
      trapezoid.cut[side] = &cuts->at[side][index];
      trapezoid.band[side] = trapezoid.cut[side]->band;
    }
    const uint32_t first = och_max(trapezoid.band[0].first, trapezoid.band[1].first);
    const uint32_t end = och_min(trapezoid.band[0].end, trapezoid.band[1].end);
    for (unsigned side = 0; side < 2; side++) {
      OchCell *band = &trapezoid.band[side];
      passed[side] += hand == OCH_LEFT ? band->end == end : band->first == first;
      band->first = first;
      band->end = end;
    }
    found = find_near_anchor(view, &trapezoid, hand);
    found = found == OCH_NO_RANK ? find_anchor(view, &trapezoid, hand) : found;
  }
  return found;
}

bool och_convex_gaps(OchRangeQuery *query) {
  OchView *view = query->view;
  Cuts cuts;
  if (!place_cuts(query, &cuts)) {
    return false;
  }
  const uint32_t anchors[2] = {anchor_of(view, &cuts, OCH_LEFT), anchor_of(view, &cuts, OCH_RIGHT)};
  if (anchors[OCH_LEFT] == OCH_NO_RANK || anchors[OCH_RIGHT] == OCH_NO_RANK) {
    return true;
  }
  for (unsigned side = 0; side < 2; side++) {
    och_add_candidate(query->outline, och_side_at(side), anchors[OCH_LEFT]);
    och_add_candidate(query->outline, och_side_at(side), anchors[OCH_RIGHT]);
    for (const OchCut *cut = cuts.at[side]; cut < cuts.at[side] + cuts.count[side]; cut++) {
      OchCell band = cut->band;
      band.first = och_max(band.first, anchors[OCH_LEFT] + 1);
      band.end = och_min(band.end, anchors[OCH_RIGHT]);
      if (band.first >= band.end) {
        continue;
      }
      if (!och_cut_is_vertical(cut)) {
        gather_admitted(query, cut, &band);
        continue;
      }
      /* Of the points on a vertical edge, only the one furthest from the anchor matters. */
      band = och_cell_inward(view, band, cut->side);
      const uint32_t rank = och_cell_end(view, &band, side ? OCH_RIGHT : OCH_LEFT);
      if (rank != OCH_NO_RANK) {
        och_add_candidate(query->outline, cut->side, rank);
      }
    }
  }
  return true;
}
