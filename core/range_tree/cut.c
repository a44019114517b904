#include "core/range_tree/cut.h"

#include "core/plane/line.h"

/* Half the amount by which an edge climbs across a direction, times the direction's x. */
static double climb_across(OchPoint direction, OchPoint a, OchPoint b) {
  return fabs(och_guide_key(direction, (OchPoint){b.x / 2 - a.x / 2, b.y / 2 - a.y / 2}));
}

uint32_t och_nearest_layer(const OchLayout *layout, OchPoint a, OchPoint b) {
  uint32_t nearest = 0;
  double least = HUGE_VAL;
  for (uint32_t i = 0; i < layout->layer_count; i++) {
    const OchPoint direction = layout->layer[i].direction;
    const double climb = climb_across(direction, a, b) / direction.x;
    if (climb < least) {
      least = climb;
      nearest = i;
    }
  }
  return nearest;
}

bool och_is_oriented(const OchLayout *layout, OchPoint a, OchPoint b) {
  const double size = fmax(fmax(fabs(a.x), fabs(a.y)), fmax(fabs(b.x), fabs(b.y)));
  const double rounding = 8 * DBL_EPSILON * size;
  const OchPoint direction = layout->layer[och_nearest_layer(layout, a, b)].direction;
  return fabs(b.x - a.x) <= rounding || climb_across(direction, a, b) <= rounding / 2;
}

bool och_cut_aim(const OchLayout *layout, OchCut *cut, OchClip *clip) {
  OchCell *band = &cut->band;
  if (och_cut_is_vertical(cut)) { /* every point of its ranks is on it */
    band->low = band->high = cut->side == OCH_UPPER ? layout->count : 0;
    return false;
  }
  band->layer = (uint16_t)och_nearest_layer(layout, cut->left, cut->right);
  cut->rise = och_compare_across(layout->layer[band->layer].direction, cut->right, cut->left);
  *clip = och_clip_between(band, cut->rise > 0 ? cut->left : cut->right,
                           cut->rise > 0 ? cut->right : cut->left);
  if (cut->rise == 0) { /* the points on the edge go to its inner side */
    clip->ties[0] = clip->ties[1] = cut->side == OCH_UPPER ? OCH_AFTER_TIES : OCH_BEFORE_TIES;
  }
  return true;
}

/* A point on or just beyond the edge. */
static OchPoint beyond_cut(const OchCut *cut, double x, OchSide side) {
  return (OchPoint){x, och_segment_bound(cut->left, cut->right, x, side)};
}

/* An edge crosses a child slab in a thinner band than it does the parent. */
static bool narrowing_clip(OchView *view, const OchCut *cut, OchCell *child, OchClip *clip) {
  enum { WORTH_NARROWING = 16 };
  if (child->level == 0 || child->high - child->low <= WORTH_NARROWING) {
    return false;
  }
  const OchPoint first = och_point_at(view, child->first);
  const OchPoint last = och_point_at(view, child->end - 1);
  if (och_same_point(first, last)) { /* no band could part them, but one test serves them all */
    const bool under = och_cut_admits(cut, first) == (cut->side == OCH_UPPER);
    child->low = child->high = under ? och_slab_size(view, child) : 0;
    return false;
  }
  *clip = och_clip_between(child, beyond_cut(cut, cut->rise > 0 ? first.x : last.x, OCH_LOWER),
                           beyond_cut(cut, cut->rise > 0 ? last.x : first.x, OCH_UPPER));
  return true;
}

OchCell och_cut_child(OchView *view, const OchCut *cut, const OchCell *band, uint32_t rank) {
  OchCell child = och_cell_child(view, band, rank);
  OchClip clip;
  if (narrowing_clip(view, cut, &child, &clip)) {
    och_clip_cells(view, &clip, 1);
  }
  return child;
}

size_t och_cut_children(OchView *view, const OchCut *cut, const OchCell *band,
                        OchCell children[OCH_FAN]) {
  OchClip clips[OCH_FAN];
  size_t count = 0;
  size_t clip_count = 0;
  for (uint32_t rank = band->first; rank < band->end; rank = children[count++].end) {
    children[count] = och_cell_child(view, band, rank);
    clip_count += narrowing_clip(view, cut, &children[count], &clips[clip_count]);
  }
  och_clip_cells(view, clips, clip_count);
  return och_tick(view->task, count) ? count : 0;
}
