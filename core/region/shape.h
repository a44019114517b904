/* The inside of a region. Polygons have their boundary in a tree of boxes, and a convex one has its
 * two chains as well. */
#ifndef OCH_SHAPE_H
#define OCH_SHAPE_H

#include "core/base/sort.h"
#include "core/earth/disc.h"
#include "core/region/region.h"

/* A convex region with more edges than this in a chain is treated like any other region. A chain
 * of oriented edges has at most one for each orientation. */
enum { OCH_CHAIN_EDGES_MAX = 40 };

typedef enum OchBranchKind {
  OCH_UNION, /* of polygons: a point is inside if it is in either branch */
  OCH_XOR,   /* of one polygon's rings */
  OCH_PATH,  /* consecutive edges of one ring, in two branches */
  OCH_EDGES  /* a few consecutive edges, with no branches */
} OchBranchKind;

typedef struct OchBranch {
  OchBox box;
  OchBranchKind kind;
  uint32_t first; /* the vertices that start and end a path or its edges */
  uint32_t last;
  uint32_t child[2];
} OchBranch;

typedef enum OchRegionKind {
  OCH_REGION_POLYGONS,
  OCH_REGION_DISC,
  OCH_REGION_EARTH_DISC,
  OCH_REGION_EVERYWHERE
} OchRegionKind;

/* The arrays are empty unless the kind is OCH_REGION_POLYGONS. */
struct OchRegion {
  OchRegionKind kind;
  bool is_on_earth;
  OchDisc disc;
  OchEarthDisc earth_disc;
  OchPoints vertices;            /* ring after ring, each closed */
  OCH_ARRAY(OchBranch) branches; /* the root is last; an empty region has none */
  /* If the region is convex, its lower and upper chain from its leftmost point to its rightmost,
   * without collinear vertices. Otherwise they are empty. */
  OchPoints chains[2];
  OCH_ARRAY(OchKeyed) roots; /* working space: branches yet to be joined */
  OCH_ARRAY(OchKeyed) spare;
};

OCH_INLINE bool och_region_is_convex(const OchRegion *region) {
  return region->chains[0].count > 0;
}

/* Fills the chains, if the region's one ring is convex. */
OCH_INTERNAL void och_region_find_chains(OchTask *task, OchRegion *region);

#endif
