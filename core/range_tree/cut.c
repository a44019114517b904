#include "core/range_tree/cut.h"

/* Half the amount by which an edge climbs across a direction, times the direction's x. */
static double climb_across(OchPoint direction, OchPoint a, OchPoint b) {
  return fabs(och_guide_key(direction, (OchPoint){b.x / 2 - a.x / 2, b.y / 2 - a.y / 2}));
}

/* The layer nearest in slope to an edge that is not vertical. */
static uint32_t nearest_layer(const OchLayout *layout, OchPoint a, OchPoint b) {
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

/* Whether an edge strays from the vertical or from a layer's direction by no more than the rounding
 * of its ends, and a share of the points' extent across that direction. */
static bool is_oriented_within(const OchLayout *layout, OchPoint a, OchPoint b, double share) {
  const double rounding =
      4 * DBL_EPSILON * (fabs(a.x) + fabs(a.y)) + 4 * DBL_EPSILON * (fabs(b.x) + fabs(b.y));
  const OchBox *box = &layout->box;
  const OchPoint slack = {share * box->max.x - share * box->min.x,
                          share * box->max.y - share * box->min.y};
  bool oriented = layout->layer_count > 0 && fabs(b.x - a.x) <= 2 * rounding + slack.x;
  for (uint32_t i = 0; i < layout->layer_count && !oriented; i++) {
    const OchPoint direction = layout->layer[i].direction;
    oriented = climb_across(direction, a, b) <=
               rounding + (slack.y * direction.x + slack.x * fabs(direction.y)) / 2;
  }
  return oriented;
}

bool och_is_oriented(const OchLayout *layout, OchPoint a, OchPoint b) {
  return is_oriented_within(layout, a, b, 0);
}

bool och_is_nearly_oriented(const OchLayout *layout, OchPoint a, OchPoint b) {
  return is_oriented_within(layout, a, b, OCH_BAND_MAX / 4.0 / och_max(layout->count, 1));
}

bool och_cut_aim(const OchLayout *layout, OchCut *cut, OchClip *clip) {
  OchCell *band = &cut->band;
  if (och_cut_is_vertical(cut)) { /* every point of its ranks is on it */
    band->low = band->high = cut->side == OCH_UPPER ? layout->count : 0;
    return false;
  }
  band->layer = (uint16_t)nearest_layer(layout, cut->left, cut->right);
  cut->rise = och_compare_across(layout->layer[band->layer].direction, cut->right, cut->left);
  *clip = och_clip_between(band, cut->rise > 0 ? cut->left : cut->right,
                           cut->rise > 0 ? cut->right : cut->left);
  if (cut->rise == 0) { /* the points on the edge go to its inner side */
    clip->ties[0] = clip->ties[1] = cut->side == OCH_UPPER ? OCH_AFTER_TIES : OCH_BEFORE_TIES;
  }
  return true;
}
