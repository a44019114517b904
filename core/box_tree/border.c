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
typedef struct Course {
  const OchPoint *ends[2];
  OchBox box;
} Course;

OCH_INLINE Course course_of(const OchRegion *region, const OchBranch *branch, uint32_t edge) {
  const OchPoint *vertices = region->vertices.at;
  if (!branch) {
    return (Course){{vertices + edge, vertices + edge + 1},
                    och_box_of(vertices[edge], vertices[edge + 1])};
  }
  const uint32_t last = branch->kind == OCH_XOR ? branch->first : branch->last;
  return (Course){{vertices + branch->first, vertices + last}, branch->box};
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

/* A branch whose box meets several children is split, so that each inherits little. That gains
 * nothing if it goes to and fro along one row of them, and a few edges must be long to be worth it.
 */
static bool is_worth_splitting(const NodeTally *tally, const OchBranch *branch,
                               OchChildren children) {
  enum { ROW = 6, FEW_EDGES = 16 };
  const OchRegion *region = tally->border->region;
  const uint32_t count = och_count_bits(children);
  const bool has_halves = branch->kind != OCH_EDGES;
  if (count < (branch->kind == OCH_XOR || branch->last - branch->first > FEW_EDGES ? 2 : 3)) {
    return false;
  }
  for (uint32_t i = 0; i < 2 && count <= ROW; i++) {
    const Course part = course_of(region, has_halves ? child_branch(region, branch, i) : NULL,
                                  i ? branch->last - 1 : branch->first);
    if (children & ~och_boxes_meeting(tally->node, &part.box)) {
      return true;
    }
  }
  return count > ROW;
}

/* Keeps a strand for the children that it may meet, and adds it to the parity of the others. */
static void tally_strand(NodeTally *tally, const OchBranch *branch, uint32_t edge) {
  const OchRegion *region = tally->border->region;
  const uint8_t *node = tally->node;
  const Course course = course_of(region, branch, edge);
  OchChildren children = tally->wanted & och_boxes_meeting(node, &course.box);
  if (branch && is_worth_splitting(tally, branch, children)) {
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
  OchChildren under = och_boxes_under(node, course.box.min.y);
  if (!branch && children) {
    /* Boxes that only touch the line must keep the edge, so it is tried in both directions. */
    const bool reversed = course.ends[1]->x < course.ends[0]->x;
    const OchPoint left = *course.ends[reversed];
    const OchPoint right = *course.ends[!reversed];
    const OchBoxSides sides = och_boxes_by_line(node, children, left, right);
    under |= sides.outside;
    children &= ~sides.outside;
    children &=
        sides.inside ? ~och_boxes_by_line(node, sides.inside, right, left).outside : children;
  }
  tally->odd ^=
      under & (och_boxes_from(node, course.ends[0]->x) ^ och_boxes_from(node, course.ends[1]->x));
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
      const Course course = course_of(border->region, strand.branch, strand.edge);
      for (size_t i = 0; i < 2; i++) {
        tally.odd ^= ends_above(course.ends[i], box) ? och_boxes_from(node, course.ends[i]->x) : 0;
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

static void tally_exactly(LeafTally *tally, const OchPoint *edge, uint64_t points) {
  const OchBox box = och_box_of(edge[0], edge[1]);
  for (; points; points &= points - 1) {
    const uint32_t place = och_lowest_bit(points);
    const OchPoint point = och_leaf_point(tally->border->view, tally->leaf, place);
    const int sign = och_orient(edge[0], edge[1], point);
    const bool spanned = (edge[0].x <= point.x) != (edge[1].x <= point.x);
    tally->on_edge |= (uint64_t)(sign == 0 && och_box_holds(&box, point)) << place;
    tally->odd ^= (uint64_t)(spanned && sign == (edge[0].x < edge[1].x ? -1 : 1)) << place;
  }
}

/* An edge's line settles most of the points that are near it and between its ends. */
static void tally_edges(LeafTally *tally, const OchPoint *vertices, uint32_t edges,
                        uint64_t points) {
  const OchBox *box = &tally->leaf->box;
  OchPathSides sides;
  OchGauge gauges[OCH_PATH_EDGES];
  och_cells_by_path(tally->cells, box, vertices, edges, &sides);
  tally->odd ^= points & sides.odd;
  for (uint32_t rest = sides.near_edges; rest; rest &= rest - 1) {
    const uint32_t i = och_lowest_bit(rest);
    const bool reversed = vertices[i + 1].x < vertices[i].x;
    och_line_gauge(box, vertices[i + reversed], vertices[i + !reversed], &gauges[i]);
  }
  for (uint32_t rest = sides.near_edges; rest; rest &= rest - 1) {
    const uint32_t i = och_lowest_bit(rest);
    const OchPointSides line = och_cells_by_gauge(tally->cells, &gauges[i]);
    const uint64_t near = points & sides.near[i];
    const uint64_t settled = near & sides.between[i] & (line.inside | line.outside);
    tally->odd ^= settled & line.outside;
    if (near != settled) {
      tally_exactly(tally, vertices + i, near ^ settled);
    }
  }
}

/* Those of some points that may be in a box: the ones near its diagonal. */
static uint64_t points_near(const LeafTally *tally, const OchBox *box, uint64_t points) {
  const OchPoint diagonal[] = {box->min, box->max};
  OchPathSides sides;
  if (!och_boxes_meet(box, &tally->leaf->box)) {
    return 0;
  }
  och_cells_by_path(tally->cells, &tally->leaf->box, diagonal, 1, &sides);
  return sides.near_edges ? points & sides.near[0] : 0;
}

/* Counts how often a branch passes over some points. For those outside its box, the chord between
 * its ends does as well. */
static void tally_branch(LeafTally *tally, const OchBranch *branch, uint64_t points) {
  const OchRegion *region = tally->border->region;
  const Course course = course_of(region, branch, 0);
  if (branch->kind != OCH_XOR && branch->last - branch->first <= OCH_PATH_EDGES) {
    tally_edges(tally, course.ends[0], branch->last - branch->first, points);
    return;
  }
  const uint64_t near = points_near(tally, &branch->box, points);
  if (near != points && branch->box.min.y >= tally->leaf->box.min.y) {
    tally_edges(tally, (const OchPoint[]){*course.ends[0], *course.ends[1]}, 1, points ^ near);
  }
  if (near && och_tick(tally->border->view->task, OCH_PATH_EDGES)) {
    tally_branch(tally, child_branch(region, branch, 0), near);
    tally_branch(tally, child_branch(region, branch, 1), near);
  }
}

/* An end above the leaf counts for the points that a level edge from the leaf's left side to that
 * end does not pass over. */
static void tally_end(LeafTally *tally, const OchPoint *end, uint64_t points) {
  tally->odd ^= points;
  tally_edges(tally, (const OchPoint[]){{tally->leaf->box.min.x, end->y}, *end}, 1, points);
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
      const Course course = course_of(border->region, strands[place].branch, strands[place].edge);
      for (size_t i = 0; i < 2; i++) {
        if (ends_above(course.ends[i], &leaf->box)) {
          tally_end(&tally, course.ends[i], open);
        }
      }
      if (strands[place].branch) {
        tally_branch(&tally, strands[place].branch, open);
      } else {
        tally_edges(&tally, course.ends[0], 1, open);
      }
      place = next_strand(border, scope, place + 1);
    } while (place < scope.end && strands[place].polygon == polygon);
    open &= ~(tally.odd | tally.on_edge);
  }
  och_tick(border->view->task, scope.end - scope.first);
  return all & ~open;
}
