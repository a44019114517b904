/* Making what is stored equal the source: by a build, or by a merge of the pending changes. Both
 * leave the follower adrift. */
#ifndef OCH_STORING_H
#define OCH_STORING_H

#include "ext/sync/follow.h"

/* What to do about the triggers. */
typedef enum OchTriggerCare {
  OCH_LEAVE_TRIGGERS,
  OCH_RENEW_TRIGGERS,
  OCH_CREATE_TRIGGERS /* unless an index that is gone has left its own, which are replaced */
} OchTriggerCare;

/* Builds the index from the source, which must be follower->mirror.source. */
OCH_INTERNAL bool och_store_all(OchTask *task, OchFollower *follower, OchTriggerCare care);

/* Runs 'merge'. */
OCH_INTERNAL bool och_store_pending(OchTask *task, OchFollower *follower);

/* The same during a commit, if enough is pending or a REPLACE may have hidden rows. It changes no
 * trigger. Bad coordinates and damage leave everything as it was and the task sound, and then it
 * returns false. */
OCH_INTERNAL bool och_store_at_commit(OchTask *task, OchFollower *follower, bool is_due);

/* Whether 'optimize' would only do what 'merge' does, since the segments are as a build leaves them
 * and nothing is pending. */
OCH_INTERNAL bool och_store_is_optimal(OchTask *task, OchFollower *follower);

#endif
