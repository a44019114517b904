/* Keeping a mirror equal to the source table, as the connection's transaction sees it. */
#ifndef OCH_FOLLOW_H
#define OCH_FOLLOW_H

#include "ext/sync/log.h"
#include "ext/sync/mirror.h"
#include "ext/sync/triggers.h"

typedef struct OchFollower {
  OchMirror mirror;
  OchSource source;
  OchLog log;

  OchMoment seen;         /* the moment that the mirror shows, if `caught_up` */
  uint64_t serial;        /* changes whenever `seen` does */
  OchMoment committed;    /* an earlier moment, for after a rollback, if `can_fall_back` */
  OchIds recent;          /* the rows changed in the mirror since then */
  uint64_t compared_rows; /* the most rows that comparing with the source has found changed */

  /* A user's BEFORE trigger may query the index when a write has been logged and not yet made. */
  uint64_t writer; /* 0, or names the writing statement that was running at `seen` */
  int64_t settled; /* the entries after this one may be that statement's */

  uint64_t schema_serial; /* changes whenever the schema may have */
  int64_t schema_version; /* at the last catching up, if it was committed, and otherwise -1 */
  bool schema_moved;      /* the schema may have changed since then */
  OchWatch watch;

  bool caught_up; /* the last attempt to catch up succeeded */
  bool can_fall_back;
  bool diverged;      /* the mirror may have changes that the log does not list */
  bool touch_matters; /* so undoing an update that made no entry could make it wrong */

  bool quiet;            /* the mirror shows a committed state, */
  unsigned data_version; /* which is this one */
} OchFollower;

/* For a zeroed follower, which keeps the pointer. */
OCH_INTERNAL void och_follower_init(OchFollower *follower, const OchConfig *config);
OCH_INTERNAL void och_follower_free(sqlite3 *db, OchFollower *follower);

/* Brings the mirror up to date, and keeps it so until och_follower_release. *serial belongs to one
 * use of the index in one run of a statement, and starts as 0. */
OCH_INTERNAL bool och_follow(OchTask *task, OchFollower *follower, uint64_t *serial);

/* Ends any read transaction that the follower holds. */
OCH_INTERNAL void och_follower_release(OchFollower *follower);

/* Makes the next och_follow start as a new connection would. */
OCH_INTERNAL void och_follower_forget(sqlite3 *db, OchFollower *follower);

/* The functions below are for a follower that is up to date. */

/* Fails if a region's SRID conflicts with that of the points. */
OCH_INTERNAL bool och_follower_check_srid(OchTask *task, OchFollower *follower, int32_t srid);

/* How many rows have been written since the build. */
OCH_INTERNAL uint64_t och_follower_pending(OchTask *task, const OchFollower *follower);

/* Whether a new build would make queries, or a connection's first, noticeably faster. */
OCH_INTERNAL bool och_follower_needs_build(const OchFollower *follower, uint64_t pending);

#endif
