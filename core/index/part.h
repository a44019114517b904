/* A segment as part of an index. A segment never changes, so a row that is removed stays in it,
 * under a tombstone. */
#ifndef OCH_PART_H
#define OCH_PART_H

#include "core/store/volume.h"
#include "core/trees/narrow.h"
#include "core/trees/query.h"

/* Tombstones are stored as a bit for each rank, in pages of one block. Each page is a file of its
 * own, so that a merge writes only those that have changed. */
enum { OCH_PAGE_RANKS = 8 * OCH_BLOCK_DATA };

typedef struct OchPart {
  OchSegment *segment;
  uint64_t name;       /* of the segment's file, or 0 if it is only in memory */
  uint64_t digest;     /* of a stored segment's rows, dead ones included */
  uint32_t generation; /* the parts that one build or merge made have the same */

  uint32_t key_hint; /* the number of the last key that a query found here */

  uint32_t dead;         /* the number of tombstones */
  uint64_t *pages;       /* NULL if there are none; else each page's file, or 0 if it has none */
  OchBitset *tombstones; /* NULL until they are needed */

  /* A count subtracts the dead rows in its region. Once that is frequent, they get trees too. */
  OchSegment *dead_segment;
  OchBitset *in_dead_segment;
  uint64_t dead_tested; /* one by one, since then */
} OchPart;

OCH_INLINE uint32_t och_part_ranks(const OchPart *part) {
  return part->segment->layout.count;
}

OCH_INLINE uint32_t och_part_page_count(const OchPart *part) {
  return och_divide_up(och_part_ranks(part), OCH_PAGE_RANKS);
}

OCH_INLINE bool och_part_may_hold(const OchPart *part, int64_t least_id, int64_t most_id) {
  const OchLayout *layout = &part->segment->layout;
  return layout->count > 0 && least_id <= layout->most_id && most_id >= layout->least_id;
}

OCH_INTERNAL void och_part_free(OchPart *part);

/* A view of the live rows. The first reads the stored tombstones. */
OCH_INTERNAL OchView och_part_view(OchTask *task, OchPart *part);

/* Puts a tombstone on a live row. Views that were made before may not show it. */
OCH_INTERNAL void och_part_remove(OchTask *task, OchPart *part, uint32_t rank);

/* Leaves no tombstones, so that a manifest can say what they are. */
OCH_INTERNAL void och_part_forget_tombstones(OchPart *part);

/* Writes the pages that have changed. */
OCH_INTERNAL void och_part_write_tombstones(OchTask *task, OchPart *part, const OchVolume *volume);

/* What a part has of a selection. */
typedef struct OchShare {
  OchPart *part;
  OchView view; /* narrowed */
} OchShare;

/* The number of live rows in a share and in the selection's region. `recipe` is the index's. */
OCH_INTERNAL uint32_t och_share_count(const OchShare *share, const OchSelection *selection,
                                      OchQuery *query, const OchRecipe *recipe);

#endif
