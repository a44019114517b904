/* Whether a region holds a point, by counting the edges that pass over it. An edge spans the
 * points from its left end up to, but without, its right end. */
#include "core/plane/predicates.h"
#include "core/region/shape.h"

typedef enum Verdict { EVEN, ODD, ON_BOUNDARY } Verdict;

static Verdict cross_edges(const OchPoint *vertex, const OchPoint *last, OchPoint p) {
  bool odd = false;
  bool before = och_left_of(p, *vertex);
  for (; vertex < last; vertex++) {
    const bool before_next = och_left_of(p, vertex[1]);
    if (before != before_next) {
      const int sign = och_orient(vertex[0], vertex[1], p);
      if (sign == 0) {
        return ON_BOUNDARY;
      }
      odd ^= (sign < 0) == before_next;
    } else if (och_same_point(p, *vertex)) {
      return ON_BOUNDARY;
    }
    before = before_next;
  }
  return odd ? ODD : EVEN;
}

static Verdict cross_branch(const OchRegion *region, const OchBranch *branch, OchPoint p) {
  const OchPoint *vertices = region->vertices.at;
  if (!och_box_holds(&branch->box, p)) {
    /* A path passes over the point an odd number of times if its ends are on either hand. */
    const bool is_path = branch->kind == OCH_PATH || branch->kind == OCH_EDGES;
    return is_path && p.y < branch->box.min.y &&
                   och_left_of(p, vertices[branch->first]) != och_left_of(p, vertices[branch->last])
               ? ODD
               : EVEN;
  }
  if (branch->kind == OCH_EDGES) {
    return cross_edges(vertices + branch->first, vertices + branch->last, p);
  }
  const Verdict first = cross_branch(region, &region->branches.at[branch->child[0]], p);
  if (first == ON_BOUNDARY || (first == ODD && branch->kind == OCH_UNION)) {
    return first;
  }
  const Verdict second = cross_branch(region, &region->branches.at[branch->child[1]], p);
  if (second == ON_BOUNDARY) {
    return second;
  }
  return first == second ? EVEN : ODD;
}

bool och_region_holds(const OchRegion *region, OchPoint point) {
  if (region->kind == OCH_REGION_EARTH_DISC) {
    return och_earth_disc_holds(&region->earth_disc, point);
  }
  if (region->kind != OCH_REGION_POLYGONS) {
    return region->kind == OCH_REGION_EVERYWHERE || och_disc_holds(&region->disc, point);
  }
  const size_t count = region->branches.count;
  return count > 0 && cross_branch(region, &region->branches.at[count - 1], point) != EVEN;
}
