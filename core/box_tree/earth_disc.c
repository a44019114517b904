/* Classing boxes and points against a geodesic disc. The filters go by a point's chord from the
 * centre, and only the few points that it leaves open are tested one by one. */
#include "core/box_tree/earth.h"

/* Most children are settled by their parent's relief. */
OchBoxSides och_boxes_by_earth_disc(const uint8_t *node, const OchBox *box, OchChildren wanted,
                                    const OchEarthDisc *disc) {
  const double inner = och_chord_level(disc->inner_chord);
  const double outer = och_chord_level(disc->outer_chord);
  const OchRelief of_node = och_earth_disc_relief(disc, box);
  OchChildren met = wanted & och_boxes_meeting(node, &disc->box);
  OchBoxSides sides = {0, wanted & ~met};
  for (; met; met &= met - 1) {
    const uint32_t child = och_lowest_bit(met);
    const OchBox child_box = och_child_box(node, child);
    const OchTilePart part = och_tile_part(box, &child_box);
    OchHeights levels = och_heights_in_part(&of_node, &part);
    if (!(levels.low > inner || levels.high < outer)) {
      const OchRelief own = och_earth_disc_relief(disc, &child_box);
      levels = och_heights(&own);
    }
    sides.inside |= (OchChildren)(levels.low > inner) << child;
    sides.outside |= (OchChildren)(levels.high < outer) << child;
  }
  return sides;
}

void och_cut_by_earth_disc(OchView *view, const OchEarthDisc *disc, OchChildren children,
                           OchLeaves *leaves) {
  OchGauge inner[OCH_FAN];
  for (OchChildren rest = children; rest; rest &= rest - 1) {
    const uint32_t child = och_lowest_bit(rest);
    const OchRelief relief = och_earth_disc_relief(disc, &leaves->leaf[child].box);
    och_relief_gauge(&relief, och_chord_level(disc->inner_chord), &inner[child]);
    och_relief_gauge(&relief, och_chord_level(disc->outer_chord), &leaves->gauge[child]);
  }
  for (; children; children &= children - 1) {
    const uint32_t child = och_lowest_bit(children);
    const OchLeaf *leaf = &leaves->leaf[child];
    uint64_t points = leaves->points[child] & ~och_leaf_sides(view, leaves, child).outside;
    uint64_t open =
        points & ~och_cells_by_gauge(och_leaf_cells(view, leaf->index), &inner[child]).inside;
    for (; open; open &= open - 1) {
      const uint32_t place = och_lowest_bit(open);
      points ^= (uint64_t)!och_earth_disc_holds(disc, och_leaf_point(view, leaf, place)) << place;
    }
    leaves->points[child] = points;
  }
}
