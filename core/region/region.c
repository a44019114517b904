/* Making a region from a geometry. */
#include "core/format/disc_value.h"
#include "core/format/read.h"
#include "core/region/shape.h"

enum { EDGES_PER_BRANCH = 16 };

OchRegion *och_region_new(OchTask *task) {
  return och_alloc_zeroed(task, 1, sizeof(OchRegion));
}

void och_region_free(OchRegion *region) {
  if (region) {
    och_free(region->vertices.at);
    och_free(region->branches.at);
    och_free(region->chains[0].at);
    och_free(region->chains[1].at);
    och_free(region->roots.at);
    och_free(region->spare.at);
    och_free(region);
  }
}

/* There is room for every branch before the first is added. */
static uint32_t add_branch(OchRegion *region, OchBranch branch) {
  region->branches.at[region->branches.count] = branch;
  return (uint32_t)region->branches.count++;
}

static uint32_t join_branches(OchRegion *region, OchBranchKind kind, uint32_t a, uint32_t b) {
  const OchBranch *at = region->branches.at;
  return add_branch(
      region,
      (OchBranch){och_box_join(at[a].box, at[b].box), kind, at[a].first, at[b].last, {a, b}});
}

static uint32_t add_path(OchRegion *region, uint32_t first, uint32_t last) {
  if (last - first > EDGES_PER_BRANCH) {
    const uint32_t middle = first + (last - first) / 2;
    const uint32_t start = add_path(region, first, middle);
    return join_branches(region, OCH_PATH, start, add_path(region, middle, last));
  }
  const OchPoint *vertices = region->vertices.at;
  OchBox box = {vertices[first], vertices[first]};
  for (uint32_t i = first + 1; i <= last; i++) {
    box = och_box_join(box, (OchBox){vertices[i], vertices[i]});
  }
  return add_branch(region, (OchBranch){box, OCH_EDGES, first, last, {0, 0}});
}

/* Copies a ring without repeated vertices and closes it. A line becomes a ring of no area by going
 * back the way it came. */
static uint32_t add_ring(OchRegion *region, const OchPoint *points, OchShape shape) {
  OchPoint *vertices = region->vertices.at;
  const uint32_t first = (uint32_t)region->vertices.count;
  const uint32_t steps = shape.kind == OCH_LINESTRING ? 2 * shape.count - 1 : shape.count;
  uint32_t last = first;
  vertices[first] = points[0];
  for (uint32_t i = 1; i < steps; i++) {
    const OchPoint next = points[i < shape.count ? i : steps - 1 - i];
    if (!och_same_point(next, vertices[last])) {
      vertices[++last] = next;
    }
  }
  if (last == first || !och_same_point(vertices[last], points[0])) {
    vertices[++last] = points[0];
  }
  region->vertices.count = last + 1;
  return add_path(region, first, last);
}

/* Joins branches into one, halving them by x and by y in turn so that its boxes stay apart. */
static uint32_t join_roots(OchTask *task, OchRegion *region, OchBranchKind kind, OchKeyed *roots,
                           size_t count, bool by_x) {
  if (count == 1 || !och_tick(task, count)) {
    return roots[0].index;
  }
  for (size_t i = 0; i < count; i++) {
    const OchPoint corner = region->branches.at[roots[i].index].box.min;
    roots[i].key = och_double_key(by_x ? corner.x : corner.y);
  }
  och_sort_keys(task, roots, region->spare.at, count);
  const size_t half = count / 2;
  const uint32_t start = join_roots(task, region, kind, roots, half, !by_x);
  const uint32_t rest = join_roots(task, region, kind, roots + half, count - half, !by_x);
  return join_branches(region, kind, start, rest);
}

/* Replaces the roots from `base` on by one. */
static void merge_roots(OchTask *task, OchRegion *region, OchBranchKind kind, size_t base) {
  if (region->roots.count > base) {
    OchKeyed *roots = region->roots.at + base;
    const uint32_t root = join_roots(task, region, kind, roots, region->roots.count - base, true);
    roots[0].index = root;
    region->roots.count = base + 1;
  }
}

static void clear_region(OchRegion *region) {
  region->kind = OCH_REGION_POLYGONS;
  region->is_on_earth = false;
  region->vertices.count = 0;
  region->branches.count = 0;
  region->chains[0].count = 0;
  region->chains[1].count = 0;
  region->roots.count = 0;
}

static bool reserve_region(OchTask *task, OchRegion *region, const OchGeometry *geometry) {
  const size_t shapes = geometry->shapes.count;
  size_t points = geometry->points.count;
  for (size_t i = 0; i < shapes; i++) {
    points += geometry->shapes.at[i].kind == OCH_LINESTRING ? geometry->shapes.at[i].count : 0;
  }
  /* Halving leaves at least half the most edges in a branch, unless it is a whole ring. */
  const size_t branches = 2 * (points / (EDGES_PER_BRANCH / 2) + shapes);
  return OCH_RESERVE(task, &region->vertices, points + shapes) &&
         OCH_RESERVE(task, &region->branches, branches) &&
         OCH_RESERVE(task, &region->roots, shapes) && OCH_RESERVE(task, &region->spare, shapes);
}

/* Points and lines are usually passed by mistake, unless they are a hull or come with a polygon. */
static bool serves_as_region(const OchGeometry *geometry) {
  const OchShape *shapes = geometry->shapes.at;
  for (size_t i = 0; i < geometry->shapes.count; i++) {
    if (shapes[i].kind == OCH_POLYGON || shapes[i].kind == OCH_MULTIPOLYGON) {
      return true;
    }
  }
  return (shapes[0].kind == OCH_POINT && shapes[0].count == 1) ||
         (shapes[0].kind == OCH_LINESTRING && shapes[0].count == 2);
}

bool och_region_set(OchTask *task, OchRegion *region, const OchGeometry *geometry) {
  clear_region(region);
  const OchShape *shapes = geometry->shapes.at;
  if (!serves_as_region(geometry)) {
    return och_fail_with_remedy(
        task, OCH_INVALID,
        "give a POLYGON or MULTIPOLYGON, such as ochull_box() or ochull_regular() makes",
        "the region is a %s%s", och_kind_name(shapes[0].kind),
        geometry->points.count == 0        ? " that is empty"
        : shapes[0].kind == OCH_COLLECTION ? " with no polygon in it"
                                           : "");
  }
  if (!reserve_region(task, region, geometry)) {
    return false;
  }
  size_t used = 0;
  size_t rings = 0;
  size_t polygon_base = 0;
  for (size_t i = 0; i < geometry->shapes.count && och_ok(task); i++) {
    /* Any shape but a ring starts another polygon, so a point or a line has one to itself. */
    if (shapes[i].kind != OCH_RING) {
      merge_roots(task, region, OCH_XOR, polygon_base);
      polygon_base = region->roots.count;
    }
    if (och_kind_owns_points(shapes[i].kind) && shapes[i].count > 0 &&
        och_tick(task, shapes[i].count)) {
      const uint32_t root = add_ring(region, geometry->points.at + used, shapes[i]);
      region->roots.at[region->roots.count++] = (OchKeyed){0, root};
      used += shapes[i].count;
      rings++;
    }
  }
  merge_roots(task, region, OCH_XOR, polygon_base);
  merge_roots(task, region, OCH_UNION, 0);
  if (rings == 1) {
    och_region_find_chains(task, region);
  }
  if (!och_ok(task)) {
    clear_region(region);
  }
  return och_ok(task);
}

void och_region_set_disc(OchRegion *region, OchDisc disc) {
  clear_region(region);
  region->kind = OCH_REGION_DISC;
  region->disc = disc;
}

bool och_region_read(OchTask *task, OchRegion *region, const uint8_t *bytes, size_t size,
                     OchGeometry *geometry) {
  OchDisc disc = {{0, 0}, 0};
  clear_region(region);
  och_geometry_clear(geometry);
  if (size == 1 && bytes[0] == '*') {
    region->kind = OCH_REGION_EVERYWHERE;
  } else if (!och_is_disc_value(bytes, size)) {
    return och_geometry_read(task, bytes, size, geometry) && och_region_set(task, region, geometry);
  } else if (och_disc_value_read(task, bytes, size, &disc)) {
    och_region_set_disc(region, disc);
  }
  return och_ok(task);
}

const OchRegion *och_region_everywhere(bool on_earth) {
  static const OchRegion regions[] = {{.kind = OCH_REGION_EVERYWHERE},
                                      {.kind = OCH_REGION_EVERYWHERE, .is_on_earth = true}};
  return &regions[on_earth];
}

bool och_region_box(const OchRegion *region, OchBox *box) {
  if (region->kind == OCH_REGION_EARTH_DISC) {
    *box = region->earth_disc.box;
    return true;
  }
  if (region->kind != OCH_REGION_POLYGONS) {
    *box = region->kind == OCH_REGION_DISC ? och_disc_box(&region->disc)
                                           : (OchBox){{-DBL_MAX, -DBL_MAX}, {DBL_MAX, DBL_MAX}};
    return true;
  }
  if (region->branches.count == 0) {
    return false;
  }
  *box = region->branches.at[region->branches.count - 1].box;
  return true;
}
