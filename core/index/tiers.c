/* Opening an index, and keeping its changes. */
#include "core/index/tiers.h"

#include "core/segment/lookup.h"

enum { UNINDEXED_MAX = 256, TIER_RATIO = 8 };

OchIndex *och_index_open(OchTask *task, const OchStore *store, uint64_t cache_bytes) {
  OchIndex *index = och_alloc_zeroed(task, 1, sizeof *index);
  if (!index) {
    return NULL;
  }
  index->cache = och_cache_of_size(cache_bytes);
  OchSegment *segment = och_segment_open(task, store, &index->cache);
  if (!segment) {
    och_index_close(index);
    return NULL;
  }
  index->tiers[0].segment = segment;
  index->tier_count = 1;
  return index;
}

static void revive_tier(OchTier *tier) {
  och_free(tier->tombstones);
  och_free(tier->removed.at);
  och_segment_release(tier->removed_segment);
  *tier = (OchTier){.segment = tier->segment};
}

static void keep_tiers(OchIndex *index, uint32_t count) {
  while (index->tier_count > count) {
    OchTier *tier = &index->tiers[--index->tier_count];
    revive_tier(tier);
    och_segment_release(tier->segment);
  }
  och_free(index->newest.at);
  index->newest = (OchRows){0};
}

void och_index_forget_changes(OchIndex *index) {
  keep_tiers(index, 1);
  revive_tier(&index->tiers[0]);
}

bool och_index_clear(OchTask *task, OchIndex *index) {
  OchSegment *empty = och_segment_of_rows(task, &(OchRows){0}, index->tiers[0].segment);
  if (empty) {
    keep_tiers(index, 0);
    index->tiers[index->tier_count++] = (OchTier){.segment = empty};
  }
  return och_ok(task);
}

void och_index_close(OchIndex *index) {
  if (index) {
    keep_tiers(index, 0);
    och_cache_free(&index->cache);
    och_query_free(&index->query);
    och_free(index->others.at);
    och_free(index);
  }
}

uint32_t och_index_block_count(const OchIndex *index) {
  return index->tiers[0].segment->layout.block_count;
}

bool och_index_check(OchTask *task, OchIndex *index, OchDepth depth) {
  return och_segment_verify(task, index->tiers[0].segment, depth);
}

static size_t tier_size(const OchTier *tier) {
  return tier->segment->layout.count - tier->removed.count;
}

uint64_t och_index_size(const OchIndex *index) {
  uint64_t size = index->newest.count;
  for (uint32_t i = 0; i < index->tier_count; i++) {
    size += tier_size(&index->tiers[i]);
  }
  return size;
}

/* A copy of some rows, with room for `capacity` in all. */
static OchRows copy_rows(OchTask *task, const OchRows *rows, size_t capacity) {
  OchRow *copy = och_alloc(task, capacity, sizeof *copy);
  if (!copy) {
    return (OchRows){0};
  }
  return (OchRows){memcpy(copy, rows->at, rows->count * sizeof *copy), rows->count, capacity};
}

bool och_index_settle(OchTask *task, OchIndex *index) {
  if (index->newest.count <= UNINDEXED_MAX || !och_ok(task)) {
    return och_ok(task);
  }
  uint32_t kept = index->tier_count;
  size_t count = index->newest.count;
  while (kept > 1 &&
         (kept == OCH_TIERS_MAX || tier_size(&index->tiers[kept - 1]) / TIER_RATIO <= count)) {
    count += tier_size(&index->tiers[--kept]);
  }
  OchRows rows = copy_rows(task, &index->newest, count);
  for (uint32_t i = kept; i < index->tier_count; i++) {
    OchView view = och_tier_view(task, &index->tiers[i]);
    for (uint32_t rank = 0; rank < view.layout->count && och_tick(task, 1); rank++) {
      if (och_is_live(&view, rank)) {
        OCH_PUSH(task, &rows, (OchRow){och_point_at(&view, rank), och_id_at(&view, rank)});
      }
    }
  }
  OchSegment *segment = och_segment_of_rows(task, &rows, index->tiers[0].segment);
  if (segment) {
    keep_tiers(index, kept);
    index->tiers[index->tier_count++] = (OchTier){.segment = segment};
  }
  return och_ok(task);
}

/* Rebuilding after about the square root of their number balances its cost against that of going
 * through the rest in every count. */
size_t och_tier_index_removed(OchTask *task, OchTier *tier) {
  enum { BUILD_COST = 32 }; /* of a row, against testing it */
  const uint64_t count = tier->removed.count;
  const uint64_t loose = count - (tier->removed_segment ? tier->removed_segment->layout.count : 0);
  if (loose > UNINDEXED_MAX && loose * loose > BUILD_COST * count) {
    OchRows rows = copy_rows(task, &tier->removed, tier->removed.count);
    OchSegment *removed_segment = och_segment_of_rows(task, &rows, tier->segment);
    if (removed_segment) {
      och_segment_release(tier->removed_segment);
      tier->removed_segment = removed_segment;
    }
  }
  return tier->removed_segment ? tier->removed_segment->layout.count : 0;
}

/* Where a row is: at a rank of a tier, or if there is no tier at an index of the newest rows. */
typedef struct Whereabouts {
  OchTier *tier;
  uint32_t place;
  OchPoint point;
} Whereabouts;

static bool locate_row(OchTask *task, OchIndex *index, int64_t id, Whereabouts *found) {
  if (!och_index_settle(task, index)) {
    return false;
  }
  for (OchTier *tier = index->tiers; tier < index->tiers + index->tier_count; tier++) {
    OchView view = och_tier_view(task, tier);
    const uint32_t rank = och_search_id(&view, id);
    if (rank != OCH_NO_RANK) {
      *found = (Whereabouts){tier, rank, och_point_at(&view, rank)};
      return och_ok(task);
    }
  }
  for (uint32_t i = 0; i < index->newest.count; i++) {
    if (index->newest.at[i].id == id) {
      *found = (Whereabouts){NULL, i, index->newest.at[i].point};
      return och_ok(task);
    }
  }
  return false;
}

bool och_index_find(OchTask *task, OchIndex *index, int64_t id, OchPoint *point) {
  Whereabouts found;
  if (!locate_row(task, index, id, &found)) {
    return false;
  }
  *point = found.point;
  return true;
}

bool och_index_remove(OchTask *task, OchIndex *index, int64_t id) {
  Whereabouts found;
  if (!locate_row(task, index, id, &found)) {
    return och_ok(task);
  }
  OchTier *tier = found.tier;
  if (!tier) {
    index->newest.at[found.place] = index->newest.at[--index->newest.count];
    return true;
  }
  if (!tier->tombstones) {
    tier->tombstones = och_bitset_new(task, tier->segment->layout.count);
  }
  if (tier->tombstones && OCH_RESERVE(task, &tier->removed, 1)) {
    tier->removed.at[tier->removed.count++] = (OchRow){found.point, id};
    och_bitset_add(tier->tombstones, found.place);
  }
  return och_ok(task);
}

bool och_index_insert(OchTask *task, OchIndex *index, OchRow row) {
  if (och_ok(task)) {
    OCH_PUSH(task, &index->newest, (OchRow){{row.point.x + 0.0, row.point.y + 0.0}, row.id});
  }
  return och_ok(task);
}
