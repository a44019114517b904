#include "core/box_tree/cover.h"

#include "core/plane/hull.h"

/* How a region classes boxes and points. */
typedef enum Method { BY_WALLS, BY_DISC, BY_BORDER, ALL_INSIDE } Method;

typedef struct Descent {
  OchCover *cover;
  OchView *view;
  const OchRegion *region;
  Method method;
  OchSeeding seeding;
  OchBox bounds; /* of the region */
  OchBorder border;
} Descent;

/* ---- Leaves ---- */

/* These three give exactly the points that are in the region. They leave in *gauge one whose
 * readings fall toward the boundary. */

static uint64_t points_in_walls(const Descent *descent, OchScope scope, const OchLeaf *leaf,
                                OchGauge *gauge) {
  OchView *view = descent->view;
  const OchWall *walls = descent->cover->walls.at;
  uint64_t points = och_all_points(view, leaf->index);
  for (const OchWall *wall = walls + scope.first; wall < walls + scope.end; wall++) {
    if (wall->children & scope.child) {
      *gauge = och_line_gauge(&leaf->box, *wall->from, *wall->to);
      const OchPointSides sides = och_cells_by_gauge(och_leaf_cells(view, leaf->index), gauge);
      points &= ~sides.outside;
      for (uint64_t open = points & ~sides.inside; open; open &= open - 1) {
        const uint32_t place = och_lowest_bit(open);
        const OchPoint point = och_leaf_point(view, leaf, place);
        points ^= (uint64_t)(och_orient(*wall->from, *wall->to, point) < 0) << place;
      }
    }
  }
  return points;
}

static uint64_t points_in_disc(const Descent *descent, const OchLeaf *leaf, OchGauge *gauge) {
  OchView *view = descent->view;
  const OchDisc *disc = &descent->region->disc;
  *gauge = och_disc_gauge(&leaf->box, disc);
  const OchPointSides sides = och_cells_by_gauge(och_leaf_cells(view, leaf->index), gauge);
  uint64_t points = och_all_points(view, leaf->index) & ~sides.outside;
  for (uint64_t open = points & ~sides.inside; open; open &= open - 1) {
    const uint32_t place = och_lowest_bit(open);
    points ^= (uint64_t)!och_disc_holds(disc, och_leaf_point(view, leaf, place)) << place;
  }
  return points;
}

static uint64_t points_in_border(const Descent *descent, OchScope scope, const OchLeaf *leaf,
                                 OchGauge *gauge) {
  if (descent->seeding == OCH_WITH_SEEDS) {
    *gauge = och_disc_gauge(&leaf->box, &(OchDisc){och_box_centre(&descent->bounds), 0});
  }
  return och_border_points(&descent->border, scope, leaf);
}

/* Returns whether the leaf has a mask. */
static bool cover_leaf(const Descent *descent, OchScope scope, const OchLeaf *leaf) {
  OchView *view = descent->view;
  OchGauge gauge = {0};
  uint64_t points = descent->method == BY_WALLS  ? points_in_walls(descent, scope, leaf, &gauge)
                    : descent->method == BY_DISC ? points_in_disc(descent, leaf, &gauge)
                                                 : points_in_border(descent, scope, leaf, &gauge);
  view->cells++;
  if (points && descent->seeding == OCH_WITH_SEEDS) {
    const uint32_t place = och_lowest_reading(och_leaf_cells(view, leaf->index), &gauge, points);
    const uint32_t slot = leaf->index * OCH_BOX_LEAF + place;
    points ^= UINT64_C(1) << place;
    och_prefetch_slot(view, slot);
    OCH_PUSH(view->task, &descent->cover->seeds, slot);
  }
  if (points) {
    OCH_PUSH(view->task, &descent->cover->masks, points);
  }
  return points != 0;
}

/* ---- Nodes ---- */

/* The walls or the strands that the descent has in use, which it keeps as a stack. */
static size_t *stack_height(const Descent *descent) {
  return descent->method == BY_BORDER ? &descent->cover->strands.count
                                      : &descent->cover->walls.count;
}

static OchBoxSides class_children(const Descent *descent, OchScope scope, const uint8_t *node,
                                  const OchBox *box, OchChildren wanted) {
  switch (descent->method) {
  case BY_WALLS:
    return och_walls_class(descent->view->task, &descent->cover->walls, scope, node, wanted);
  case BY_DISC:
    return och_boxes_by_disc(node, wanted, &descent->region->disc);
  case BY_BORDER:
    return och_border_class(&descent->border, scope, node, box, wanted);
  default:
    return (OchBoxSides){wanted, 0};
  }
}

static void cover_node(const Descent *descent, OchNodeName name, const OchBox *box,
                       OchScope scope) {
  OchView *view = descent->view;
  OchCover *cover = descent->cover;
  const uint8_t *node = och_node(view, name);
  const OchChildren wanted = och_all_children(view, name);
  OchScope below = {.first = *stack_height(descent)};
  const OchBoxSides sides = class_children(descent, scope, node, box, wanted);
  below.end = *stack_height(descent);
  OchChildren crossed = wanted & ~(sides.inside | sides.outside);
  och_prefetch_children(view, name, crossed);
  view->cells++;

  OchPatch patch = {*box, name, sides.inside, 0, (uint32_t)cover->masks.count, 0};
  for (; crossed && och_tick(view->task, OCH_FAN); crossed &= crossed - 1) {
    const uint32_t child = och_lowest_bit(crossed);
    const OchLeaf part = {och_child_index(name, child), och_child_box(och_node(view, name), child)};
    below.child = 1U << child;
    if (och_same_point(part.box.min, part.box.max)) { /* on the boundary, or very near it */
      patch.whole |= och_region_holds(descent->region, part.box.min) ? below.child : 0;
    } else if (name.level > 0) {
      cover_node(descent, och_child_node(name, child), &part.box, below);
    } else if (cover_leaf(descent, below, &part)) {
      patch.partial |= below.child;
    }
  }
  *stack_height(descent) = below.first;
  if ((patch.whole | patch.partial) && och_ok(view->task)) {
    OCH_PUSH(view->task, &cover->patches, patch);
  }
}

/* Goes down for as long as the region's box meets one child only, without looking at its edges. */
static bool find_top_node(const Descent *descent, OchNodeName *name, OchBox *box) {
  OchView *view = descent->view;
  *name = och_root_node(view);
  *box = view->layout->box;
  while (name->level > 0) {
    const uint8_t *node = och_node(view, *name);
    const OchChildren met =
        och_all_children(view, *name) & och_boxes_meeting(node, &descent->bounds);
    if (met == 0 || met & (met - 1)) {
      return met != 0;
    }
    *box = och_child_box(node, och_lowest_bit(met));
    *name = och_child_node(*name, och_lowest_bit(met));
    view->cells++;
  }
  return true;
}

static Method method_for(const OchRegion *region) {
  if (region->kind != OCH_REGION_POLYGONS) {
    return region->kind == OCH_REGION_DISC ? BY_DISC : ALL_INSIDE;
  }
  return och_chains_have_area(region->chains[0].count, region->chains[1].count) ? BY_WALLS
                                                                                : BY_BORDER;
}

static void add_region_walls(OchTask *task, OchWalls *walls, const OchRegion *region) {
  for (unsigned side = 0; side < 2; side++) {
    const OchPoints *chain = &region->chains[side];
    for (size_t i = 0; i + 1 < chain->count; i++) {
      OCH_PUSH(task, walls, och_wall_of(&chain->at[i], och_side_at(side)));
    }
  }
}

void och_cover_region(OchCover *cover, OchView *view, const OchRegion *region, OchSeeding seeding) {
  Descent descent = {.cover = cover,
                     .view = view,
                     .region = region,
                     .method = method_for(region),
                     .seeding = seeding,
                     .border = {view, region, &cover->strands}};
  cover->patches.count = 0;
  cover->masks.count = 0;
  cover->seeds.count = 0;
  cover->walls.count = 0;
  cover->strands.count = 0;
  OchNodeName top;
  OchBox box;
  if (view->layout->count == 0 || !och_region_box(region, &descent.bounds) ||
      !find_top_node(&descent, &top, &box)) {
    return;
  }
  if (descent.method == BY_WALLS) {
    add_region_walls(view->task, &cover->walls, region);
  } else if (descent.method == BY_BORDER) {
    och_border_start(&descent.border);
  }
  if (och_ok(view->task)) {
    cover_node(&descent, top, &box, (OchScope){0, *stack_height(&descent), 1});
  }
}

uint32_t och_cover_count(const OchCover *cover, const OchView *view) {
  uint32_t count = 0;
  for (size_t i = 0; i < cover->patches.count; i++) {
    const OchPatch *patch = &cover->patches.at[i];
    if (patch->whole) {
      /* The last child of the tree may be short. */
      const uint32_t end = och_first_slot(patch->node, och_highest_bit(patch->whole) + 1);
      count += och_count_bits(patch->whole) << och_child_bits(patch->node.level);
      count -= end - och_min(end, view->layout->count);
    }
  }
  for (size_t i = 0; i < cover->masks.count; i++) {
    count += och_count_bits(cover->masks.at[i]);
  }
  return count;
}

void och_cover_free(OchCover *cover) {
  och_free(cover->patches.at);
  och_free(cover->masks.at);
  och_free(cover->seeds.at);
  och_free(cover->walls.at);
  och_free(cover->strands.at);
  *cover = (OchCover){0};
}

/* `met` counts the children found so far, by the level of their parents. */
static bool meets_few_below(OchView *view, OchNodeName name, const OchBox *box, uint32_t most,
                            uint32_t *met) {
  OchChildren children =
      och_all_children(view, name) & och_boxes_meeting(och_node(view, name), box);
  met[name.level] += och_count_bits(children);
  /* A box that meets more than the four nodes round a corner is wider than one of them. */
  if (met[name.level] > (name.level > 0 ? och_min(most, 4) : most)) {
    return false;
  }
  for (; name.level > 0 && children; children &= children - 1) {
    if (!meets_few_below(view, och_child_node(name, och_lowest_bit(children)), box, most, met)) {
      return false;
    }
  }
  return true;
}

bool och_meets_few_leaves(OchView *view, const OchBox *box, uint32_t most) {
  uint32_t met[OCH_BOX_LEVELS_MAX] = {0};
  return view->layout->count == 0 || meets_few_below(view, och_root_node(view), box, most, met);
}
