/* Catching up has three steps: find a moment that both the mirror and the log know, read again the
 * rows logged since, and then check for changes that the log cannot show. */
#include "ext/sync/follow.h"

enum {
  /* Entries seen during a writing statement are all read again after it. Meanwhile this many of
   * the newest are, which keeps a trigger that queries for each row from taking quadratic time. */
  UNFINISHED_ENTRIES = 16,
  /* Up to this many entries are always looked up one by one, whatever the size of the table. */
  FEW_ENTRIES = 1024
};

void och_follower_init(OchFollower *follower, const OchConfig *config) {
  follower->mirror.config = config;
  follower->mirror.storage.place = &config->place;
  follower->log.place = &config->place;
  follower->schema_version = -1;
}

void och_follower_release(OchFollower *follower) {
  och_storage_release(&follower->mirror.storage);
  och_log_release(&follower->log);
}

void och_follower_forget(sqlite3 *db, OchFollower *follower) {
  och_mirror_close(db, &follower->mirror);
  follower->quiet = false;
}

void och_follower_free(sqlite3 *db, OchFollower *follower) {
  och_mirror_close(db, &follower->mirror);
  och_source_clear(&follower->source);
  och_log_close(&follower->log);
  och_free(follower->recent.at);
}

/* One attempt to catch up. */
typedef struct CatchUp {
  OchMoment now;
  bool writing;        /* the transaction has written, so `now` may be rolled back */
  bool schema_changed; /* since the last success */
  bool restarted;
  bool log_suffices; /* it reaches back to the mirror's moment */
  int64_t after;     /* the entry to read on from */
  uint64_t writer;   /* this and the next are for the follower */
  int64_t settled;
  OchIds ids; /* the rows to read again */
} CatchUp;

static void inspect_schema(OchTask *task, OchFollower *follower) {
  const OchConfig *config = follower->mirror.config;
  och_source_clear(&follower->source);
  follower->watch = och_triggers_inspect(task, config, &follower->source);
  if (follower->watch == OCH_WATCH_BROKEN) {
    och_refuse(task, OCH_INVALID,
               "index \"%w\" has lost track of its source table, which was dropped or made again, "
               "or whose triggers were changed; run INSERT INTO \"%w\"(\"%w\") VALUES('rebuild')",
               config->place.name, config->place.name, config->place.name);
  }
}

static void restart_from_build(OchTask *task, OchFollower *follower, CatchUp *attempt) {
  follower->can_fall_back = false;
  if (och_mirror_restart(task, &follower->mirror)) {
    int64_t touch;
    follower->seen = och_moment_of_build(follower->mirror.stored.salt);
    follower->diverged = false;
    follower->touch_matters = false;
    follower->compared_rows = 0;
    attempt->restarted = true;
    attempt->log_suffices = och_log_holds(task, &follower->log, follower->seen, &touch);
    attempt->after = 0;
  }
}

static void resume_from_seen(const OchFollower *follower, CatchUp *attempt) {
  const int64_t seen = follower->seen.seq;
  attempt->after = follower->writer ? follower->settled : seen;
  attempt->settled = seen;
  if (follower->writer && follower->writer == attempt->writer) {
    attempt->settled = follower->settled;
    if (seen - follower->settled > UNFINISHED_ENTRIES) {
      attempt->after = seen - UNFINISHED_ENTRIES;
    }
  }
}

static void find_common_moment(OchTask *task, OchFollower *follower, CatchUp *attempt) {
  const OchMoment seen = follower->seen;
  int64_t touch = 0;
  /* A change of schema may be a restored backup, or the undoing of what the mirror diverged for. */
  const bool usable = follower->mirror.index && !(attempt->schema_changed && follower->diverged);
  attempt->log_suffices = true;
  if (usable && follower->caught_up && och_log_holds(task, &follower->log, seen, &touch) &&
      (!follower->touch_matters || touch == seen.touch)) {
    resume_from_seen(follower, attempt);
  } else if (usable && follower->can_fall_back &&
             och_log_holds(task, &follower->log, follower->committed, &touch)) {
    attempt->after = follower->committed.seq;
    attempt->settled = attempt->after;
    och_ids_sort(&follower->recent);
    for (size_t i = 0; i < follower->recent.count; i++) {
      OCH_PUSH(task, &attempt->ids, follower->recent.at[i]);
    }
  } else {
    restart_from_build(task, follower, attempt);
  }
}

/* Reads the whole source. `diverges` says that the log would not have shown the differences. */
static void compare_with_source(OchTask *task, OchFollower *follower, const CatchUp *attempt,
                                bool diverges) {
  OchSnapshot snapshot = {0};
  och_source_read_all(task, &follower->source, &snapshot);
  const uint64_t differed = och_mirror_replace(task, &follower->mirror, &snapshot);
  och_snapshot_free(&snapshot);
  if (!och_ok(task)) {
    return;
  }
  follower->can_fall_back = false;
  if (differed > follower->compared_rows) {
    follower->compared_rows = differed;
  }
  diverges |= follower->source.unique || follower->watch != OCH_WATCH_SEALED;
  follower->diverged |= diverges;
  follower->touch_matters = diverges && attempt->writing;
}

/* Lists the rows to read again, unless reading them all is cheaper or is the only way. */
static bool list_logged_rows(OchTask *task, OchFollower *follower, CatchUp *attempt) {
  OchIds *ids = &attempt->ids;
  const uint64_t entries = (uint64_t)(attempt->now.seq - attempt->after) + ids->count;
  if (!attempt->log_suffices ||
      entries > FEW_ENTRIES + och_index_size(follower->mirror.index) / 2) {
    return false;
  }
  const size_t unchosen = entries ? och_log_read(task, &follower->log, attempt->after, ids) : 0;
  och_ids_sort(ids);
  /* If an insert's AFTER trigger was skipped, the rowid that SQLite chose is not in the log. But it
   * was the largest at the time, so all larger ones have been written since. That fails only when
   * the largest possible rowid is taken. */
  return unchosen == 0 || (och_source_add_largest(task, &follower->source, unchosen, ids) &&
                           ids->at[ids->count - 1] < INT64_MAX);
}

/* Returns false if a row has another SRID, which only the whole table can judge. */
static bool reread_rows(OchTask *task, OchFollower *follower, const OchIds *ids) {
  OchMirror *mirror = &follower->mirror;
  OchSnapshot snapshot = {0};
  bool same_srid = true;
  if (ids->count > 0 && och_source_read(task, &follower->source, ids, &snapshot)) {
    same_srid = !snapshot.srid || !mirror->srid || snapshot.srid == mirror->srid;
    if (same_srid) {
      och_mirror_update(task, mirror, ids, &snapshot, &follower->recent);
    }
  }
  och_snapshot_free(&snapshot);
  return same_srid;
}

/* Whether the source has changed in a way that fires no trigger. */
static bool log_missed_changes(OchTask *task, OchFollower *follower, const CatchUp *attempt,
                               bool written) {
  OchMirror *mirror = &follower->mirror;
  const bool unfamiliar = attempt->schema_changed || attempt->restarted;
  if (unfamiliar && follower->watch != OCH_WATCH_SEALED) {
    OchSnapshot survey = {0};
    och_source_survey(task, &follower->source, &survey);
    return survey.digest != mirror->digest || survey.srid != mirror->srid;
  }
  /* What REPLACE hides is always a deletion. A unique index may also have come and gone. */
  return written && (unfamiliar || follower->source.unique) &&
         och_source_count(task, &follower->source) !=
             och_index_size(mirror->index) + och_mirror_skipped(mirror);
}

static void update_mirror(OchTask *task, OchFollower *follower, CatchUp *attempt) {
  const bool was_caught_up = follower->caught_up;
  find_common_moment(task, follower, attempt);
  follower->caught_up = false;
  if (!och_ok(task)) {
    return;
  }
  follower->touch_matters &= attempt->now.seq == follower->seen.seq;
  const size_t recent = follower->recent.count;
  if (!list_logged_rows(task, follower, attempt) || !reread_rows(task, follower, &attempt->ids)) {
    compare_with_source(task, follower, attempt, false);
    return;
  }
  const bool written = !och_same_moment(attempt->now, follower->seen) ||
                       follower->recent.count > recent || !(was_caught_up || attempt->restarted);
  if (och_ok(task) && log_missed_changes(task, follower, attempt, written)) {
    compare_with_source(task, follower, attempt, true);
  }
}

/* A number for this run of the oldest statement that is writing, or 0 if none is. A new statement
 * often has the address of an earlier one, so the start of its text counts too. */
static uint64_t running_writer(sqlite3 *db) {
  enum { TEXT_USED = 256, MULTIPLIER = 1000003 };
  sqlite3_stmt *writer = NULL;
  for (sqlite3_stmt *each = sqlite3_next_stmt(db, NULL); each; each = sqlite3_next_stmt(db, each)) {
    if (sqlite3_stmt_busy(each) && !sqlite3_stmt_readonly(each)) {
      writer = each;
    }
  }
  if (!writer) {
    return 0;
  }
  uint64_t number = (uint64_t)(uintptr_t)writer * MULTIPLIER +
                    (uint64_t)sqlite3_stmt_status(writer, SQLITE_STMTSTATUS_RUN, 0);
  const char *sql = sqlite3_sql(writer);
  for (size_t i = 0; sql && sql[i] && i < TEXT_USED; i++) {
    number = number * MULTIPLIER + (uint8_t)sql[i];
  }
  return number << 1 | 1;
}

static void record_success(OchFollower *follower, const CatchUp *attempt) {
  follower->serial += attempt->restarted || !och_same_moment(attempt->now, follower->seen);
  follower->seen = attempt->now;
  follower->caught_up = true;
  follower->writer = attempt->now.seq > attempt->settled ? attempt->writer : 0;
  follower->settled = attempt->settled;
  follower->schema_moved = false;
  if (!attempt->writing) {
    follower->committed = attempt->now;
    follower->can_fall_back = true;
    follower->touch_matters = false;
  }
  if (!attempt->writing || !follower->can_fall_back) {
    follower->recent.count = 0;
  }
}

static void catch_up(OchTask *task, OchFollower *follower, OchMoment now, bool writing) {
  CatchUp attempt = {
      .now = now, .writing = writing, .writer = writing ? running_writer(task->host) : 0};
  int64_t version = follower->schema_version;
  if (follower->schema_moved) {
    /* SQLite also prepares statements again for reasons that leave this schema as it was. */
    version = (uint32_t)och_select_integer(task, "PRAGMA \"%w\".schema_version",
                                           follower->log.place->schema);
    attempt.schema_changed = version != follower->schema_version;
  }
  if (attempt.schema_changed) {
    follower->schema_version = -1;
    inspect_schema(task, follower);
  }
  update_mirror(task, follower, &attempt);
  och_free(attempt.ids.at);
  if (och_ok(task)) {
    record_success(follower, &attempt);
    /* The version of a schema that is rolled back is used again. */
    follower->schema_version = writing && attempt.schema_changed ? -1 : version;
  }
}

static unsigned read_data_version(sqlite3 *db, const char *schema) {
  unsigned version = 0;
  sqlite3_file_control(db, schema, SQLITE_FCNTL_DATA_VERSION, &version);
  return version;
}

/* A newer format may have another log or other triggers, and is then the real cause. */
static void blame_newer_format(OchTask *task, const OchPlace *place) {
  if (task->status == OCH_CORRUPT || task->status == OCH_INVALID) {
    OchTask check;
    OchState state;
    och_task_for(&check, task->host);
    if (!och_state_read(&check, place, &state, NULL) && check.status == OCH_INVALID) {
      och_forgive(task, task->status);
      och_fail(task, check.status, "%s", check.message);
    }
  }
}

static bool must_catch_up(const OchFollower *follower, OchMoment now, bool writing,
                          uint64_t serial) {
  const bool newly_committed =
      !writing && !(follower->can_fall_back && och_same_moment(now, follower->committed));
  return !follower->mirror.index || !follower->caught_up || follower->schema_moved ||
         !och_same_moment(now, follower->seen) || newly_committed ||
         (follower->writer && serial != follower->serial);
}

bool och_follow(OchTask *task, OchFollower *follower, uint64_t *serial) {
  sqlite3 *db = task->host;
  const OchPlace *place = follower->log.place;
  const int state = sqlite3_txn_state(db, place->schema);
  /* The data version counts every commit, but shows neither a write in progress nor a rollback. */
  if (*serial && follower->quiet && state == SQLITE_TXN_READ &&
      follower->data_version == read_data_version(db, place->schema)) {
    return true;
  }
  follower->quiet = false;
  bool schema_moved = false;
  const OchMoment now = och_log_now(task, &follower->log, &schema_moved);
  follower->schema_moved |= schema_moved;
  follower->schema_serial += schema_moved;
  const bool writing = state == SQLITE_TXN_WRITE;
  if (och_ok(task) && must_catch_up(follower, now, writing, *serial)) {
    catch_up(task, follower, now, writing);
  }
  blame_newer_format(task, place);
  *serial = follower->serial;
  follower->quiet = och_ok(task) && !writing;
  follower->data_version = read_data_version(db, place->schema);
  return och_ok(task);
}

bool och_follower_check_srid(OchTask *task, OchFollower *follower, int32_t srid) {
  const OchMirror *mirror = &follower->mirror;
  if (srid <= 0 || mirror->srid == 0 || srid == mirror->srid) {
    return true;
  }
  OchSnapshot survey = {.srid = mirror->srid};
  /* The points that stated the SRID may have gone since the build. */
  if (follower->seen.seq > 0 || mirror->srid != mirror->stored.srid) {
    survey.srid = 0;
    och_source_survey(task, &follower->source, &survey);
  }
  if (survey.srid != 0 && srid != survey.srid) {
    och_refuse(task, OCH_INVALID,
               "the region has SRID %d and the points of \"%w\" have SRID %d; transform the region "
               "to SRID %d",
               (int)srid, follower->source.names.table, (int)survey.srid, (int)survey.srid);
  }
  return och_ok(task);
}

uint64_t och_follower_pending(OchTask *task, const OchFollower *follower) {
  const uint64_t logged = och_log_row_count(task, &follower->log);
  return logged > follower->compared_rows ? logged : follower->compared_rows;
}

bool och_follower_needs_build(const OchFollower *follower, uint64_t pending) {
  enum { MANY_WRITES = 1000, ENTRIES_PER_WRITE = 2, LARGE_SHARE = 10 };
  return follower->watch != OCH_WATCH_SEALED || follower->diverged ||
         follower->seen.seq / ENTRIES_PER_WRITE >= MANY_WRITES ||
         pending > och_index_size(follower->mirror.index) / LARGE_SHARE;
}
