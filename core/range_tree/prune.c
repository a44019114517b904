/* A gap lies under its ceiling: the line in its layer's direction through its top position, from
 * the x of its first rank to that of its last. What is under one side of a hull is convex. So if
 * the hull of the candidates so far hides both ends of the ceiling, it hides the whole gap.
 *
 *               o-----------o
 *             /     L_____R   \          L and R are the ends of the ceiling
 *           /       | gap |     \        and each o is a candidate
 *         o         |     |       o
 *
 * The ends are rounded outward (line.h), and compared with the hull exactly. So rounding can only
 * keep a gap that might have been dropped. */
#include "core/range_tree/prune.h"

#include "core/hull/outline.h"
#include "core/plane/line.h"
#include "core/range_tree/gaps.h"

/* Whether a point is on or under a side of a hull, and strictly between the x of its ends. In the
 * column of an end, a point may come before the first vertex or after the last, and the edge there
 * may be vertical, so that every height is on its line. */
static bool is_hidden(const OchPoints *hull, OchSide side, OchPoint point) {
  OCH_ASSERT(hull->count >= 2);
  if (!(point.x > hull->at[0].x && point.x < hull->at[hull->count - 1].x && isfinite(point.y))) {
    return false;
  }
  /* Bisects the edges, without a branch, for the last that starts at or before the point's x. */
  const OchPoint *left = hull->at;
  for (size_t count = hull->count - 1; count > 1; count -= count / 2) {
    left += left[count / 2].x <= point.x ? count / 2 : 0;
  }
  return och_orient(left[0], left[1], point) != side;
}

/* Level 0 does not store the rank at a position, so a gap there is always kept. */
static bool gap_is_hidden(OchRangeQuery *query, const OchGap *gap) {
  OchView *view = query->view;
  const OchCell *cell = &gap->cell;
  const OchPoints *hull = &query->outline->halves[och_side_index(gap->side)].points;
  if (cell->level == 0 || hull->count < 2) {
    return false;
  }
  const OchPoint top = och_point_at(view, och_rank_at(view, cell, och_gap_top(gap)));
  const OchLine ceiling = {top, {0, 0}, view->layout->layer[cell->layer].direction};
  const double left = och_point_at(view, cell->first).x;
  const double right = och_point_at(view, cell->end - 1).x;
  return is_hidden(hull, gap->side, (OchPoint){left, och_line_bound(&ceiling, left, gap->side)}) &&
         is_hidden(hull, gap->side, (OchPoint){right, och_line_bound(&ceiling, right, gap->side)});
}

/* The top point's address comes from its group, so it is fetched in a second pass. */
static void prune_batch(OchRangeQuery *query, const OchGap *gaps, const OchGap *end) {
  OchView *view = query->view;
  for (const OchGap *gap = gaps; gap < end; gap++) {
    och_prefetch_position(view, &gap->cell, och_gap_top(gap));
    och_prefetch_point(view, gap->cell.first);
    och_prefetch_point(view, gap->cell.end - 1);
  }
  for (const OchGap *gap = gaps; gap < end; gap++) {
    if (gap->cell.level > 0) {
      och_prefetch_point(view, och_rank_at(view, &gap->cell, och_gap_top(gap)));
    }
  }
  for (const OchGap *gap = gaps; gap < end; gap++) {
    if (!gap_is_hidden(query, gap)) {
      och_add_gap(query, gap);
    }
  }
}

/* Nothing is deferred while this runs, so the array stays where it is. */
void och_prune_gaps(OchRangeQuery *query) {
  /* Finding the hull so far pays only if there are enough gaps, for the number of candidates. */
  enum { GAPS_MIN = 8, CANDIDATES_PER_GAP_MAX = 128 };
  const OchGap *gaps = query->deferred.at;
  const size_t count = query->deferred.count;
  query->deferred.count = 0;
  const size_t candidates =
      query->outline->halves[0].found.count + query->outline->halves[1].found.count;
  if (count < GAPS_MIN || candidates / CANDIDATES_PER_GAP_MAX > count) {
    for (size_t i = 0; i < count; i++) {
      och_add_gap(query, &gaps[i]);
    }
    return;
  }
  och_reduce_candidates(query->outline, OCH_LOWER);
  och_reduce_candidates(query->outline, OCH_UPPER);
  for (size_t i = 0; i < count && och_tick(query->view->task, OCH_FETCHED_AT_ONCE);
       i += OCH_FETCHED_AT_ONCE) {
    prune_batch(query, gaps + i, gaps + och_batch_end(i, count));
  }
}
