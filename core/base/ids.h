/* Sets of rowids, as sorted arrays. */
#ifndef OCH_IDS_H
#define OCH_IDS_H

#include "core/base/memory.h"

typedef OCH_ARRAY(int64_t) OchIds;

/* Makes any list a set, or on failure leaves it as it was. The functions below take sets. */
OCH_INTERNAL bool och_ids_sort(OchTask *task, OchIds *ids);

OCH_INTERNAL bool och_ids_hold(const OchIds *ids, int64_t id);

/* Puts in ids that the set does not hold. */
OCH_INTERNAL void och_ids_add(OchTask *task, OchIds *ids, const OchIds *in);

#endif
