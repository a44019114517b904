/* A point is in a polygon if it is on an edge, or if an odd number of edges pass over it. An edge
 * passes over the x from its left end up to, but without, its right end.
 *
 * A box keeps only the strands that may meet it. All the others together pass over its left side an
 * odd or an even number of times, and that is the box's parity. Going right from there, their count
 * changes only where one of them ends above the box. Rings are closed, so an end that does not join
 * another dropped strand joins a kept one:
 *
 *      dropped ______ v          Left of v the dropped strand passes over the box, and right of v
 *                     \          it does not. So a point's count is the parity,
 *           +----------\----+      plus 1 for each end of a kept strand, such as v,
 *           |           \   |        that is above the box and not right of the point,
 *           |       kept \  |      plus the kept edges that pass over the point.
 *           +-------------\-+
 *
 * Each polygon has its own count, and the region is their union. */
#include "core/box_tree/border.h"

#include "core/plane/predicates.h"

static const OchBranch *child_branch(const OchRegion *region, const OchBranch *branch, size_t i) {
  return &region->branches.at[branch->child[i]];
}

static void add_polygons(const OchBorder *border, const OchBranch *branch) {
  if (!och_boxes_meet(&branch->box, &border->view->layout->box)) {
    return;
  }
  if (branch->kind == OCH_UNION) {
    add_polygons(border, child_branch(border->region, branch, 0));
    add_polygons(border, child_branch(border->region, branch, 1));
  } else {
    const uint32_t polygon = (uint32_t)border->strands->count;
    OCH_PUSH(border->view->task, border->strands, (OchStrand){branch, 0, polygon, UINT32_MAX, 0});
  }
}

void och_border_start(const OchBorder *border) {
  const OchRegion *region = border->region;
  if (region->branches.count > 0) {
    add_polygons(border, &region->branches.at[region->branches.count - 1]);
  }
}

/* A strand's ends and its box. Whole rings have no ends, which one vertex twice stands for. */
typedef struct Path {
  const OchPoint *ends[2];
  OchBox box;
} Path;

OCH_INLINE Path path_of(const OchRegion *region, const OchBranch *branch, uint32_t edge) {
  const OchPoint *vertices = region->vertices.at;
  if (!branch) {
    return (Path){{vertices + edge, vertices + edge + 1},
                  och_box_of(vertices[edge], vertices[edge + 1])};
  }
  const uint32_t last = branch->kind == OCH_XOR ? branch->first : branch->last;
  return (Path){{vertices + branch->first, vertices + last}, branch->box};
}

/* Whether the end of a kept strand changes the count somewhere in a box. */
OCH_INLINE bool ends_above(const OchPoint *end, const OchBox *box) {
  return end->y > box->max.y && end->x > box->min.x && end->x <= box->max.x;
}

/* The next strand of a scope from a place on, or the scope's end. */
OCH_INLINE size_t next_strand(const OchBorder *border, OchScope scope, size_t place) {
  while (place < scope.end && !(border->strands->at[place].children & scope.child)) {
    place++;
  }
  return place;
}

/* ---- The children of a node ---- */

/* One polygon against one node. */
typedef struct NodeTally {
  const OchBorder *border;
  const uint8_t *node;
  uint32_t polygon;
  OchChildren wanted;
  OchChildren met;
  OchChildren odd;
} NodeTally;

/* A strand whose box meets several children is split, so that each inherits little. A few edges are
 * worth splitting only if they are long. */
static bool is_worth_splitting(const OchBranch *branch, OchChildren children) {
  OchChildren others = children & (children - 1);
  if (branch->kind == OCH_EDGES) {
    others &= others - 1;
  }
  return others != 0;
}

/* Keeps a strand for the children that it may meet, and adds it to the parity of the others. */
static void tally_strand(NodeTally *tally, const OchBranch *branch, uint32_t edge) {
  const OchRegion *region = tally->border->region;
  const uint8_t *node = tally->node;
  const Path path = path_of(region, branch, edge);
  OchChildren children = tally->wanted & och_boxes_meeting(node, &path.box);
  if (branch && is_worth_splitting(branch, children)) {
    if (branch->kind == OCH_EDGES) {
      for (uint32_t i = branch->first; i < branch->last; i++) {
        tally_strand(tally, NULL, i);
      }
    } else if (och_tick(tally->border->view->task, 1)) {
      tally_strand(tally, child_branch(region, branch, 0), 0);
      tally_strand(tally, child_branch(region, branch, 1), 0);
    }
    return;
  }
  OchChildren under = och_boxes_under(node, path.box.min.y);
  if (!branch && children) {
    /* Boxes that only touch the line must keep the edge, so it is tried in both directions. */
    const bool reversed = path.ends[1]->x < path.ends[0]->x;
    const OchPoint left = *path.ends[reversed];
    const OchPoint right = *path.ends[!reversed];
    const OchBoxSides sides = och_boxes_by_line(node, children, left, right);
    under |= sides.outside;
    children &= ~sides.outside;
    children &=
        sides.inside ? ~och_boxes_by_line(node, sides.inside, right, left).outside : children;
  }
  tally->odd ^=
      under & (och_boxes_from(node, path.ends[0]->x) ^ och_boxes_from(node, path.ends[1]->x));
  tally->met |= children;
  if (children) {
    OCH_PUSH(tally->border->view->task, tally->border->strands,
             (OchStrand){branch, edge, tally->polygon, children, 0});
  }
}

OchBoxSides och_border_class(const OchBorder *border, OchScope scope, const uint8_t *node,
                             const OchBox *box, OchChildren wanted) {
  OchStrands *strands = border->strands;
  OchChildren inside = 0;
  OchChildren met = 0;
  for (size_t place = next_strand(border, scope, scope.first); place < scope.end;) {
    const size_t kept = strands->count;
    NodeTally tally = {
        border,           node, strands->at[place].polygon,
        wanted & ~inside, 0,    strands->at[place].odd & scope.child ? UINT32_MAX : 0};
    do {
      const OchStrand strand = strands->at[place];
      const Path path = path_of(border->region, strand.branch, strand.edge);
      for (size_t i = 0; i < 2; i++) {
        tally.odd ^= ends_above(path.ends[i], box) ? och_boxes_from(node, path.ends[i]->x) : 0;
      }
      tally_strand(&tally, strand.branch, strand.edge);
      place = next_strand(border, scope, place + 1);
    } while (place < scope.end && strands->at[place].polygon == tally.polygon);
    for (size_t i = kept; i < strands->count; i++) {
      strands->at[i].odd = tally.odd;
    }
    inside |= tally.wanted & tally.odd & ~tally.met;
    met |= tally.met;
  }
  och_tick(border->view->task, scope.end - scope.first);
  return (OchBoxSides){inside, wanted & ~(inside | met)};
}

/* ---- The points of a leaf ---- */

/* One polygon against one leaf. */
typedef struct LeafTally {
  const OchBorder *border;
  const OchLeaf *leaf;
  uint8_t cells[OCH_BOX_LEAF_BYTES]; /* a copy, since reading exact points may evict the block */
  uint64_t odd;
  uint64_t on_edge;
} LeafTally;

OCH_INLINE int16_t column_of(const OchLeaf *leaf, double x) {
  return och_grid_cell(x, leaf->box.min.x, leaf->box.max.x);
}

OCH_INLINE int16_t row_of(const OchLeaf *leaf, double y) {
  return och_grid_cell(y, leaf->box.min.y, leaf->box.max.y);
}

static void tally_exactly(LeafTally *tally, const Path *edge, uint64_t points) {
  const OchPoint from = *edge->ends[0];
  const OchPoint to = *edge->ends[1];
  for (; points; points &= points - 1) {
    const uint32_t place = och_lowest_bit(points);
    const OchPoint point = och_leaf_point(tally->border->view, tally->leaf, place);
    const int sign = och_orient(from, to, point);
    const bool spanned = (from.x <= point.x) != (to.x <= point.x);
    tally->on_edge |= (uint64_t)(sign == 0 && och_box_holds(&edge->box, point)) << place;
    tally->odd ^= (uint64_t)(spanned && sign == (from.x < to.x ? -1 : 1)) << place;
  }
}

/* For points in the cells of an edge's box, or in the column of one of its ends. */
static void tally_edge(LeafTally *tally, const Path *edge, const OchPathSides *sides,
                       uint64_t points) {
  const uint64_t spanned = points & sides->between;
  if (spanned) {
    const bool reversed = edge->ends[1]->x < edge->ends[0]->x;
    const OchGauge gauge =
        och_line_gauge(&tally->leaf->box, *edge->ends[reversed], *edge->ends[!reversed]);
    const OchPointSides line = och_cells_by_gauge(tally->cells, &gauge);
    tally->odd ^= spanned & line.outside;
    points &= ~(spanned & (line.inside | line.outside));
  }
  tally_exactly(tally, edge, points);
}

/* Counts how often a strand passes over some points. Its parts matter only to points near it. */
static void tally_points(LeafTally *tally, const OchBranch *branch, uint32_t edge,
                         uint64_t points) {
  const OchRegion *region = tally->border->region;
  const OchLeaf *leaf = tally->leaf;
  const Path path = path_of(region, branch, edge);
  const OchCellPath cells = {{column_of(leaf, path.ends[0]->x), column_of(leaf, path.ends[1]->x)},
                             column_of(leaf, path.box.min.x),
                             column_of(leaf, path.box.max.x),
                             row_of(leaf, path.box.min.y),
                             row_of(leaf, path.box.max.y)};
  const OchPathSides sides = och_cells_by_path(tally->cells, &cells);
  tally->odd ^= points & sides.between & sides.under;
  points &= sides.near | sides.tied;
  if (!points) {
    return;
  }
  if (!branch) {
    tally_edge(tally, &path, &sides, points);
  } else if (branch->kind == OCH_EDGES) {
    for (uint32_t i = branch->first; i < branch->last; i++) {
      tally_points(tally, NULL, i, points);
    }
  } else if (och_tick(tally->border->view->task, 1)) {
    tally_points(tally, child_branch(region, branch, 0), 0, points);
    tally_points(tally, child_branch(region, branch, 1), 0, points);
  }
}

/* Counts an end above the leaf as an edge from there to far on the right. */
static void tally_end(LeafTally *tally, const OchPoint *end, uint64_t points) {
  const int16_t column = column_of(tally->leaf, end->x);
  const OchCellPath cells = {{column, INT16_MAX}, column, INT16_MAX, INT16_MAX, INT16_MAX};
  const OchPathSides sides = och_cells_by_path(tally->cells, &cells);
  tally->odd ^= points & sides.between;
  for (points &= sides.tied; points; points &= points - 1) {
    const uint32_t place = och_lowest_bit(points);
    tally->odd ^= (uint64_t)(end->x <= och_leaf_point(tally->border->view, tally->leaf, place).x)
                  << place;
  }
}

uint64_t och_border_points(const OchBorder *border, OchScope scope, const OchLeaf *leaf) {
  const OchStrand *strands = border->strands->at;
  const uint64_t all = och_all_points(border->view, leaf->index);
  uint64_t open = all; /* in none of the polygons so far */
  LeafTally tally;
  tally.border = border;
  tally.leaf = leaf;
  memcpy(tally.cells, och_leaf_cells(border->view, leaf->index), sizeof tally.cells);
  for (size_t place = next_strand(border, scope, scope.first); place < scope.end && open;) {
    const uint32_t polygon = strands[place].polygon;
    tally.odd = strands[place].odd & scope.child ? UINT64_MAX : 0;
    tally.on_edge = 0;
    do {
      const Path path = path_of(border->region, strands[place].branch, strands[place].edge);
      for (size_t i = 0; i < 2; i++) {
        if (ends_above(path.ends[i], &leaf->box)) {
          tally_end(&tally, path.ends[i], open);
        }
      }
      tally_points(&tally, strands[place].branch, strands[place].edge, open);
      place = next_strand(border, scope, place + 1);
    } while (place < scope.end && strands[place].polygon == polygon);
    open &= ~(tally.odd | tally.on_edge);
  }
  och_tick(border->view->task, scope.end - scope.first);
  return all & ~open;
}
