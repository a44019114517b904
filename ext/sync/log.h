/* The log of writes to the source since the last merge.
 *
 * An entry says only "read this rowid again", so a surplus one is harmless. Each has a random tag,
 * so an entry that is still there proves that no earlier one was rolled back. The first entry
 * stands for what is stored, and its tag is the state's salt. A row with no tag is a filler. */
#ifndef OCH_LOG_H
#define OCH_LOG_H

#include "core/base/ids.h"
#include "ext/catalog/tables.h"

enum {
  OCH_LOG_LENGTH = 1 << 20, /* the triggers may discard entries this far behind the newest */
  OCH_UNCHOSEN_ID = -1 /* what a BEFORE trigger sees for a rowid that SQLite has yet to choose */
};

/* The numbers are part of the stored format. */
typedef enum OchEntryKind {
  OCH_ENTRY_PLAIN,
  OCH_ENTRY_INSERTING, /* the row is about to be inserted */
  OCH_ENTRY_INSERTED,
  OCH_ENTRY_REPLACING /* it has no id, and says that a statement may delete rows by REPLACE */
} OchEntryKind;

/* A moment in the source's history. */
typedef struct OchMoment {
  int64_t seq; /* the rowid of the newest entry */
  int64_t tag;
  int64_t touch; /* changed by every update, even one that needs no entry */
} OchMoment;

OCH_INLINE bool och_same_moment(OchMoment a, OchMoment b) {
  return a.seq == b.seq && a.tag == b.tag && a.touch == b.touch;
}

/* Set the place of a zeroed log, and then its format. */
typedef struct OchLog {
  const OchPlace *place;
  int format;
  sqlite3_stmt *newest;
  sqlite3_stmt *entry;
  sqlite3_stmt *from;
  sqlite3_stmt *length;
  sqlite3_stmt *replacing;
  int prepared; /* how often `newest` had been prepared when it last ran */

  /* Entries record the last rowid in sqlite_schema at the time of their write. Reading one that has
   * a larger rowid than this sets the flag. */
  int64_t last_object;
  bool met_later_object;
} OchLog;

OCH_INTERNAL void och_log_set_format(OchLog *log, int format);
OCH_INTERNAL void och_log_close(OchLog *log);

/* Gives the present moment, and holds a read transaction until och_log_release. Sets *schema_moved
 * if the schema may have changed since the last call, even on failure. */
OCH_INTERNAL OchMoment och_log_now(OchTask *task, OchLog *log, bool *schema_moved);
OCH_INTERNAL void och_log_release(OchLog *log);

/* The first entry from `seq` on, with its present touch. It is all zero if there is none. */
OCH_INTERNAL OchMoment och_log_entry(OchTask *task, OchLog *log, int64_t seq);

/* What the entries that have been read call for. */
typedef struct OchBacklog {
  int64_t read_to; /* the last of them */
  OchIds ids;      /* the rows to read again */
  OchIds unended;  /* the ids of the inserts that were logged as begun, and not as made */
  bool replacing;
} OchBacklog;

/* Reads on to the end of the log. An interrupted call keeps what it has read. */
OCH_INTERNAL bool och_log_read(OchTask *task, OchLog *log, OchBacklog *backlog);

/* How many rows the log names. */
OCH_INTERNAL uint64_t och_log_row_count(OchTask *task, const OchLog *log);

/* The rest are for the newest format only. */

/* The number of entries, those that have been discarded included. */
OCH_INTERNAL int64_t och_log_length(OchTask *task, OchLog *log);

OCH_INTERNAL bool och_log_add_replacing(OchTask *task, OchLog *log);

/* Leaves only the fillers and the entry for a new manifest. */
OCH_INTERNAL bool och_log_start(OchTask *task, const OchPlace *place, uint64_t manifest);

#endif
