/* A segment's keys and times: writing them, and reading them.
 *
 * The segment numbers its own keys, in their order. Its directory gives each one's bytes and its
 * run: the slots that its rows take in the trees that are in order of key. */
#ifndef OCH_TAGS_H
#define OCH_TAGS_H

#include "core/segment/rows.h"
#include "core/segment/view.h"

/* Writes build->tags, whose keys it gives the segment's own numbers, and fills build->run_starts.
 */
OCH_INTERNAL void och_write_tags(OchBuild *build, const OchKeys *keys);

OCH_INLINE OchTime och_time_at(OchView *view, uint32_t rank) {
  const OchTagSections *tags = &view->layout->tags;
  const double floor = och_load_f64(och_record(view, tags->times, 8, rank));
  return (OchTime){
      floor, tags->has_rests ? (uint32_t)och_packed(view, tags->rests, OCH_REST_BITS, rank) : 0};
}

/* For a segment with keys. The result is one of their numbers, whatever is stored. */
OCH_INLINE uint32_t och_key_of_rank(OchView *view, uint32_t rank) {
  const OchTagSections *tags = &view->layout->tags;
  return tags->key_count > 1 ? och_min((uint32_t)och_packed(view, tags->keys, tags->key_bits, rank),
                                       tags->key_count - 1)
                             : 0;
}

OCH_INTERNAL OchSlots och_key_run(OchView *view, uint32_t number);

/* The segment's number for a key, or OCH_NO_KEY. The search is quickest near `hint`. */
OCH_INTERNAL uint32_t och_search_key(OchView *view, OchKey key, uint32_t hint);

/* Replaces `bytes` by those of a key, and returns it. After a failure it is one zero. */
OCH_INTERNAL OchKey och_read_key(OchView *view, uint32_t number, OchBytes *bytes);

/* Reads whole rows, and gives their keys the numbers of another table. Set the first two fields of
 * a zeroed reader. */
typedef struct OchEntryReader {
  OchView view;
  OchKeys *keys;
  uint32_t *numbers; /* in that table, by the segment's own; each plus 1, or 0 if not yet known */
  OchBytes bytes;
} OchEntryReader;

OCH_INTERNAL OchEntry och_entry_at(OchEntryReader *reader, uint32_t rank);
OCH_INTERNAL void och_entry_reader_free(OchEntryReader *reader);

/* Checks the directory, and that each time is one that a row can have. */
OCH_INTERNAL bool och_tags_verify(OchView *view);

#endif
