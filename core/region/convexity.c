/* Recognising a convex ring: one that runs rightward along one chain and back along another,
 * the two bending opposite ways. A ring with no area, such as a segment or a point, can be one. */
#include "core/plane/predicates.h"
#include "core/region/shape.h"

enum { NOT_CONVEX = 2 };

/* Copies the corners of a ring from its leftmost vertex to its rightmost, `step` places at a
 * time. Returns the side that the chain bulges to, 0 if it is straight, or NOT_CONVEX. */
static int follow_chain(const OchRegion *region, size_t from, size_t to, size_t step,
                        OchPoints *chain) {
  const size_t size = region->vertices.count - 1;
  OchPoint *corners = chain->at;
  size_t count = 1;
  int side = 0;
  corners[0] = region->vertices.at[from];
  do {
    from += from + step < size ? step : step - size;
    const OchPoint next = region->vertices.at[from];
    if (size > 1 && !och_left_of(corners[count - 1], next)) {
      return NOT_CONVEX;
    }
    if (count > 1) {
      const int bulge = och_orient(corners[count - 2], next, corners[count - 1]);
      if (bulge == 0) {
        count--;
      } else if (bulge == -side || count > OCH_CHAIN_EDGES_MAX) {
        return NOT_CONVEX;
      } else {
        side = bulge;
      }
    }
    corners[count++] = next;
  } while (from != to);
  chain->count = count;
  return side;
}

/* Most long rings show at once that they have too many corners. */
static bool starts_with_many_corners(const OchPoints *ring) {
  enum { CORNERS_MAX = 2 * OCH_CHAIN_EDGES_MAX };
  if (ring->count < CORNERS_MAX + 3) {
    return false;
  }
  for (size_t i = 0; i <= CORNERS_MAX; i++) {
    if (och_orient(ring->at[i], ring->at[i + 1], ring->at[i + 2]) == 0) {
      return false;
    }
  }
  return true;
}

void och_region_find_chains(OchTask *task, OchRegion *region) {
  OchPoints *chains = region->chains;
  if (starts_with_many_corners(&region->vertices) ||
      !OCH_RESERVE(task, &chains[0], OCH_CHAIN_EDGES_MAX + 1) ||
      !OCH_RESERVE(task, &chains[1], OCH_CHAIN_EDGES_MAX + 1)) {
    return;
  }
  const OchPoint *vertices = region->vertices.at;
  const size_t size = region->vertices.count - 1;
  size_t left = 0;
  size_t right = 0;
  for (size_t i = 1; i < size; i++) {
    left = och_left_of(vertices[i], vertices[left]) ? i : left;
    right = och_left_of(vertices[right], vertices[i]) ? i : right;
  }
  const int forward = follow_chain(region, left, right, 1, &chains[0]);
  const int backward = follow_chain(region, left, right, size - 1, &chains[1]);
  if (forward == NOT_CONVEX || backward == NOT_CONVEX || forward * backward > 0) {
    chains[0].count = 0;
    chains[1].count = 0;
  } else if (forward > backward) {
    const OchPoints upper = chains[0];
    chains[0] = chains[1];
    chains[1] = upper;
  }
}
