/* The inside of an index. The rows of each role are in three places:
 *
 *   stored parts      oldest generation first, each several times the size of the next
 *   parts in memory   likewise
 *   loose rows        the newest, in a plain list
 *
 * A connection may make only one query, so a change does as little as it can: its new rows are left
 * loose, and the ids of its old rows are noted as superseded. Queries work round both, and add up
 * what that costs them. When the sum is what the remedy would cost, they apply it: superseded ids
 * are looked up and become tombstones, and loose rows get trees. */
#ifndef OCH_INDEX_ROWS_H
#define OCH_INDEX_ROWS_H

#include "core/index/index.h"
#include "core/index/part.h"

/* Below this many rows, the box tree alone is about as fast as the range trees. */
enum { OCH_RANGE_TREE_ROWS = 1 << 15 };

typedef OCH_ARRAY(OchPart) OchParts;

typedef struct OchRowSet {
  OchParts parts;
  OchIds superseded; /* a row of a part is void if it has one of these ids */
  OchEntries loose;  /* in order of id */
} OchRowSet;

struct OchIndex {
  OchVolume volume;
  OchRecipe recipe;
  OchKeys keys; /* those of the rows that are not in a segment, or are on their way into one */
  OchCache cache;
  OchRowSet sets[OCH_ROLES];
  uint64_t sifted; /* rows that queries have checked against the superseded ids */
  uint64_t wasted; /* their work on loose and dead rows, in tests of a point against a box */

  /* Working space. */
  OchSegment *empty; /* for the hull of rows that are in no part */
  OchQuery query;
  OCH_ARRAY(OchShare) shares;
  OchRows picked;
  OchPoints others;
};

/* Frees the parts from `count` on. */
OCH_INTERNAL void och_parts_keep(OchParts *parts, size_t count);

/* Frees what the set holds, and leaves it empty. */
OCH_INTERNAL void och_set_clear(OchRowSet *set);

/* Turns the superseded ids into tombstones. An interrupted call keeps what it has done. */
OCH_INTERNAL bool och_set_resolve(OchTask *task, OchRowSet *set);

/* The first part to join with `added` new rows, such that those from `needed` on are joined, and
 * any generation of which too much is dead. */
OCH_INTERNAL size_t och_parts_to_join(const OchParts *parts, size_t needed, uint64_t added);

/* The number of live rows in the parts from `first` on, superseded ones included. */
OCH_INTERNAL uint64_t och_parts_size(const OchParts *parts, size_t first);

/* The first part that is only in memory, or their count. */
OCH_INTERNAL size_t och_parts_stored(const OchParts *parts);

/* For a segment of `count` rows in a generation that is to follow `kept` parts. */
OCH_INTERNAL OchRecipe och_recipe_for(const OchIndex *index, OchRole role, size_t kept,
                                      uint64_t count);

/* Readies the points for a query. The selected rows are then those in index->picked and those of
 * the region in index->shares. */
OCH_INTERNAL void och_index_pick(OchTask *task, OchIndex *index, const OchSelection *selection);

/* As och_index_hull, but it leaves what it has picked. */
OCH_INTERNAL void och_list_hull(OchTask *task, OchIndex *index, const OchSelection *selection,
                                OchPoints *vertices);

/* The work of measuring the planar hull of what has been picked. */
OCH_INTERNAL OchWork och_picked_work(OchTask *task, OchIndex *index, const OchSelection *selection);

/* Joins the boxes of the parts and of the loose rows. Returns whether no row has been removed. */
OCH_INTERNAL bool och_set_box(const OchRowSet *set, OchBox *box);

/* Whether a row that is in no part is selected. `key` is the selection's, in the index's table. */
OCH_INLINE bool och_entry_is_selected(const OchSelection *selection, uint32_t key,
                                      const OchEntry *entry) {
  return (!selection->key || entry->tag.key == key) &&
         (!selection->window || och_window_holds(selection->window, och_tag_time(entry->tag))) &&
         (!selection->region || och_region_holds(selection->region, entry->point));
}

/* Whether the boxes of a part and of a region meet. The region may be NULL. */
OCH_INTERNAL bool och_part_meets(const OchPart *part, const OchRegion *region);

/* Frees the working space if an unusual query has made it large. */
OCH_INTERNAL void och_index_trim(OchIndex *index);

#endif
