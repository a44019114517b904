/* Listing an index's keys. */
#include "core/index/rows.h"

typedef struct KeyListing {
  OchTask *task;
  OchKeys *keys;
  OchBytes bytes;
} KeyListing;

static void list_stored_key(KeyListing *listing, OchView *view, uint32_t number) {
  och_keys_add(listing->task, listing->keys, och_read_key(view, number, &listing->bytes));
}

/* It goes through the part's keys or through its selected rows, whichever are fewer. */
static void list_part_keys(KeyListing *listing, OchQuery *query, OchView view,
                           const OchRegion *region) {
  const uint32_t key_count = view.layout->tags.key_count;
  if (key_count > 1 && och_query_count(query, view, region) < key_count) {
    OchRemainder rest = och_query_rows(query, view, region);
    for (uint32_t rank; (rank = och_next_rank(&view, &rest)) != OCH_NO_RANK;) {
      list_stored_key(listing, &view, och_key_of_rank(&view, rank));
    }
    och_remainder_free(&rest);
    return;
  }
  for (uint32_t number = 0; number < key_count && och_tick(listing->task, 1); number++) {
    list_stored_key(listing, &view, number);
  }
}

void och_index_keys(OchTask *task, OchIndex *index, const OchSelection *selection, OchKeys *keys,
                    OchKeyNumbers *order) {
  OCH_ASSERT(index->recipe.keys && !selection->key);
  OchRowSet *set = &index->sets[OCH_POINTS];
  KeyListing listing = {.task = task, .keys = keys};
  for (size_t i = 0; i < set->parts.count && och_ok(task); i++) {
    OchView view = och_part_view(task, &set->parts.at[i]);
    if (och_part_meets(&set->parts.at[i], selection->region) &&
        och_view_narrow(&view, selection, 0)) {
      list_part_keys(&listing, &index->query, view, selection->region);
    }
  }
  for (size_t i = 0; i < set->loose.count && och_tick(task, 1); i++) {
    och_keys_add(task, keys, och_key_at(&index->keys, set->loose.at[i].tag.key));
  }
  for (uint32_t number = 0; number < keys->records.count; number++) {
    OCH_PUSH(task, order, number);
  }
  och_keys_sort(task, keys, order);
  och_free(listing.bytes.at);
  och_index_trim(index);
}

uint64_t och_index_key_count(OchTask *task, OchIndex *index) {
  OchKeys keys = {0};
  OchKeyNumbers order = {0};
  och_index_keys(task, index, &(OchSelection){0}, &keys, &order);
  uint64_t count = 0;
  for (size_t i = 0; i < order.count && och_tick(task, 1); i++) {
    const OchKey key = och_key_at(&keys, order.at[i]);
    count += och_index_count(task, index, &(OchSelection){.key = &key}) > 0;
  }
  och_keys_free(&keys);
  och_free(order.at);
  return count;
}
