/* Making an index, and choosing which of its parts to join. */
#include "core/index/rows.h"

enum {
  /* A generation is joined with those after it once it is no more than this many times their size.
   * A larger ratio makes fewer segments for a query to visit, and merges write more. */
  GENERATION_RATIO = 4,
  MOST_DEAD_SHARE = 4
};

OchIndex *och_index_new(OchTask *task, const OchVolume *volume, const OchIndexOptions *options) {
  OchIndex *index = och_alloc_zeroed(task, 1, sizeof *index);
  if (index) {
    index->volume = *volume;
    index->recipe = (OchRecipe){options->orientations, options->has_keys ? &index->keys : NULL,
                                options->has_times, options->is_on_earth};
    index->cache = och_cache_of_size(options->cache_bytes);
  }
  return index;
}

OchBatch och_index_batch(OchIndex *index) {
  return (OchBatch){.keys = index->recipe.keys};
}

void och_parts_keep(OchParts *parts, size_t count) {
  while (parts->count > count) {
    och_part_free(&parts->at[--parts->count]);
  }
}

void och_set_clear(OchRowSet *set) {
  och_parts_keep(&set->parts, 0);
  och_free(set->parts.at);
  och_free(set->superseded.at);
  och_free(set->loose.at);
  *set = (OchRowSet){0};
}

void och_index_close(OchIndex *index) {
  if (index) {
    och_set_clear(&index->sets[OCH_POINTS]);
    och_set_clear(&index->sets[OCH_SKIPPED]);
    och_cache_free(&index->cache);
    och_segment_release(index->empty);
    och_query_free(&index->query);
    och_keys_free(&index->keys);
    och_free(index->shares.at);
    och_free(index->picked.at);
    och_free(index->others.at);
    och_free(index);
  }
}

void och_index_trim(OchIndex *index) {
  enum { ITEMS_KEPT = 1 << 16 };
  och_query_trim(&index->query);
  if (index->picked.capacity + index->others.capacity > ITEMS_KEPT) {
    och_free(index->picked.at);
    och_free(index->others.at);
    index->picked = (OchRows){0};
    index->others = (OchPoints){0};
  }
}

uint64_t och_parts_size(const OchParts *parts, size_t first) {
  uint64_t size = 0;
  for (size_t i = first; i < parts->count; i++) {
    size += och_part_ranks(&parts->at[i]) - parts->at[i].dead;
  }
  return size;
}

size_t och_parts_stored(const OchParts *parts) {
  size_t count = 0;
  while (count < parts->count && parts->at[count].name) {
    count++;
  }
  return count;
}

size_t och_index_segment_count(const OchIndex *index) {
  return och_parts_stored(&index->sets[OCH_POINTS].parts);
}

bool och_index_is_compact(const OchIndex *index) {
  bool compact = true;
  for (const OchRowSet *set = index->sets; set < index->sets + OCH_ROLES; set++) {
    compact &= set->loose.count == 0 && set->superseded.count == 0;
    for (size_t i = 0; i < set->parts.count; i++) {
      const OchPart *part = &set->parts.at[i];
      compact &= part->name && part->dead == 0 && part->generation == 0;
    }
  }
  return compact;
}

typedef struct Generation {
  size_t first; /* of its parts */
  uint64_t ranks;
  uint64_t dead;
} Generation;

static Generation generation_before(const OchParts *parts, size_t end) {
  Generation generation = {end, 0, 0};
  while (generation.first > 0 &&
         parts->at[generation.first - 1].generation == parts->at[end - 1].generation) {
    const OchPart *part = &parts->at[--generation.first];
    generation.ranks += och_part_ranks(part);
    generation.dead += part->dead;
  }
  return generation;
}

size_t och_parts_to_join(const OchParts *parts, size_t needed, uint64_t added) {
  size_t first = needed;
  for (size_t end = needed; end > 0;) {
    const Generation older = generation_before(parts, end);
    const uint64_t joined = added + och_parts_size(parts, first);
    if (older.dead > older.ranks / MOST_DEAD_SHARE ||
        (end == first && older.ranks - older.dead <= GENERATION_RATIO * joined)) {
      first = older.first;
    }
    end = older.first;
  }
  return first;
}

OchRecipe och_recipe_for(const OchIndex *index, OchRole role, size_t kept, uint64_t count) {
  OchRecipe recipe = role == OCH_POINTS ? index->recipe : (OchRecipe){.keys = NULL};
  if (kept > 0 && count < OCH_RANGE_TREE_ROWS) {
    recipe.orientations.count = 0;
  }
  return recipe;
}
