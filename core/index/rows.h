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

typedef OCH_ARRAY(OchPart) OchParts;

typedef struct OchRowSet {
  OchParts parts;
  OchIds superseded; /* a row of a part is void if it has one of these ids */
  OchRows loose;     /* in order of id */
} OchRowSet;

struct OchIndex {
  OchVolume volume;
  OchOrientations orientations;
  OchCache cache;
  OchRowSet sets[OCH_ROLES];
  uint64_t sifted; /* rows that queries have checked against the superseded ids */
  uint64_t wasted; /* their work on loose and dead rows, in tests of a point against a box */

  /* Working space. */
  OchSegment *empty; /* for the hull of rows that are in no part */
  OchQuery query;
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

/* The orientations for a generation of `count` rows that is to follow the role's parts. */
OCH_INTERNAL const OchOrientations *och_orientations_for(const OchIndex *index, OchRole role,
                                                         size_t kept, uint64_t count);

/* Readies the points for a query of a region, or of the whole plane if it is NULL. The region's
 * rows are then those in index->picked and those in as many of the parts as it returns. */
OCH_INTERNAL size_t och_index_pick(OchTask *task, OchIndex *index, const OchRegion *region);

/* Whether the boxes of a part and of a region meet. The region may be NULL. */
OCH_INTERNAL bool och_part_meets(const OchPart *part, const OchRegion *region);

/* Frees the working space if an unusual query has made it large. */
OCH_INTERNAL void och_index_trim(OchIndex *index);

#endif
