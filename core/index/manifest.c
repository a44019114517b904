/* The manifest is a sequence of 64-bit words, which docs/format.md describes. */
#include "core/index/rows.h"
#include "core/store/writer.h"

enum { MANIFEST_WORDS = OCH_BLOCK_DATA / 8 };

/* ---- Writing ---- */

static void put_word(OchWriter *writer, uint64_t word) {
  och_store_u64(och_writer_room(writer, 8), word);
}

static void put_part(OchWriter *writer, const OchPart *part) {
  OCH_ASSERT(part->name != 0);
  put_word(writer, part->name);
  put_word(writer, part->generation);
  put_word(writer, part->digest);
  put_word(writer, part->dead);
  for (uint32_t page = 0; part->dead > 0 && page < och_part_page_count(part); page++) {
    put_word(writer, part->pages[page]);
  }
}

uint64_t och_index_save(OchTask *task, const OchIndex *index, OchNotes notes) {
  if (!och_ok(task)) {
    return 0;
  }
  const OchStore store = index->volume.create(task, index->volume.context);
  OchWriter writer = {.task = task, .store = &store};
  put_word(&writer, notes.traits);
  put_word(&writer, notes.stamp);
  put_word(&writer, OCH_ROLES);
  for (const OchRowSet *set = index->sets; set < index->sets + OCH_ROLES; set++) {
    OCH_ASSERT(set->loose.count == 0 && set->superseded.count == 0);
    put_word(&writer, set->parts.count);
    for (size_t i = 0; i < set->parts.count; i++) {
      put_part(&writer, &set->parts.at[i]);
    }
  }
  och_writer_flush(&writer);
  return store.salt;
}

/* ---- Reading ---- */

typedef struct ManifestReader {
  OchTask *task;
  OchStore store;
  uint32_t position;
  uint8_t block[OCH_BLOCK_SIZE];
} ManifestReader;

/* Gives 0 after a failure. */
static uint64_t take_word(ManifestReader *reader) {
  const size_t offset = reader->position % MANIFEST_WORDS;
  if (offset == 0) {
    och_read_block(reader->task, &reader->store, reader->position / MANIFEST_WORDS, reader->block);
  }
  reader->position++;
  return och_ok(reader->task) ? och_load_u64(reader->block + 8 * offset) : 0;
}

static void manifest_fault(OchTask *task) {
  och_fail(task, OCH_CORRUPT, "its manifest makes no sense");
}

/* Appends a part with no tombstones, which it takes from `old` if the segment is open there. */
static OchPart *open_part(OchTask *task, OchIndex *index, uint64_t name, OchParts *old,
                          OchParts *parts) {
  if (!och_ok(task) || !OCH_RESERVE(task, parts, 1)) {
    return NULL;
  }
  OchPart *part = &parts->at[parts->count];
  size_t i = 0;
  while (i < old->count && !(name && old->at[i].name == name)) {
    i++;
  }
  if (i < old->count) {
    *part = old->at[i];
    old->at[i] = old->at[--old->count];
    och_part_forget_tombstones(part);
  } else {
    const OchStore store = och_volume_file(&index->volume, name);
    *part = (OchPart){.segment = och_segment_open(task, &store, &index->cache), .name = name};
  }
  parts->count += part->segment != NULL;
  return part->segment ? part : NULL;
}

static void take_part(ManifestReader *reader, OchIndex *index, OchParts *old, OchParts *parts) {
  OchTask *task = reader->task;
  const uint32_t previous = parts->count > 0 ? parts->at[parts->count - 1].generation : 0;
  OchPart *part = open_part(task, index, take_word(reader), old, parts);
  if (!part) {
    return;
  }
  const uint64_t generation = take_word(reader);
  part->digest = take_word(reader);
  const uint64_t dead = take_word(reader);
  if (part->name == 0 || generation - previous > 1 || dead > och_part_ranks(part)) {
    manifest_fault(task);
    return;
  }
  part->generation = (uint32_t)generation;
  part->dead = (uint32_t)dead;
  part->pages = dead ? och_alloc(task, och_part_page_count(part), sizeof *part->pages) : NULL;
  for (uint32_t page = 0; part->pages && page < och_part_page_count(part); page++) {
    part->pages[page] = take_word(reader);
  }
}

/* Loading starts by setting the present rows aside, and ends by freeing those not taken over. */
static void set_rows_aside(OchIndex *index, OchRowSet old[OCH_ROLES]) {
  for (size_t role = 0; role < OCH_ROLES; role++) {
    old[role] = index->sets[role];
    index->sets[role] = (OchRowSet){0};
  }
  och_keys_free(&index->keys);
  index->sifted = 0;
  index->wasted = 0;
}

static bool follows_recipe(const OchLayout *layout, OchRecipe recipe) {
  const bool has_tags = och_recipe_has_tags(&recipe);
  return layout->count == 0 || ((layout->tags.key_count > 0) == (recipe.keys != NULL) &&
                                layout->tags.has_times == recipe.has_times &&
                                layout->tags.is_on_earth == (has_tags && recipe.is_on_earth));
}

static bool end_loading(OchTask *task, OchIndex *index, OchRowSet old[OCH_ROLES]) {
  for (OchRole role = 0; role < OCH_ROLES; role++) {
    const OchParts *parts = &index->sets[role].parts;
    for (size_t i = 0; i < parts->count; i++) {
      if (!follows_recipe(&parts->at[i].segment->layout, och_recipe_for(index, role, 0, 0))) {
        och_fail(task, OCH_CORRUPT, "a segment does not suit its options");
      }
    }
  }
  for (size_t role = 0; role < OCH_ROLES; role++) {
    och_set_clear(&old[role]);
    if (!och_ok(task)) {
      och_set_clear(&index->sets[role]);
    }
  }
  return och_ok(task);
}

bool och_index_load(OchTask *task, OchIndex *index, uint64_t manifest, OchNotes *notes) {
  OchRowSet old[OCH_ROLES];
  ManifestReader reader = {.task = task, .store = och_volume_file(&index->volume, manifest)};
  set_rows_aside(index, old);
  notes->traits = take_word(&reader);
  notes->stamp = take_word(&reader);
  if (take_word(&reader) != OCH_ROLES) {
    manifest_fault(task);
  }
  for (size_t role = 0; role < OCH_ROLES; role++) {
    for (uint64_t left = take_word(&reader); left > 0 && och_ok(task); left--) {
      take_part(&reader, index, &old[role].parts, &index->sets[role].parts);
    }
  }
  return end_loading(task, index, old);
}

bool och_index_load_segment(OchTask *task, OchIndex *index, uint64_t name,
                            const OchEntries *skipped, uint64_t digest) {
  OchRowSet old[OCH_ROLES];
  set_rows_aside(index, old);
  OchPart *part =
      open_part(task, index, name, &old[OCH_POINTS].parts, &index->sets[OCH_POINTS].parts);
  if (part) {
    part->digest = digest - och_rows_digest(OCH_SKIPPED, skipped, NULL);
  }
  for (size_t i = 0; i < skipped->count; i++) {
    OCH_PUSH(task, &index->sets[OCH_SKIPPED].loose, skipped->at[i]);
  }
  return end_loading(task, index, old);
}
