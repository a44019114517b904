/* The inside of an index. A segment never changes, so rows live in tiers: the stored segment, then
 * ever smaller segments in memory for the rows added since, then a short list of the newest rows. A
 * removed row stays in its segment, under a tombstone. */
#ifndef OCH_TIERS_H
#define OCH_TIERS_H

#include "core/index/index.h"
#include "core/trees/query.h"

/* Each segment in memory is over eight times the size of the next when that one is made. */
enum { OCH_TIERS_MAX = 12 };

typedef struct OchTier {
  OchSegment *segment;
  OchBitset *tombstones;       /* NULL until a row is removed */
  OchRows removed;             /* the rows under them, which a count subtracts */
  OchSegment *removed_segment; /* NULL, or a segment of the first so many of them */
} OchTier;

struct OchIndex {
  OchTier tiers[OCH_TIERS_MAX];
  uint32_t tier_count;
  OchRows newest;
  OchCache cache;
  OchQuery query;   /* working space */
  OchPoints others; /* the same */
};

OCH_INLINE OchView och_tier_view(OchTask *task, const OchTier *tier) {
  return och_view(task, tier->segment, tier->tombstones);
}

/* Makes a tier of the newest rows if they are too many to go through one by one. */
OCH_INTERNAL bool och_index_settle(OchTask *task, OchIndex *index);

/* The same for a tier's removed rows. Returns how many of them are in its segment of removed rows.
 */
OCH_INTERNAL size_t och_tier_index_removed(OchTask *task, OchTier *tier);

#endif
