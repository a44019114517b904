/* Sets of rowids, as sorted arrays. */
#ifndef OCH_IDS_H
#define OCH_IDS_H

#include "core/base/memory.h"

typedef OCH_ARRAY(int64_t) OchIds;

/* Makes any list a set. The functions below take sets. */
OCH_INTERNAL void och_ids_sort(OchIds *ids);

OCH_INTERNAL bool och_ids_hold(const OchIds *ids, int64_t id);

/* Takes out ids that the set holds, and puts in ids that it does not. */
OCH_INTERNAL void och_ids_change(OchTask *task, OchIds *ids, const OchIds *out, const OchIds *in);

#endif
