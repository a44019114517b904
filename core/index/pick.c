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
  OchEntries rows = {0};
  if (!och_set_resolve(task, set) || !OCH_RESERVE(task, parts, 1) ||
      !OCH_RESERVE(task, &rows, (size_t)och_parts_size(parts, first) + set->loose.count)) {
    return;
  }
  for (size_t i = first; i < parts->count; i++) {
    OchEntryReader reader = {.view = och_part_view(task, &parts->at[i]), .keys = &index->keys};
    for (uint32_t rank = 0; rank < och_part_ranks(&parts->at[i]) && och_tick(task, 1); rank++) {
      if (och_is_live(&reader.view, rank)) {
        OCH_PUSH(task, &rows, och_entry_at(&reader, rank));
      }
    }
    och_entry_reader_free(&reader);
  }
  for (size_t i = 0; i < set->loose.count; i++) {
    OCH_PUSH(task, &rows, set->loose.at[i]);
  }
  const OchRecipe recipe = och_recipe_for(index, OCH_POINTS, first, rows.count);
  OchSegment *segment = och_segment_of_rows(task, &rows, &recipe);
  if (segment) {
    och_parts_keep(parts, first);
    const uint32_t generation = first > 0 ? parts->at[first - 1].generation + 1 : 0;
    parts->at[parts->count++] = (OchPart){.segment = segment, .generation = generation};
    och_free(set->loose.at);
    set->loose = (OchEntries){0};
  }
}

/* Stored parts are copied to memory only if too much of them is dead. A join that is interrupted is
 * not tried again until as much has been wasted again. */
static void join_if_due(OchTask *task, OchIndex *index) {
  const OchRowSet *set = &index->sets[OCH_POINTS];
  const OchParts *parts = &set->parts;
  uint32_t any_dead = 0;
  for (size_t i = 0; i < parts->count; i++) {
    any_dead |= parts->at[i].dead;
  }
  size_t first = any_dead ? och_parts_to_join(parts, parts->count, 0) : parts->count;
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

/* ---- Shares ---- */

static void find_shares(OchTask *task, OchIndex *index, const OchSelection *selection) {
  const OchParts *parts = &index->sets[OCH_POINTS].parts;
  const uint64_t hash = selection->key ? och_key_hash(*selection->key) : 0;
  index->shares.count = 0;
  for (size_t i = 0; i < parts->count; i++) {
    OchPart *part = &parts->at[i];
    const uint64_t only = hash ? part->segment->layout.tags.only_key_hash : 0;
    if ((only == 0 || only == hash) && och_part_meets(part, selection->region) &&
        OCH_RESERVE(task, &index->shares, 1)) {
      OchShare *share = &index->shares.at[index->shares.count];
      *share = (OchShare){part, och_view(task, part->segment, NULL)};
      if (och_view_narrow(&share->view, selection, part->key_hint)) {
        part->key_hint = share->view.key;
        index->shares.count++;
      }
    }
  }
}

/* Whether it is still cheaper to list the selected rows and drop the superseded ones than to look
 * up every superseded id. */
static bool should_sift(OchIndex *index, const OchRegion *region) {
  const OchRowSet *set = &index->sets[OCH_POINTS];
  if (!region || set->superseded.count <= FEW_SUPERSEDED) {
    return false;
  }
  index->sifted += SIFTING_COST;
  for (size_t i = 0; i < index->shares.count; i++) {
    /* Listing the rows of a segment of format 1 would build its box tree. */
    if (!index->shares.at[i].view.layout->has_boxes) {
      return false;
    }
    index->sifted += och_query_count(&index->query, index->shares.at[i].view, region);
  }
  return index->sifted <= (uint64_t)LOOKUP_COST * set->superseded.count;
}

/* Every leaf of a long window may reach into a region. So if that holds far fewer rows than the
 * window, it is cheaper to list those and test their times. */
static bool region_is_narrower(const OchShare *share, const OchRegion *region) {
  enum { SLOTS_PER_LEAF = 4096 };
  const uint32_t leaves = och_slot_count(&share->view) / SLOTS_PER_LEAF;
  OchBox box;
  if (!(share->view.order & OCH_BY_TIME) || leaves == 0 || !region ||
      !och_region_box(region, &box)) {
    return false;
  }
  OchView by_place = och_view(share->view.task, share->part->segment, NULL);
  return och_meets_few_leaves(&by_place, &box, leaves);
}

/* Picks the share's rows from among those that a view of its part has in the region. */
static void sift_share(OchIndex *index, OchShare *share, OchView view,
                       const OchSelection *selection) {
  OchRemainder rest = och_query_rows(&index->query, view, selection->region);
  for (uint32_t rank; (rank = och_next_rank(&view, &rest)) != OCH_NO_RANK;) {
    if (och_is_selected(&share->view, selection, rank)) {
      const OchRow row = {och_point_at(&view, rank), och_id_at(&view, rank)};
      if (!och_ids_hold(&index->sets[OCH_POINTS].superseded, row.id)) {
        OCH_PUSH(view.task, &index->picked, row);
      }
    }
  }
  och_remainder_free(&rest);
}

/* ---- Loose rows ---- */

static void pick_loose_rows(OchTask *task, OchIndex *index, const OchSelection *selection) {
  const OchEntries *loose = &index->sets[OCH_POINTS].loose;
  OchBox box = {{-DBL_MAX, -DBL_MAX}, {DBL_MAX, DBL_MAX}};
  if (loose->count == 0 || (selection->region && !och_region_box(selection->region, &box))) {
    return;
  }
  const uint32_t key = selection->key ? och_keys_find(&index->keys, *selection->key) : 0;
  const uint32_t key_mask = selection->key ? UINT32_MAX : 0;
  size_t near = 0;
  for (const OchEntry *row = loose->at; row < loose->at + loose->count; row++) {
    const OchPoint p = row->point;
    /* One branch, which a small region makes easy to predict. */
    if ((int)(p.x >= box.min.x) & (int)(p.x <= box.max.x) & (int)(p.y >= box.min.y) &
        (int)(p.y <= box.max.y) & (int)((row->tag.key & key_mask) == key)) {
      near++;
      if (och_tick(task, 1) && och_entry_is_selected(selection, key, row)) {
        OCH_PUSH(task, &index->picked, (OchRow){p, row->id});
      }
    }
  }
  index->wasted += loose->count > FEW_LOOSE ? loose->count + PICK_COST * near : 0;
}

void och_index_pick(OchTask *task, OchIndex *index, const OchSelection *selection) {
  index->picked.count = 0;
  join_if_due(task, index);
  find_shares(task, index, selection);
  const bool sifts = should_sift(index, selection->region);
  if (!sifts && och_set_resolve(task, &index->sets[OCH_POINTS])) {
    index->sifted = 0;
  }
  size_t kept = 0;
  for (size_t i = 0; i < index->shares.count && och_ok(task); i++) {
    OchShare *share = &index->shares.at[i];
    const OchView whole = och_part_view(task, share->part);
    share->view.tombstones = whole.tombstones;
    const bool by_place = region_is_narrower(share, selection->region);
    if (sifts || by_place) {
      sift_share(index, share, by_place ? whole : share->view, selection);
    } else {
      index->shares.at[kept++] = *share;
    }
  }
  pick_loose_rows(task, index, selection);
  index->shares.count = och_ok(task) ? kept : 0;
}
