/* The log of writes to the source since the build.
 *
 * An entry says only "read this rowid again", so a surplus one is harmless. Each has a random tag,
 * so an entry that is still there proves that no earlier one was rolled back. Entry 0 stands for
 * the build, and its tag is the build's salt. */
#ifndef OCH_LOG_H
#define OCH_LOG_H

#include "core/base/ids.h"
#include "ext/catalog/config.h"

enum {
  OCH_LOG_LENGTH = 1 << 20, /* the triggers may discard entries this far behind the newest */
  OCH_UNCHOSEN_ID = -1 /* what a BEFORE trigger sees for a rowid that SQLite has yet to choose */
};

/* A moment in the source's history. */
typedef struct OchMoment {
  int64_t seq; /* of the newest entry */
  int64_t tag;
  int64_t touch; /* changed by every update, even one that needs no entry */
} OchMoment;

typedef struct OchLog {
  const OchPlace *place;
  sqlite3_stmt *newest;
  sqlite3_stmt *from;
  int prepared; /* how often `newest` had been prepared when it last ran */
} OchLog;

OCH_INLINE OchMoment och_moment_of_build(uint64_t salt) {
  return (OchMoment){0, (int64_t)salt, 0};
}

OCH_INLINE bool och_same_moment(OchMoment a, OchMoment b) {
  return a.seq == b.seq && a.tag == b.tag && a.touch == b.touch;
}

/* Gives the present moment, and holds a read transaction until och_log_release. Sets *schema_moved
 * if the schema may have changed since the last call, even on failure. */
OCH_INTERNAL OchMoment och_log_now(OchTask *task, OchLog *log, bool *schema_moved);
OCH_INTERNAL void och_log_release(OchLog *log);

/* Whether the moment's entry is in the log. If so, gives its present touch. */
OCH_INTERNAL bool och_log_holds(OchTask *task, OchLog *log, OchMoment moment, int64_t *touch);

/* Appends the rowids of the entries after `seq`. Returns how many are OCH_UNCHOSEN_ID. */
OCH_INTERNAL size_t och_log_read(OchTask *task, OchLog *log, int64_t seq, OchIds *ids);

/* How many rows the log names. */
OCH_INTERNAL uint64_t och_log_row_count(OchTask *task, const OchLog *log);

/* Leaves only the entry for a new build. */
OCH_INTERNAL bool och_log_start(OchTask *task, const OchPlace *place, uint64_t salt);

OCH_INTERNAL void och_log_close(OchLog *log);

#endif
