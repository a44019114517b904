#include "core/box_tree/cover.h"

#include "core/box_tree/earth.h"
#include "core/plane/hull.h"

/* How a region classes boxes and points. */
typedef enum Method { BY_WALLS, BY_DISC, BY_EARTH_DISC, BY_BORDER, ALL_INSIDE } Method;

typedef struct Descent {
  OchCover *cover;
  OchView *view;
  const OchRegion *region;
  Method method;
  OchSeeding seeding;
  OchBox bounds; /* of the region */
  OchBorder border;
  OchScope scope; /* all the walls or strands */
  size_t kept;    /* strands that undecided leaves need */
} Descent;

/* A node whose children have been classed. */
typedef struct Opened {
  OchPatch patch;
  OchChildren crossed; /* neither inside nor outside */
  OchChildren clipped; /* leaves of which only some slots are the view's */
  OchScope scope;      /* the walls or strands that cross the crossed ones */
} Opened;

/* ---- Leaves ---- */

/* Each way of cutting leaves exactly their points that are in the region, and gauges whose readings
 * fall toward its boundary. */

static void cut_by_wall(OchView *view, const OchWall *wall, OchChildren children,
                        OchLeaves *leaves) {
  och_gauge_by_line(leaves, children, *wall->from, *wall->to);
  for (; children; children &= children - 1) {
    const uint32_t child = och_lowest_bit(children);
    const OchLeaf *leaf = &leaves->leaf[child];
    const OchPointSides sides = och_leaf_sides(view, leaves, child);
    uint64_t points = leaves->points[child] & ~sides.outside;
    for (uint64_t open = points & ~sides.inside; open; open &= open - 1) {
      const uint32_t place = och_lowest_bit(open);
      points ^=
          (uint64_t)(och_orient(*wall->from, *wall->to, och_leaf_point(view, leaf, place)) < 0)
          << place;
    }
    leaves->points[child] = points;
  }
}

static void cut_by_disc(OchView *view, const OchDisc *disc, OchChildren children,
                        OchLeaves *leaves) {
  och_gauge_by_disc(leaves, children, disc);
  for (; children; children &= children - 1) {
    const uint32_t child = och_lowest_bit(children);
    const OchLeaf *leaf = &leaves->leaf[child];
    const OchPointSides sides = och_leaf_sides(view, leaves, child);
    uint64_t points = leaves->points[child] & ~sides.outside;
    for (uint64_t open = points & ~sides.inside; open; open &= open - 1) {
      const uint32_t place = och_lowest_bit(open);
      points ^= (uint64_t)!och_disc_holds(disc, och_leaf_point(view, leaf, place)) << place;
    }
    leaves->points[child] = points;
  }
}

void och_decide_leaves(OchCover *cover, OchView *view, OchScope scope, OchChildren children,
                       OchLeaves *leaves) {
  const OchBorder border = {view, cover->region, &cover->strands};
  for (; children; children &= children - 1) {
    const uint32_t child = och_lowest_bit(children);
    scope.child = 1U << child;
    leaves->points[child] = och_border_points(&border, scope, &leaves->leaf[child]);
  }
}

/* Undecided leaves keep the strands from being popped. Past a bound on those, all are decided. */
static bool postpones_leaves(const Descent *descent) {
  enum { STRANDS_KEPT_MAX = 1 << 14 };
  return descent->method == BY_BORDER && descent->seeding == OCH_SEEDS_FIRST &&
         descent->cover->strands.count <= STRANDS_KEPT_MAX;
}

static uint32_t furthest_leaf(const OchLeaves *leaves, OchChildren children, OchPoint from) {
  uint32_t found = och_lowest_bit(children);
  for (double most = 0; children; children &= children - 1) {
    const OchPoint centre = och_box_centre(&leaves->leaf[och_lowest_bit(children)].box);
    const double square =
        (centre.x - from.x) * (centre.x - from.x) + (centre.y - from.y) * (centre.y - from.y);
    found = square > most ? och_lowest_bit(children) : found;
    most = square > most ? square : most;
  }
  return found;
}

/* A border has no one direction in a leaf, so its seeds are the points furthest from its middle. */
static void cut_by_border(Descent *descent, Opened *opened, OchLeaves *leaves) {
  const OchDisc middle = {och_box_centre(&descent->bounds), 0};
  if (postpones_leaves(descent)) {
    opened->patch.undecided =
        (opened->crossed ^ 1U << furthest_leaf(leaves, opened->crossed, middle.centre)) &
        ~opened->clipped;
    opened->patch.scope = opened->scope;
    opened->crossed ^= opened->patch.undecided;
    descent->kept = descent->cover->strands.count;
  }
  if (descent->seeding != OCH_WITHOUT_SEEDS) {
    och_gauge_by_disc(leaves, opened->crossed, &middle);
  }
  och_decide_leaves(descent->cover, descent->view, opened->scope, opened->crossed, leaves);
}

static void take_seeds(const Descent *descent, OchChildren children, OchLeaves *leaves) {
  OchView *view = descent->view;
  for (; children; children &= children - 1) {
    const uint32_t child = och_lowest_bit(children);
    const uint32_t leaf = leaves->leaf[child].index;
    const uint32_t place = och_lowest_reading(och_leaf_cells(view, leaf), &leaves->gauge[child],
                                              leaves->points[child]);
    leaves->points[child] ^= UINT64_C(1) << place;
    och_add_seed(descent->cover, view, leaf * OCH_BOX_LEAF + place);
  }
}

static OchChildren leaves_with_points(OchChildren children, const OchLeaves *leaves) {
  OchChildren found = 0;
  for (; children; children &= children - 1) {
    found |= (OchChildren)(leaves->points[och_lowest_bit(children)] != 0)
             << och_lowest_bit(children);
  }
  return found;
}

static void cut_leaves(Descent *descent, Opened *opened, OchLeaves *leaves) {
  OchView *view = descent->view;
  const OchWalls *walls = &descent->cover->walls;
  if (descent->method == BY_WALLS) {
    for (size_t i = opened->scope.first; i < opened->scope.end; i++) {
      cut_by_wall(view, &walls->at[i], walls->at[i].children & opened->crossed, leaves);
    }
  } else if (descent->method == BY_DISC) {
    cut_by_disc(view, &descent->region->disc, opened->crossed, leaves);
  } else if (descent->method == BY_EARTH_DISC) {
    och_cut_by_earth_disc(view, &descent->region->earth_disc, opened->crossed, leaves);
  } else {
    cut_by_border(descent, opened, leaves);
  }
}

static void clip_leaves(OchSlots slots, OchChildren children, OchLeaves *leaves) {
  for (; children; children &= children - 1) {
    const uint32_t first = leaves->leaf[och_lowest_bit(children)].index * OCH_BOX_LEAF;
    leaves->points[och_lowest_bit(children)] &=
        och_low_bits(slots.end - first) & ~och_low_bits(och_max(slots.first, first) - first);
  }
}

static void cover_leaves(Descent *descent, Opened *opened) {
  OchView *view = descent->view;
  OchCover *cover = descent->cover;
  OchPatch *patch = &opened->patch;
  const OchChildren clipped = opened->clipped & (patch->whole | opened->crossed);
  OchLeaves leaves;
  och_load_leaves(view, patch->node, opened->crossed | clipped, &leaves);
  if (opened->crossed) {
    cut_leaves(descent, opened, &leaves);
  }
  clip_leaves(view->slots, clipped, &leaves);
  patch->partial = leaves_with_points(opened->crossed, &leaves);
  if (descent->seeding != OCH_WITHOUT_SEEDS) {
    take_seeds(descent, patch->partial, &leaves);
    patch->partial = leaves_with_points(patch->partial, &leaves);
  }
  patch->partial |= patch->whole & clipped;
  patch->whole &= ~clipped;
  patch->first_mask = (uint32_t)cover->masks.count;
  for (OchChildren rest = patch->partial; rest; rest &= rest - 1) {
    OCH_PUSH(view->task, &cover->masks, leaves.points[och_lowest_bit(rest)]);
  }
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
  case BY_EARTH_DISC:
    return och_boxes_by_earth_disc(node, box, wanted, &descent->region->earth_disc);
  case BY_BORDER:
    return och_border_class(&descent->border, scope, node, box, wanted);
  default:
    return (OchBoxSides){wanted, 0};
  }
}

/* Classes some of a node's children, and starts to fetch those that are crossed. */
static void open_node(const Descent *descent, OchNodeName name, const OchBox *box, OchScope scope,
                      OchChildren wanted, Opened *opened) {
  OchView *view = descent->view;
  const size_t first = *stack_height(descent);
  const OchBoxSides sides = class_children(descent, scope, och_node(view, name), box, wanted);
  *opened = (Opened){{.box = *box, .node = name, .whole = sides.inside},
                     wanted & ~(sides.inside | sides.outside),
                     0,
                     {first, *stack_height(descent), 0}};
  och_prefetch_children(view, name, opened->crossed);
  view->cells++;
}

static void cover_node(Descent *descent, Opened *opened);

/* All the crossed children are opened before any is followed, so that memory has time to answer. */
static void cover_children(Descent *descent, Opened *opened) {
  OchView *view = descent->view;
  const OchNodeName name = opened->patch.node;
  const size_t height = *stack_height(descent);
  Opened children[OCH_FAN];
  size_t count = 0;
  for (OchChildren rest = opened->crossed; rest; rest &= rest - 1) {
    const uint32_t child = och_lowest_bit(rest);
    const OchBox box = och_child_box(och_node(view, name), child);
    opened->scope.child = 1U << child;
    if (!och_same_point(box.min, box.max)) {
      const OchNodeName below = och_child_node(name, child);
      open_node(descent, below, &box, opened->scope, och_all_children(view, below),
                &children[count++]);
    } else if (och_region_holds(descent->region, box.min)) { /* many rows on the boundary */
      opened->patch.whole |= opened->scope.child;
    }
  }
  for (size_t i = 0; i < count && och_tick(view->task, OCH_BOX_LEAF); i++) {
    cover_node(descent, &children[i]);
  }
  *stack_height(descent) = height > descent->kept ? height : descent->kept;
}

static void cover_node(Descent *descent, Opened *opened) {
  if (opened->crossed | opened->clipped) {
    (opened->patch.node.level > 0 ? cover_children : cover_leaves)(descent, opened);
  }
  if ((opened->patch.whole | opened->patch.partial | opened->patch.undecided) &&
      och_ok(descent->view->task)) {
    OCH_PUSH(descent->view->task, &descent->cover->patches, opened->patch);
  }
}

/* The children from the one that holds a slot on. */
static OchChildren children_from(OchNodeName name, uint32_t slot) {
  const uint32_t child = slot >> och_child_bits(name.level);
  const uint32_t first = och_child_index(name, 0);
  return ~(OchChildren)och_low_bits(och_min(och_max(child, first) - first, OCH_FAN));
}

/* Covers the view's slots under a node. For as long as they and the region's box meet one child
 * only, it goes down without looking at the region's edges. It does the same into a child that has
 * other slots too, of which there is at most one at each end. */
static void cover_slots(Descent *descent, OchNodeName name, const OchBox *box) {
  OchView *view = descent->view;
  const OchSlots slots = view->slots;
  const uint32_t span = UINT32_C(1) << och_child_bits(name.level);
  const OchChildren touched =
      children_from(name, slots.first) & ~children_from(name, slots.end + span - 1);
  const OchChildren filled =
      children_from(name, slots.first + span - 1) &
      (slots.end < view->layout->count ? ~children_from(name, slots.end) : touched);
  const OchChildren met = och_all_children(view, name) & touched &
                          och_boxes_meeting(och_node(view, name), &descent->bounds);
  const OchChildren deeper = name.level == 0 ? 0 : met & (met - 1) ? met & ~filled : met;
  if (met & ~deeper) {
    Opened opened;
    open_node(descent, name, box, descent->scope, met & ~deeper, &opened);
    opened.clipped = met & ~deeper & ~filled;
    cover_node(descent, &opened);
    *stack_height(descent) =
        descent->scope.end > descent->kept ? descent->scope.end : descent->kept;
  }
  for (OchChildren rest = deeper; rest && och_ok(view->task); rest &= rest - 1) {
    const OchBox below = och_child_box(och_node(view, name), och_lowest_bit(rest));
    view->cells++;
    cover_slots(descent, och_child_node(name, och_lowest_bit(rest)), &below);
  }
}

/* Starts at the lowest node that has all the view's slots. */
static void cover_view(Descent *descent) {
  OchView *view = descent->view;
  OchNodeName top = och_root_node(view);
  const uint32_t differing = view->slots.first ^ (view->slots.end - 1);
  while (top.level > 0 && differing >> och_child_bits(top.level) == 0) {
    top = (OchNodeName){top.level - 1, view->slots.first >> och_child_bits(top.level)};
  }
  const OchNodeName parent = {top.level + 1, top.index / OCH_FAN};
  const OchBox box = top.level == view->layout->box_root_level
                         ? view->layout->box
                         : och_child_box(och_node(view, parent), top.index % OCH_FAN);
  cover_slots(descent, top, &box);
}

static Method method_for(const OchRegion *region) {
  if (region->kind == OCH_REGION_EARTH_DISC) {
    return BY_EARTH_DISC;
  }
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
  cover->region = region;
  cover->patches.count = 0;
  cover->masks.count = 0;
  cover->seeds.count = 0;
  cover->walls.count = 0;
  cover->strands.count = 0;
  if (view->slots.first == view->slots.end || !och_region_box(region, &descent.bounds)) {
    return;
  }
  if (descent.method == BY_WALLS) {
    add_region_walls(view->task, &cover->walls, region);
  } else if (descent.method == BY_BORDER) {
    och_border_start(&descent.border);
  }
  descent.scope = (OchScope){0, *stack_height(&descent), 1};
  if (och_ok(view->task)) {
    cover_view(&descent);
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

/* `met` counts the children found so far, by the level of their parents. Even a point can meet
 * the four nodes round a corner. */
static bool meets_few_below(OchView *view, OchNodeName name, const OchBox *box, uint32_t most,
                            uint32_t *met) {
  OchChildren children =
      och_all_children(view, name) & och_boxes_meeting(och_node(view, name), box);
  met[name.level] += och_count_bits(children);
  if (met[name.level] > (name.level > 0 ? 4 + most / OCH_FAN : most)) {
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
