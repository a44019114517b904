#include "core/index/merge.h"

#include "core/index/rows.h"

size_t och_segment_limit(uint64_t memory) {
  /* Building a segment takes under 100 bytes a row. The rest is for the caches. */
  enum { BYTES_PER_ROW = 256, FEWEST_ROWS = 1024, MOST_ROWS = 12000000 };
  const uint64_t rows = memory / BYTES_PER_ROW;
  return rows < FEWEST_ROWS ? FEWEST_ROWS : rows > MOST_ROWS ? MOST_ROWS : (size_t)rows;
}

OchMerge och_merge_start(OchIndex *index, size_t limit) {
  const OchSorter sorter = {
      .volume = &index->volume, .limit = limit, .has_tags = och_recipe_has_tags(&index->recipe)};
  return (OchMerge){.index = index, .sorters = {sorter, sorter}};
}

void och_merge_free(OchMerge *merge) {
  for (size_t role = 0; role < OCH_ROLES; role++) {
    och_sorter_free(&merge->sorters[role]);
  }
}

/* ---- Gathering ---- */

static void gather_rows(OchTask *task, OchSorter *sorter, const OchEntries *rows) {
  for (size_t i = 0; i < rows->count && och_ok(task); i++) {
    och_sorter_add(task, sorter, rows->at[i]);
  }
}

void och_merge_expect(OchTask *task, OchMerge *merge, uint64_t count) {
  och_sorter_expect(task, &merge->sorters[OCH_POINTS], count);
}

void och_merge_add(OchTask *task, OchMerge *merge, const OchBatch *batch) {
  for (size_t role = 0; role < OCH_ROLES; role++) {
    gather_rows(task, &merge->sorters[role], &batch->rows[role]);
  }
}

static void gather_part(OchTask *task, OchSorter *sorter, OchPart *part, OchKeys *keys) {
  OchEntryReader reader = {.view = och_part_view(task, part), .keys = keys};
  for (uint32_t rank = 0; rank < och_part_ranks(part) && och_tick(task, 1); rank++) {
    if (och_is_live(&reader.view, rank)) {
      och_sorter_add(task, sorter, och_entry_at(&reader, rank));
    }
  }
  och_entry_reader_free(&reader);
}

bool och_merge_gather(OchTask *task, OchMerge *merge) {
  for (size_t role = 0; role < OCH_ROLES && och_ok(task); role++) {
    OchRowSet *set = &merge->index->sets[role];
    OchSorter *sorter = &merge->sorters[role];
    OchParts *parts = &set->parts;
    och_set_resolve(task, set);
    const size_t kept = och_parts_to_join(parts, och_parts_stored(parts), set->loose.count);
    och_sorter_expect(task, sorter, och_parts_size(parts, kept) + set->loose.count);
    for (size_t i = kept; i < parts->count; i++) {
      gather_part(task, sorter, &parts->at[i], &merge->index->keys);
    }
    gather_rows(task, sorter, &set->loose);
    merge->kept[role] = kept;
  }
  return och_ok(task);
}

/* ---- Writing ---- */

static void list_part_blocks(OchTask *task, const OchPart *part, OchExtents *extents) {
  OCH_PUSH(task, extents, (OchExtent){part->name, 0, part->segment->layout.block_count});
  for (uint32_t page = 0; part->pages && page < och_part_page_count(part); page++) {
    if (part->pages[page]) {
      OCH_PUSH(task, extents, (OchExtent){part->pages[page], 0, 1});
    }
  }
}

static void delete_unused_blocks(OchTask *task, const OchMerge *merge) {
  const OchIndex *index = merge->index;
  OchExtents extents = {0};
  for (size_t role = 0; role < OCH_ROLES; role++) {
    const OchParts *parts = &index->sets[role].parts;
    for (size_t i = 0; i < parts->count; i++) {
      list_part_blocks(task, &parts->at[i], &extents);
    }
    och_sorter_list_blocks(task, &merge->sorters[role], &extents);
  }
  if (och_ok(task)) {
    index->volume.keep(task, index->volume.context, &extents);
  }
  och_free(extents.at);
}

/* A generation in the making. */
typedef struct NewGeneration {
  OchIndex *index;
  OchRole role;
  uint32_t number;
  OchRecipe recipe;
  uint64_t own_rows; /* a key with so many in a slice gets a segment of its own */
} NewGeneration;

static void write_part(OchTask *task, const NewGeneration *generation, OchEntries *rows) {
  OchIndex *index = generation->index;
  OchParts *parts = &index->sets[generation->role].parts;
  if (rows->count > 0 && och_ok(task) && OCH_RESERVE(task, parts, 1)) {
    const OchStore store = index->volume.create(task, index->volume.context);
    OchPart part = {.name = store.salt,
                    .digest = och_rows_digest(generation->role, rows, generation->recipe.keys),
                    .generation = generation->number};
    och_segment_build(task, rows, &generation->recipe, &store);
    const OchStore file = och_volume_file(&index->volume, part.name);
    part.segment = och_ok(task) ? och_segment_open(task, &file, &index->cache) : NULL;
    if (part.segment) {
      parts->at[parts->count++] = part;
    }
  }
  och_free(rows->at);
}

/* Writes the keys that have many rows, each as a segment, and leaves the other rows. */
static void write_large_keys(OchTask *task, const NewGeneration *generation, OchEntries *rows) {
  const size_t key_count = generation->recipe.keys->records.count;
  uint32_t *marks = och_alloc_zeroed(task, key_count, sizeof *marks); /* first, its rows */
  OCH_ARRAY(OchEntries) own = {0};
  for (size_t i = 0; marks && i < rows->count; i++) {
    marks[rows->at[i].tag.key]++;
  }
  for (size_t key = 0; marks && key < key_count; key++) {
    const uint32_t count = marks[key];
    marks[key] = 0; /* and then its place in `own`, plus 1 */
    if (count >= generation->own_rows && count < rows->count && OCH_RESERVE(task, &own, 1)) {
      own.at[own.count] = (OchEntries){och_alloc(task, count, sizeof(OchEntry)), 0, count};
      marks[key] = (uint32_t)++own.count;
    }
  }
  const size_t count = rows->count;
  if (marks && own.count > 0 && och_ok(task)) {
    rows->count = 0;
    for (const OchEntry *row = rows->at; row < rows->at + count; row++) {
      OchEntries *to = marks[row->tag.key] ? &own.at[marks[row->tag.key] - 1] : rows;
      to->at[to->count++] = *row;
    }
  }
  for (size_t i = 0; i < own.count; i++) {
    write_part(task, generation, &own.at[i]);
  }
  och_free(own.at);
  och_free(marks);
}

/* A key's own segment gives it range trees. But every segment costs a query that names no key, and
 * a search for an id, so there are never many. */
static uint64_t rows_for_own_segment(size_t kept, uint64_t count) {
  enum { FEWEST_ROWS = 4096, MOST_SEGMENTS = 256 };
  const uint64_t fewest = kept == 0 ? FEWEST_ROWS : OCH_RANGE_TREE_ROWS;
  return count / MOST_SEGMENTS > fewest ? count / MOST_SEGMENTS : fewest;
}

static void write_generation(OchTask *task, OchMerge *merge, OchRole role) {
  const OchParts *parts = &merge->index->sets[role].parts;
  OchSorter *sorter = &merge->sorters[role];
  const NewGeneration generation = {merge->index, role,
                                    parts->count ? parts->at[parts->count - 1].generation + 1 : 0,
                                    och_recipe_for(merge->index, role, parts->count, sorter->count),
                                    rows_for_own_segment(parts->count, sorter->count)};
  while (sorter->count > 0 && och_ok(task)) {
    const bool has_runs = sorter->runs.count > 0;
    OchEntries rows = och_sorter_take(task, sorter);
    if (has_runs) {
      delete_unused_blocks(task, merge);
    }
    if (generation.recipe.keys && och_ok(task)) {
      write_large_keys(task, &generation, &rows);
    }
    write_part(task, &generation, &rows);
  }
}

bool och_merge_write(OchTask *task, OchMerge *merge) {
  OchIndex *index = merge->index;
  if (!och_ok(task)) {
    return false;
  }
  for (size_t role = 0; role < OCH_ROLES; role++) {
    OchRowSet *set = &index->sets[role];
    OCH_ASSERT(merge->kept[role] <= och_parts_stored(&set->parts));
    och_parts_keep(&set->parts, merge->kept[role]);
    och_free(set->loose.at);
    set->loose = (OchEntries){0};
    set->superseded.count = 0;
  }
  delete_unused_blocks(task, merge);
  for (OchRole role = 0; role < OCH_ROLES; role++) {
    const OchParts *parts = &index->sets[role].parts;
    for (size_t i = 0; i < parts->count; i++) {
      och_part_write_tombstones(task, &parts->at[i], &index->volume);
    }
    write_generation(task, merge, role);
  }
  return och_ok(task);
}
