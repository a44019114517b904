/* Filters for all the points of a leaf at once.
 *
 * A leaf's box is divided into a grid, and the leaf stores each point's column and row as 16-bit
 * numbers: its cell. A filter says only what is true of a whole cell. Whatever it leaves open must
 * go to an exact predicate. */
#ifndef OCH_LEAF_H
#define OCH_LEAF_H

#include "core/box_tree/node.h"
#include "core/plane/disc.h"

enum {
  OCH_GRID_STEPS = 65533,
  OCH_FIRST_CELL = -32767, /* the last is 32766, which leaves a number for beyond each end */
  OCH_LEAF_ROWS = 2 * OCH_BOX_LEAF /* where the rows start in a leaf's record, after the columns */
};

typedef struct OchLeaf {
  uint32_t index;
  OchBox box;
} OchLeaf;

/* The column of an x, or the row of a y, in a box that runs from `low` to `high`. It never falls as
 * the value grows, so cells that differ give the exact order of their values. */
OCH_INLINE int16_t och_grid_cell(double value, double low, double high) {
  if (value < low) {
    return INT16_MIN;
  }
  if (value > high) {
    return INT16_MAX;
  }
  const double share = (value - low) / (high - low); /* NaN if the width is 0 or overflows */
  return (int16_t)(OCH_FIRST_CELL + (share > 0 ? (int)(share * OCH_GRID_STEPS) : 0));
}

/* The exact point at a place in a leaf. */
OCH_INLINE OchPoint och_leaf_point(OchView *view, const OchLeaf *leaf, uint32_t place) {
  return och_point_at(view, och_slot_rank(view, leaf->index * OCH_BOX_LEAF + place));
}

/* A function that is positive in a shape and negative outside it, as small integers that give its
 * value in each cell of one leaf. */
typedef struct OchGauge {
  int16_t linear[2]; /* for columns and for rows */
  int16_t square[2];
  int16_t inside_over; /* readings that are sure */
  int16_t outside_under;
} OchGauge;

/* For the half-plane to the left of the line from one point to another. */
OCH_INTERNAL void och_line_gauge(const OchBox *box, OchPoint from, OchPoint to, OchGauge *gauge);
OCH_INTERNAL void och_disc_gauge(const OchBox *box, const OchDisc *disc, OchGauge *gauge);

/* For a function that is within `doubt` of middle + (slope.x + bend.x x) x + (slope.y + bend.y y)
 * y, where x and y run from -1 to 1 across the leaf's box. */
OCH_INTERNAL void och_curve_gauge(double middle, OchPoint slope, OchPoint bend, double doubt,
                                  OchGauge *gauge);

/* Points that are surely in the shape and not on its boundary, and points surely outside it. */
typedef struct OchPointSides {
  uint64_t inside;
  uint64_t outside;
} OchPointSides;

OCH_INTERNAL OchPointSides och_cells_by_gauge(const uint8_t *cells, const OchGauge *gauge);

/* The place of the point with the lowest reading among some points, of which there is one at least.
 * It is about the furthest out. */
OCH_INTERNAL uint32_t och_lowest_reading(const uint8_t *cells, const OchGauge *gauge,
                                         uint64_t points);

/* Some leaves of one node, by their places among its children. Each step is done for all of them
 * before the next, so that their divisions and their waits for memory overlap. */
typedef struct OchLeaves {
  OchLeaf leaf[OCH_FAN];
  uint64_t points[OCH_FAN]; /* those still in question */
  OchGauge gauge[OCH_FAN];
} OchLeaves;

/* Starts them with all their points. */
OCH_INLINE void och_load_leaves(OchView *view, OchNodeName name, OchChildren children,
                                OchLeaves *leaves) {
  const uint8_t *node = och_node(view, name);
  for (; children; children &= children - 1) {
    const uint32_t child = och_lowest_bit(children);
    leaves->leaf[child] = (OchLeaf){och_child_index(name, child), och_child_box(node, child)};
    leaves->points[child] = och_all_points(view, leaves->leaf[child].index);
    view->cells++;
  }
}

OCH_INTERNAL void och_gauge_by_line(OchLeaves *leaves, OchChildren children, OchPoint from,
                                    OchPoint to);
OCH_INTERNAL void och_gauge_by_disc(OchLeaves *leaves, OchChildren children, const OchDisc *disc);

OCH_INLINE OchPointSides och_leaf_sides(OchView *view, const OchLeaves *leaves, uint32_t child) {
  return och_cells_by_gauge(och_leaf_cells(view, leaves->leaf[child].index), &leaves->gauge[child]);
}

enum { OCH_PATH_EDGES = 32 };

/* Where a leaf's points lie from some consecutive edges. A point is near an edge if it is in the
 * cells of the edge's box, or under those in the column of an end. */
typedef struct OchPathSides {
  uint64_t odd;        /* under an odd number of the edges that they are not near */
  uint32_t near_edges; /* those that may have points near them; the arrays are set for these */
  uint64_t near[OCH_PATH_EDGES];
  uint64_t between[OCH_PATH_EDGES]; /* in a column strictly between those of the edge's ends */
} OchPathSides;

/* For up to OCH_PATH_EDGES edges, and so one more vertex. `box` is the leaf's. */
OCH_INTERNAL void och_cells_by_path(const uint8_t *cells, const OchBox *box,
                                    const OchPoint *vertices, uint32_t edges, OchPathSides *sides);

#endif
