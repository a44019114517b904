/* Keeping a mirror equal to the source table, as the connection's transaction sees it.
 * docs/sync.md draws the states. */
#ifndef OCH_FOLLOW_H
#define OCH_FOLLOW_H

#include "ext/sync/log.h"
#include "ext/sync/mirror.h"
#include "ext/sync/triggers.h"

typedef enum OchFollowing {
  OCH_ADRIFT, /* the mirror is of no use until it has been loaded again */
  OCH_BEHIND, /* the backlog and the mirror's audit would bring it to the moment `seen` */
  OCH_CURRENT /* it shows that moment */
} OchFollowing;

typedef struct OchFollower {
  OchMirror mirror;
  OchLog log;
  OchWatch watch;
  OchFollowing state;

  OchMoment seen;     /* the mirror has nothing from any later moment */
  bool touch_matters; /* it has lost rows that an update with no entry may have replaced */
  bool provisional;   /* it may have an insert that the log does not show */
  OchBacklog backlog;

  int64_t cookie;         /* the schema's version when it was loaded, or -1 if that is no guide */
  bool schema_moved;      /* the schema may have changed since the cookie was last compared */
  uint64_t schema_serial; /* changes whenever it may have */
  bool unfamiliar;        /* the backlog may have writes made under another schema than today's */
  bool counts;            /* catching up has had to count the source's rows */

  /* A user's BEFORE trigger may query the index when a write has been logged and not yet made. */
  uint64_t writer; /* 0, or names the writing statement that was running at `seen` */
  int64_t settled; /* the entries after this one may be that statement's */
  uint64_t serial; /* changes whenever `seen` does */

  bool quiet;            /* the mirror shows a committed state, */
  unsigned data_version; /* which is this one */
} OchFollower;

/* For a zeroed follower, which keeps the pointer. */
OCH_INTERNAL void och_follower_init(OchFollower *follower, const OchConfig *config);
OCH_INTERNAL void och_follower_free(sqlite3 *db, OchFollower *follower);

/* Brings the mirror up to date, and keeps it so until och_follower_release. *serial belongs to one
 * use of the index in one run of a statement, and starts as 0. */
OCH_INTERNAL bool och_follow(OchTask *task, OchFollower *follower, uint64_t *serial);

/* The same in two steps, for a command. The first loads what is stored and gives the present
 * moment. The second reads every logged row, however recent, and leaves the follower adrift. */
OCH_INTERNAL OchMoment och_follower_restart(OchTask *task, OchFollower *follower);
OCH_INTERNAL bool och_follower_finish(OchTask *task, OchFollower *follower, OchMoment now);

/* Ends any read transaction that the follower holds. */
OCH_INTERNAL void och_follower_release(OchFollower *follower);

/* Makes the next och_follow start as a new connection would, with an empty cache. */
OCH_INTERNAL void och_follower_forget(sqlite3 *db, OchFollower *follower);

/* What a manifest records of the schema, so that a reader can tell that it has not changed since.
 */
OCH_INTERNAL uint64_t och_schema_stamp(OchTask *task, const OchSource *source);

/* The functions below are for a follower that is up to date. */

/* How many rows have been written since the last merge. */
OCH_INTERNAL uint64_t och_follower_pending(OchTask *task, const OchFollower *follower);

/* Whether a new build would make queries, or a connection's first, noticeably faster. */
OCH_INTERNAL bool och_follower_needs_build(OchTask *task, const OchFollower *follower,
                                           uint64_t pending);

#endif
