/* Changing an index's rows in memory, and accounting for them. */
#include "core/index/rows.h"
#include "core/segment/lookup.h"

/* The place of an id among rows that are in order of id. The search starts where the row would be
 * if no id were missing. */
static size_t place_of_id(const OchEntries *rows, int64_t id) {
  if (rows->count == 0 || id > rows->at[rows->count - 1].id) {
    return rows->count;
  }
  const uint64_t guess = (uint64_t)id - (uint64_t)rows->at[0].id;
  if (guess < rows->count && rows->at[guess].id == id) {
    return (size_t)guess;
  }
  size_t low = 0;
  for (size_t high = rows->count - 1; low < high;) {
    const size_t middle = low + (high - low) / 2;
    if (rows->at[middle].id < id) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

static const OchEntry *row_with_id(const OchEntries *rows, int64_t id) {
  const size_t place = place_of_id(rows, id);
  return place < rows->count && rows->at[place].id == id ? &rows->at[place] : NULL;
}

/* ---- Some rows ---- */

static void remove_loose_rows(OchEntries *loose, const OchIds *ids) {
  size_t kept = ids->count > 0 ? place_of_id(loose, ids->at[0]) : loose->count;
  size_t next = 0;
  for (size_t i = kept; i < loose->count; i++) {
    while (next < ids->count && ids->at[next] < loose->at[i].id) {
      next++;
    }
    if (next == ids->count || ids->at[next] != loose->at[i].id) {
      loose->at[kept++] = loose->at[i];
    }
  }
  loose->count = kept;
}

/* Merging from the top moves nothing when the new ids are the largest. */
static void add_loose_rows(OchTask *task, OchEntries *loose, const OchEntries *rows) {
  if (!OCH_RESERVE(task, loose, rows->count)) {
    return;
  }
  size_t old = loose->count;
  loose->count += rows->count;
  for (size_t left = rows->count; left > 0;) {
    const size_t to = old + left - 1;
    const bool takes_old = old > 0 && loose->at[old - 1].id > rows->at[left - 1].id;
    OCH_ASSERT(old == 0 || loose->at[old - 1].id != rows->at[left - 1].id);
    loose->at[to] = takes_old ? loose->at[--old] : rows->at[--left];
  }
}

static bool some_part_may_hold(const OchParts *parts, int64_t id) {
  for (size_t i = 0; i < parts->count; i++) {
    if (och_part_may_hold(&parts->at[i], id, id)) {
      return true;
    }
  }
  return false;
}

static void supersede_ids(OchTask *task, OchRowSet *set, const OchIds *ids) {
  OchIds fresh = {0};
  for (size_t i = 0; i < ids->count; i++) {
    if (some_part_may_hold(&set->parts, ids->at[i]) &&
        !och_ids_hold(&set->superseded, ids->at[i])) {
      OCH_PUSH(task, &fresh, ids->at[i]);
    }
  }
  och_ids_add(task, &set->superseded, &fresh);
  och_free(fresh.at);
}

bool och_index_change(OchTask *task, OchIndex *index, const OchIds *ids, const OchBatch *batch) {
  for (size_t role = 0; role < OCH_ROLES && och_ok(task); role++) {
    OchRowSet *set = &index->sets[role];
    supersede_ids(task, set, ids);
    remove_loose_rows(&set->loose, ids);
    add_loose_rows(task, &set->loose, &batch->rows[role]);
  }
  return och_ok(task);
}

/* Gives the part that has a live row with the id, and the row's rank. The newest are asked first,
 * since they are the smallest. */
static OchPart *find_in_parts(OchTask *task, OchParts *parts, int64_t id, uint32_t *rank) {
  for (size_t i = parts->count; i-- > 0 && och_ok(task);) {
    if (och_part_may_hold(&parts->at[i], id, id)) {
      OchView view = och_part_view(task, &parts->at[i]);
      *rank = och_search_id(&view, id);
      if (*rank != OCH_NO_RANK) {
        return &parts->at[i];
      }
    }
  }
  return NULL;
}

bool och_set_resolve(OchTask *task, OchRowSet *set) {
  enum { STEPS_PER_ID = 8 };
  OchIds *ids = &set->superseded;
  while (ids->count > 0 && och_tick(task, STEPS_PER_ID)) {
    uint32_t rank = 0;
    OchPart *part = find_in_parts(task, &set->parts, ids->at[ids->count - 1], &rank);
    if (part) {
      och_part_remove(task, part, rank);
    }
    ids->count -= och_ok(task);
  }
  return och_ok(task);
}

bool och_index_find(OchTask *task, OchIndex *index, const OchSelection *selection, int64_t id,
                    OchPoint *point) {
  OchRowSet *set = &index->sets[OCH_POINTS];
  const OchEntry *loose = row_with_id(&set->loose, id);
  if (loose) {
    *point = loose->point;
    return och_entry_is_selected(
        selection, selection->key ? och_keys_find(&index->keys, *selection->key) : 0, loose);
  }
  uint32_t rank = 0;
  OchPart *part =
      och_ids_hold(&set->superseded, id) ? NULL : find_in_parts(task, &set->parts, id, &rank);
  if (!part) {
    return false;
  }
  OchView view = och_part_view(task, part);
  *point = och_point_at(&view, rank);
  return och_view_narrow(&view, selection, part->key_hint) &&
         och_is_selected(&view, selection, rank) &&
         (!selection->region || och_region_holds(selection->region, *point)) && och_ok(task);
}

/* ---- All the rows in a range of ids ---- */

typedef struct Matching {
  int64_t first;
  int64_t last;
  OchKeys *keys;
  OchEntries *wanted;
  bool *held; /* for each wanted row, whether the index has it as it is */
  uint64_t removed;
} Matching;

static bool is_wanted(Matching *matching, OchEntry row) {
  const OchEntry *wanted = row_with_id(matching->wanted, row.id);
  if (wanted && och_same_point(wanted->point, row.point) && och_same_tag(wanted->tag, row.tag)) {
    matching->held[wanted - matching->wanted->at] = true;
    return true;
  }
  matching->removed++;
  return false;
}

static void match_part(OchTask *task, Matching *matching, OchPart *part) {
  OchEntryReader reader = {.view = och_part_view(task, part), .keys = matching->keys};
  for (uint32_t rank = 0; rank < och_part_ranks(part) && och_tick(task, 1); rank++) {
    const int64_t id = och_id_at(&reader.view, rank);
    if (id >= matching->first && id <= matching->last && och_is_live(&reader.view, rank) &&
        !is_wanted(matching, och_entry_at(&reader, rank))) {
      och_part_remove(task, part, rank);
    }
  }
  och_entry_reader_free(&reader);
}

static void match_loose_rows(Matching *matching, OchEntries *loose) {
  size_t kept = place_of_id(loose, matching->first);
  for (size_t i = kept; i < loose->count; i++) {
    if (loose->at[i].id > matching->last || is_wanted(matching, loose->at[i])) {
      loose->at[kept++] = loose->at[i];
    }
  }
  loose->count = kept;
}

static uint64_t match_set(OchTask *task, OchRowSet *set, Matching matching) {
  OchEntries *wanted = matching.wanted;
  matching.held = och_alloc_zeroed(task, wanted->count, sizeof *matching.held);
  if (!matching.held) {
    return 0;
  }
  och_set_resolve(task, set);
  for (size_t i = 0; i < set->parts.count; i++) {
    if (och_part_may_hold(&set->parts.at[i], matching.first, matching.last)) {
      match_part(task, &matching, &set->parts.at[i]);
    }
  }
  if (och_ok(task)) {
    match_loose_rows(&matching, &set->loose);
    size_t missing = 0;
    for (size_t i = 0; i < wanted->count; i++) {
      if (!matching.held[i]) {
        wanted->at[missing++] = wanted->at[i];
      }
    }
    wanted->count = missing;
    add_loose_rows(task, &set->loose, wanted);
  }
  och_free(matching.held);
  return matching.removed > wanted->count ? matching.removed : wanted->count;
}

uint64_t och_index_match(OchTask *task, OchIndex *index, int64_t first, int64_t last,
                         OchBatch *batch) {
  uint64_t differed = 0;
  for (size_t role = 0; role < OCH_ROLES && och_ok(task); role++) {
    differed += match_set(task, &index->sets[role],
                          (Matching){first, last, &index->keys, &batch->rows[role], NULL, 0});
  }
  return differed;
}

/* ---- Totals ---- */

uint64_t och_index_size(OchTask *task, OchIndex *index, OchRole role) {
  OchRowSet *set = &index->sets[role];
  och_set_resolve(task, set);
  return och_parts_size(&set->parts, 0) + set->loose.count;
}

/* The digest of the live rows of a part, or of the dead ones. */
static uint64_t digest_part(OchTask *task, OchIndex *index, OchRole role, OchPart *part,
                            bool live) {
  OchEntryReader reader = {.view = och_part_view(task, part), .keys = &index->keys};
  uint64_t digest = 0;
  for (uint32_t rank = 0; (live || part->dead) && rank < och_part_ranks(part) && och_tick(task, 1);
       rank++) {
    if (och_is_live(&reader.view, rank) == live) {
      const OchEntry row = och_entry_at(&reader, rank);
      digest += och_ok(task) ? och_row_digest(role, &row, index->recipe.keys) : 0;
    }
  }
  och_entry_reader_free(&reader);
  return digest;
}

uint64_t och_index_digest(OchTask *task, OchIndex *index) {
  uint64_t digest = 0;
  for (OchRole role = 0; role < OCH_ROLES; role++) {
    OchRowSet *set = &index->sets[role];
    och_set_resolve(task, set);
    digest += och_rows_digest(role, &set->loose, index->recipe.keys);
    for (size_t i = 0; i < set->parts.count; i++) {
      OchPart *part = &set->parts.at[i];
      digest += part->name ? part->digest - digest_part(task, index, role, part, false)
                           : digest_part(task, index, role, part, true);
    }
  }
  return digest;
}

bool och_index_check(OchTask *task, OchIndex *index, OchDepth depth) {
  for (OchRole role = 0; role < OCH_ROLES; role++) {
    const OchParts *parts = &index->sets[role].parts;
    for (size_t i = 0; i < parts->count && och_ok(task); i++) {
      OchPart *part = &parts->at[i];
      och_segment_verify(task, part->segment, depth);
      (void)och_part_view(task, part);
      if (depth == OCH_CHECK_STRUCTURE && digest_part(task, index, role, part, true) +
                                                  digest_part(task, index, role, part, false) !=
                                              part->digest) {
        och_fail(task, OCH_CORRUPT, "the rows of a segment do not have its digest");
      }
    }
  }
  return och_ok(task);
}
