/* Trial queries, which tell whether a new build would be much faster. */
#include "core/index/rows.h"

static uint64_t steps_for_picked(OchTask *task, OchIndex *index, const OchSelection *selection) {
  enum { STEPS_PER_JOIN = 16 }; /* for each point that does not come from the largest share */
  const OchWork work = och_picked_work(task, index, selection);
  return work.cells + work.points_read + STEPS_PER_JOIN * (uint64_t)index->others.count;
}

/* The oldest generation, without its tombstones, stands for a new build. */
static bool is_slow_in(OchTask *task, OchIndex *index, const OchSelection *selection) {
  enum { STEPS_PER_QUERY = 1000, SLOW = 5 };
  const OchParts *parts = &index->sets[OCH_POINTS].parts;
  index->picked.count = 0;
  index->shares.count = 0;
  for (size_t i = 0; i < parts->count && parts->at[i].generation == 0; i++) {
    if (och_part_meets(&parts->at[i], selection->region)) {
      OCH_PUSH(task, &index->shares,
               (OchShare){&parts->at[i], och_view(task, parts->at[i].segment, NULL)});
    }
  }
  const uint64_t fresh = steps_for_picked(task, index, selection);
  och_index_pick(task, index, selection);
  return steps_for_picked(task, index, selection) > SLOW * (fresh + STEPS_PER_QUERY);
}

/* The trials are the whole plane, which goes to the box trees, and then the extent and nine boxes
 * of half its width and height. Format 1 is spared the first, which would build its box tree. */
bool och_index_is_slow(OchTask *task, OchIndex *index) {
  const OchRowSet *set = &index->sets[OCH_POINTS];
  OchBox extent;
  (void)och_set_box(set, &extent);
  if (och_index_is_compact(index) || extent.min.x > extent.max.x) {
    return false;
  }
  OchRegion *region = och_region_new(task);
  bool slow = (set->parts.count == 0 || set->parts.at[0].segment->layout.has_boxes) &&
              is_slow_in(task, index, &(OchSelection){0});
  for (unsigned trial = 0; och_ok(task) && trial < 10 && !slow; trial++) {
    OchPoint ring[4];
    for (unsigned corner = 0; corner < 4; corner++) {
      const unsigned size = trial < 9 ? 2 : 4;
      const unsigned column = trial % 3 + (corner == 1 || corner == 2 ? size : 0);
      const unsigned row = trial / 3 % 3 + (corner >= 2 ? size : 0);
      ring[corner] = (OchPoint){extent.min.x * (1 - column / 4.0) + extent.max.x * (column / 4.0),
                                extent.min.y * (1 - row / 4.0) + extent.max.y * (row / 4.0)};
    }
    OchShape shapes[] = {{OCH_POLYGON, 1}, {OCH_RING, 4}};
    const OchGeometry box = {.shapes = {shapes, 2, 2}, .points = {ring, 4, 4}};
    slow = och_region_set(task, region, &box) &&
           is_slow_in(task, index, &(OchSelection){.region = region});
  }
  och_region_free(region);
  och_index_trim(index);
  return slow;
}
