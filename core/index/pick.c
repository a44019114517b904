/* Readying the pending changes for a query. rows.h says when they are worked round, and when not.
 */
#include "core/index/rows.h"

enum {
  FEW_LOOSE = 256,    /* rows that are never worth trees */
  FEW_SUPERSEDED = 8, /* ids that are looked up at once */
  LOOKUP_COST = 8,    /* of a superseded id, in rows sifted */
  SIFTING_COST = 64,  /* of a query, likewise, apart from its rows */
  PICK_COST = 32,     /* of a loose row in the region, in tests of a point against a box */
  TREE_COST = 256,    /* of giving a row trees, likewise */
  DEAD_SHARE = 8,     /* about one in so many dead rows is in a query's way */
  MOST_IN_MEMORY = 1 << 24
};

bool och_part_meets(const OchPart *part, const OchRegion *region) {
  const OchBox *own = &part->segment->layout.box;
  OchBox box;
  return !region || (och_region_box(region, &box) && box.min.x <= own->max.x &&
                     box.max.x >= own->min.x && box.min.y <= own->max.y && box.max.y >= own->min.y);
}

/* ---- Trees in memory ---- */

/* Makes one part in memory of the loose rows and the parts from `first` on. */
static void join_in_memory(OchTask *task, OchIndex *index, size_t first) {
  OchRowSet *set = &index->sets[OCH_POINTS];
  OchParts *parts = &set->parts;
  OchRows rows = {0};
  if (!och_set_resolve(task, set) || !OCH_RESERVE(task, parts, 1) ||
      !OCH_RESERVE(task, &rows, (size_t)och_parts_size(parts, first) + set->loose.count)) {
    return;
  }
  for (size_t i = first; i < parts->count; i++) {
    OchView view = och_part_view(task, &parts->at[i]);
    for (uint32_t rank = 0; rank < view.layout->count && och_tick(task, 1); rank++) {
      if (och_is_live(&view, rank)) {
        OCH_PUSH(task, &rows, (OchRow){och_point_at(&view, rank), och_id_at(&view, rank)});
      }
    }
  }
  for (size_t i = 0; i < set->loose.count; i++) {
    OCH_PUSH(task, &rows, set->loose.at[i]);
  }
  OchSegment *segment =
      och_segment_of_rows(task, &rows, och_orientations_for(index, OCH_POINTS, first, rows.count));
  if (segment) {
    och_parts_keep(parts, first);
    const uint32_t generation = first > 0 ? parts->at[first - 1].generation + 1 : 0;
    parts->at[parts->count++] = (OchPart){.segment = segment, .generation = generation};
    och_free(set->loose.at);
    set->loose = (OchRows){0};
  }
}

/* Stored parts are copied to memory only if too much of them is dead. A join that is interrupted is
 * not tried again until as much has been wasted again. */
static void join_if_due(OchTask *task, OchIndex *index) {
  const OchRowSet *set = &index->sets[OCH_POINTS];
  const OchParts *parts = &set->parts;
  size_t first = och_parts_to_join(parts, parts->count, 0);
  for (size_t i = first; i < parts->count; i++) {
    index->wasted += (uint64_t)PICK_COST * parts->at[i].dead / DEAD_SHARE;
  }
  if (first == parts->count || och_parts_size(parts, first) > MOST_IN_MEMORY) {
    if (set->loose.count <= FEW_LOOSE) {
      return;
    }
    const size_t stored = och_parts_stored(parts);
    first = och_parts_to_join(parts, parts->count, set->loose.count);
    first = first > stored ? first : stored;
  }
  if (index->wasted > TREE_COST * (set->loose.count + och_parts_size(parts, first))) {
    index->wasted = 0;
    join_in_memory(task, index, first);
  }
}

/* ---- Superseded ids ---- */

/* Whether it is still cheaper to list the region's rows and drop the superseded ones than to look
 * up every superseded id. */
static bool should_sift(OchTask *task, OchIndex *index, const OchRegion *region) {
  const OchRowSet *set = &index->sets[OCH_POINTS];
  if (!region || set->superseded.count <= FEW_SUPERSEDED) {
    return false;
  }
  index->sifted += SIFTING_COST;
  for (size_t i = 0; i < set->parts.count; i++) {
    const OchPart *part = &set->parts.at[i];
    /* Listing the rows of a segment of format 1 would build its box tree. */
    if (!part->segment->layout.has_boxes) {
      return false;
    }
    if (och_part_meets(part, region)) {
      index->sifted += och_query_count(&index->query, och_view(task, part->segment, NULL), region);
    }
  }
  return index->sifted <= (uint64_t)LOOKUP_COST * set->superseded.count;
}

static void sift_part(OchTask *task, OchIndex *index, OchPart *part, const OchRegion *region) {
  OchView view = och_part_view(task, part);
  OchRemainder rest = och_query_rows(&index->query, view, region);
  for (OchRow row; och_remainder_next(&view, &rest, &row);) {
    if (!och_ids_hold(&index->sets[OCH_POINTS].superseded, row.id)) {
      OCH_PUSH(task, &index->picked, row);
    }
  }
  och_remainder_free(&rest);
}

/* ---- Loose rows ---- */

static void pick_loose_rows(OchTask *task, OchIndex *index, const OchRegion *region) {
  const OchRows *loose = &index->sets[OCH_POINTS].loose;
  OchBox box = {{-DBL_MAX, -DBL_MAX}, {DBL_MAX, DBL_MAX}};
  if (loose->count == 0 || (region && !och_region_box(region, &box))) {
    return;
  }
  size_t near = 0;
  for (const OchRow *row = loose->at; row < loose->at + loose->count; row++) {
    const OchPoint p = row->point;
    /* One branch, which a small region makes easy to predict. */
    if ((int)(p.x >= box.min.x) & (int)(p.x <= box.max.x) & (int)(p.y >= box.min.y) &
        (int)(p.y <= box.max.y)) {
      near++;
      if (och_tick(task, 1) && (!region || och_region_holds(region, p))) {
        OCH_PUSH(task, &index->picked, *row);
      }
    }
  }
  index->wasted += loose->count > FEW_LOOSE ? loose->count + PICK_COST * near : 0;
}

size_t och_index_pick(OchTask *task, OchIndex *index, const OchRegion *region) {
  OchRowSet *set = &index->sets[OCH_POINTS];
  index->picked.count = 0;
  join_if_due(task, index);
  const bool sifts = should_sift(task, index, region);
  if (sifts) {
    for (size_t i = 0; i < set->parts.count; i++) {
      if (och_part_meets(&set->parts.at[i], region)) {
        sift_part(task, index, &set->parts.at[i], region);
      }
    }
  } else if (och_set_resolve(task, set)) {
    index->sifted = 0;
  }
  pick_loose_rows(task, index, region);
  return sifts || !och_ok(task) ? 0 : set->parts.count;
}
