/* Finding a segment's rows by location and by id. */
#ifndef OCH_LOOKUP_H
#define OCH_LOOKUP_H

#include "core/segment/guess.h"

typedef struct OchLookup {
  OchPoint point;
  OchTies ties;
  uint32_t rank; /* the result: the rank that the point would take */
} OchLookup;

/* For OCH_BATCH_MAX lookups at most. */
OCH_INTERNAL void och_search_ranks(OchView *view, OchLookup *lookups, size_t count);

/* The rank of the row that has `index` rows with smaller ids. It is given as it is stored, so
 * damage can put it out of range. */
OCH_INTERNAL uint32_t och_rank_by_id(OchView *view, uint32_t index);

/* The rank of the live row with an id, or OCH_NO_RANK. */
OCH_INTERNAL uint32_t och_search_id(OchView *view, int64_t id);

#endif
