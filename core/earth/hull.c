/* Only the most southern and northern spot of each meridian can be a vertex. If the meridians
 * leave a gap of over 180 degrees, the hull has a southern and a northern chain, like a hull in the
 * plane. Otherwise it holds a pole and is one chain round it, or else it is the whole globe.
 *
 * The code for a chain serves both sides: OCH_LOWER is the southern one. */
#include "core/earth/hull.h"

#include "core/base/sort.h"

typedef struct Meridian {
  const OchSpot *end[2]; /* by och_side_index */
} Meridian;

typedef struct HullWork {
  const OchSpot *poles[2]; /* by och_side_index; NULL if there is no such point */
  Meridian *meridians;     /* from west to east, and then once more, to go round from any start */
  size_t meridian_count;
  const OchSpot **ring; /* the vertices found */
  size_t ring_count;
} HullWork;

/* ---- Meridians ---- */

static void keep_outermost(const OchSpot **kept, const OchSpot *spot, OchSide side) {
  if (!*kept || (int)side * spot->lat > (int)side * (*kept)->lat ||
      (spot->lat == (*kept)->lat && och_left_of(spot->point, (*kept)->point))) {
    *kept = spot;
  }
}

/* `items` has room for twice the spots. */
static void find_meridians(OchTask *task, const OchEarthHull *hull, OchKeyed *items,
                           HullWork *work) {
  size_t count = 0;
  for (size_t i = 0; i < hull->spots.count; i++) {
    const OchSpot *spot = &hull->spots.at[i];
    if (och_is_pole(spot)) {
      keep_outermost(&work->poles[spot->lat > 0], spot, OCH_UPPER);
    } else {
      const int64_t steps = (int64_t)((spot->lon + 180) / OCH_ANGLE_STEP);
      items[count++] = (OchKeyed){(uint64_t)steps, (uint32_t)i};
    }
  }
  och_sort_keys(task, items, items + count, count);
  if (!och_tick(task, count)) {
    return;
  }
  size_t found = 0;
  for (size_t i = 0; i < count; i++) {
    const OchSpot *spot = &hull->spots.at[items[i].index];
    if (i == 0 || items[i].key != items[i - 1].key) {
      work->meridians[found++] = (Meridian){{spot, spot}};
    } else {
      keep_outermost(&work->meridians[found - 1].end[0], spot, OCH_LOWER);
      keep_outermost(&work->meridians[found - 1].end[1], spot, OCH_UPPER);
    }
  }
  memcpy(work->meridians + found, work->meridians, found * sizeof *work->meridians);
  work->meridian_count = found;
}

/* The degrees from one spot eastward to another: over 0, and up to 360. */
static double degrees_east(const OchSpot *from, const OchSpot *to) {
  const double difference = to->lon - from->lon;
  return difference > 0 ? difference : difference + 360;
}

/* The meridian to the east of a gap of over 180 degrees, or NULL if there is no such gap. */
static const Meridian *after_wide_gap(const HullWork *work) {
  for (const Meridian *at = work->meridians; at < work->meridians + work->meridian_count; at++) {
    if (degrees_east(at[0].end[0], at[1].end[0]) > 180) {
      return at + 1;
    }
  }
  return NULL;
}

/* ---- Chains ---- */

typedef enum Bend {
  BEND_CORNER, /* the middle spot is a corner of the chain */
  BEND_HIDDEN, /* it is not, and the chain may skip it */
  BEND_BROKEN  /* the three hold the pole of this side between them, so it has no chain */
} Bend;

/* The spots are in order from west to east. */
static Bend bend_at(OchSide side, const OchSpot *a, const OchSpot *b, const OchSpot *c) {
  if (och_earth_turn(a, c, b) == side) {
    return BEND_CORNER;
  }
  return degrees_east(a, c) < 180 ? BEND_HIDDEN : BEND_BROKEN;
}

/* Andrew's scan, eastward through all the meridians from `first`. Returns the chain's length, or 0
 * if it is broken. */
static size_t scan_meridians(const HullWork *work, const Meridian *first, OchSide side,
                             const OchSpot **chain) {
  size_t count = 0;
  for (const Meridian *at = first; at < first + work->meridian_count; at++) {
    const OchSpot *next = at->end[och_side_index(side)];
    for (; count >= 2; count--) {
      const Bend bend = bend_at(side, chain[count - 2], chain[count - 1], next);
      if (bend == BEND_BROKEN) {
        return 0;
      }
      if (bend == BEND_CORNER) {
        break;
      }
    }
    chain[count++] = next;
  }
  return count;
}

/* Counter-clockwise is eastward along the southern chain, and westward along the northern. */
static void append_chain(HullWork *work, OchSide side, const OchSpot *const *chain, size_t count) {
  for (size_t i = 0; i < count; i++) {
    const OchSpot *next = chain[side == OCH_LOWER ? i : count - 1 - i];
    if (work->ring_count == 0 ||
        (next != work->ring[0] && next != work->ring[work->ring_count - 1])) {
      work->ring[work->ring_count++] = next;
    }
  }
}

/* The hull of meridians that span less than 180 degrees. A pole is the whole chain of its side. */
static void join_two_chains(HullWork *work, const Meridian *west, const OchSpot **chain) {
  for (unsigned index = 0; index < 2; index++) {
    const OchSide side = och_side_at(index);
    if (work->poles[index]) {
      append_chain(work, side, &work->poles[index], 1);
    } else {
      append_chain(work, side, chain, scan_meridians(work, west, side, chain));
    }
  }
}

/* Finds the hull if it is one closed chain of this side, round the other side's pole. */
static bool close_one_chain(HullWork *work, OchSide side, const OchSpot **chain) {
  size_t count =
      work->poles[och_side_index(side)] ? 0 : scan_meridians(work, work->meridians, side, chain);
  if (count == 0) {
    return false;
  }
  /* Two meridians are opposite, and the arc between their spots passes over the nearer pole. */
  if (count == 2 && (int)side * (chain[0]->lat + chain[1]->lat) >= 0) {
    return false;
  }
  /* The scan has not looked at the two corners where the chain closes. */
  while (count > 2) {
    const Bend last = bend_at(side, chain[count - 2], chain[count - 1], chain[0]);
    const Bend first = bend_at(side, chain[count - 1], chain[0], chain[1]);
    if (last == BEND_BROKEN || first == BEND_BROKEN) {
      return false;
    }
    if (last == BEND_CORNER && first == BEND_CORNER) {
      break;
    }
    chain += last == BEND_CORNER;
    count--;
  }
  append_chain(work, side, chain, count);
  return true;
}

/* Leaves the ring empty if the hull is the globe. `chain` has room for all the meridians. */
static void find_ring(HullWork *work, const OchSpot **chain) {
  if (work->poles[0] && work->poles[1]) {
    return;
  }
  const Meridian *west = after_wide_gap(work);
  if (west || work->meridian_count == 0) {
    join_two_chains(work, west ? west : work->meridians, chain);
  } else if (!close_one_chain(work, OCH_LOWER, chain)) {
    close_one_chain(work, OCH_UPPER, chain);
  }
}

/* ---- The hull ---- */

static void keep_ring(OchTask *task, OchEarthHull *hull, const HullWork *work) {
  const size_t count = work->ring_count;
  OchSpot *vertices = och_alloc(task, count, sizeof *vertices);
  if (!vertices) {
    return;
  }
  size_t least = 0;
  for (size_t i = 1; i < count; i++) {
    least = och_left_of(work->ring[i]->point, work->ring[least]->point) ? i : least;
  }
  for (size_t i = 0; i < count; i++) {
    vertices[i] = *work->ring[least + i < count ? least + i : least + i - count];
  }
  memcpy(hull->spots.at, vertices, count * sizeof *vertices);
  och_free(vertices);
  hull->spots.count = count;
  hull->reduced = count;
  hull->is_globe = count == 0;
}

void och_earth_hull_reduce(OchTask *task, OchEarthHull *hull) {
  const size_t count = hull->spots.count;
  if (count == hull->reduced || !och_ok(task)) {
    return;
  }
  OchKeyed *items = och_alloc(task, count, 2 * sizeof *items);
  Meridian *meridians = och_alloc(task, count, 2 * sizeof *meridians);
  const OchSpot **lists = och_alloc(task, count, 2 * sizeof(const OchSpot *));
  if (items && meridians && lists) {
    HullWork work = {.meridians = meridians, .ring = lists};
    find_meridians(task, hull, items, &work);
    if (och_ok(task)) {
      find_ring(&work, lists + count);
      keep_ring(task, hull, &work);
    }
  }
  och_free(items);
  och_free(meridians);
  och_free(lists);
}

/* Reducing only when the spots have grown severalfold keeps the cost per point level. */
void och_earth_hull_add(OchTask *task, OchEarthHull *hull, const OchPoint *points, size_t count) {
  enum { LEAST_BATCH = 1024, GROWTH = 4 };
  for (size_t i = 0; i < count && !hull->is_globe && och_tick(task, 1); i++) {
    OCH_PUSH(task, &hull->spots, och_spot(points[i]));
    if (hull->spots.count >= GROWTH * hull->reduced + LEAST_BATCH) {
      och_earth_hull_reduce(task, hull);
    }
  }
}
