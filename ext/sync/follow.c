/* Catching up has three steps: make sure that the log still holds the moment that the mirror has
 * seen, read again the rows logged since, and then audit for the changes that a log cannot show.
 * What is left to do is kept in the follower, so an interrupted attempt is resumed by the next. */
#include "ext/sync/follow.h"

#include "ext/sync/writer.h"

void och_follower_init(OchFollower *follower, const OchConfig *config) {
  follower->mirror.config = config;
  follower->mirror.storage.place = &config->place;
  follower->log.place = &config->place;
  follower->cookie = -1;
}

void och_follower_release(OchFollower *follower) {
  och_storage_release(&follower->mirror.storage);
  och_log_release(&follower->log);
}

void och_follower_forget(sqlite3 *db, OchFollower *follower) {
  och_mirror_close(db, &follower->mirror);
  follower->state = OCH_ADRIFT;
  follower->quiet = false;
}

static void clear_backlog(OchBacklog *backlog, int64_t read_to) {
  och_free(backlog->ids.at);
  och_free(backlog->unended.at);
  *backlog = (OchBacklog){.read_to = read_to};
}

void och_follower_free(sqlite3 *db, OchFollower *follower) {
  och_mirror_close(db, &follower->mirror);
  och_source_clear(&follower->mirror.source);
  och_storage_free(&follower->mirror.storage);
  och_log_close(&follower->log);
  clear_backlog(&follower->backlog, 0);
}

static bool transaction_has_written(const OchTask *task, const OchFollower *follower) {
  return sqlite3_txn_state(task->host, follower->log.place->schema) == SQLITE_TXN_WRITE;
}

/* ---- The schema ---- */

static int64_t read_cookie(OchTask *task, const OchPlace *place) {
  return (uint32_t)och_pragma_integer(task, place->schema, "schema_version");
}

static int64_t read_last_object(OchTask *task, const OchPlace *place) {
  return och_select_integer(task, "SELECT max(rowid) FROM \"%w\".sqlite_schema", place->schema);
}

static uint64_t stamp_of(const OchSource *source, int64_t cookie, int64_t last_object) {
  return och_mix_bits(och_mix_bits((uint64_t)cookie * 2 + source->unique) + (uint64_t)last_object);
}

uint64_t och_schema_stamp(OchTask *task, const OchSource *source) {
  const OchPlace *place = &source->config->place;
  const int64_t cookie = read_cookie(task, place);
  return stamp_of(source, cookie, read_last_object(task, place));
}

/* Some writes may have been made under a schema that is not today's. It may have had a unique
 * index, or a trigger that kept ours from running. */
static void meet_unfamiliar_schema(OchFollower *follower) {
  follower->unfamiliar = true;
  follower->mirror.audit.digest |= !follower->watch.before_insert;
}

static void inspect_watch(OchTask *task, OchFollower *follower) {
  OchMirror *mirror = &follower->mirror;
  const char *name = mirror->config->place.name;
  och_source_clear(&mirror->source);
  follower->watch =
      och_triggers_inspect(task, mirror->config, mirror->state.format, &mirror->source);
  if (!follower->watch.whole) {
    och_refuse(task, OCH_INVALID,
               "index \"%w\" has lost track of its source table, which was dropped or made again, "
               "or whose triggers were changed; run INSERT INTO \"%w\"(\"%w\") VALUES('rebuild')",
               name, name, name);
  }
}

/* ---- From adrift to behind ---- */

static OchMoment read_present_moment(OchTask *task, OchFollower *follower) {
  bool moved = false;
  const OchMoment now = och_log_now(task, &follower->log, &moved);
  follower->schema_moved |= moved;
  follower->schema_serial += moved;
  return now;
}

/* The state says which table is the log, and the two must be read in one transaction. */
static OchMoment read_state_and_moment(OchTask *task, OchFollower *follower) {
  OchState *state = &follower->mirror.state;
  *state = (OchState){0};
  sqlite3_stmt *row = och_state_hold(task, follower->log.place, state);
  och_log_set_format(&follower->log, state->format);
  const OchMoment now = read_present_moment(task, follower);
  sqlite3_finalize(row);
  return now;
}

static OchMoment start_from_storage(OchTask *task, OchFollower *follower, bool for_command) {
  enum { NEWEST_ENTRIES = 1024 }; /* they may be for writes that are not made yet */
  OchMirror *mirror = &follower->mirror;
  follower->state = OCH_ADRIFT;
  follower->quiet = false;
  const OchMoment now = read_state_and_moment(task, follower);
  const int64_t cookie = read_cookie(task, follower->log.place);
  inspect_watch(task, follower);
  const OchWatch watch = follower->watch;
  follower->log.last_object = read_last_object(task, follower->log.place);
  follower->log.met_later_object = false;
  const OchMoment first = och_log_entry(task, &follower->log, 0);
  const OchMoment stored = {first.seq, (int64_t)mirror->state.salt, 0};
  const bool log_is_whole = first.tag == stored.tag;
  const bool written = !och_same_moment(now, stored);
  if (!och_mirror_load(task, mirror, written || !watch.sealed || for_command)) {
    return now;
  }
  /* With no BEFORE INSERT trigger of ours, a user's trigger can hide an insert altogether. */
  follower->provisional = !watch.before_insert && watch.overtaken;
  mirror->audit.digest = !watch.sealed || follower->provisional;
  follower->unfamiliar = false;
  if (mirror->state.format == 1 ||
      mirror->stamp != stamp_of(&mirror->source, cookie, follower->log.last_object)) {
    meet_unfamiliar_schema(follower);
  }
  follower->seen = log_is_whole ? stored : now;
  follower->settled = log_is_whole ? stored.seq : now.seq - NEWEST_ENTRIES;
  clear_backlog(&follower->backlog, follower->settled);
  if (!log_is_whole) {
    och_mirror_distrust(mirror);
  }
  follower->touch_matters = false;
  follower->counts = false;
  follower->writer = log_is_whole ? 0 : och_running_writer(task->host);
  follower->serial++;
  /* The cookie of a schema that is rolled back is used again. */
  const bool may_be_undone = cookie != follower->cookie && transaction_has_written(task, follower);
  follower->cookie = may_be_undone ? -1 : cookie;
  follower->schema_moved = false;
  follower->state = och_ok(task) ? OCH_BEHIND : OCH_ADRIFT;
  return now;
}

/* Whether the present follows from what the mirror has seen, under the same schema. A rollback or a
 * merge takes away the entry that it saw last. */
static bool can_carry_on(OchTask *task, OchFollower *follower, OchMoment now) {
  if (follower->schema_moved && read_cookie(task, follower->log.place) != follower->cookie) {
    return false;
  }
  follower->schema_moved &= !och_ok(task);
  const OchMoment seen = follower->seen;
  if (och_same_moment(now, seen)) {
    return true;
  }
  const OchMoment found = och_log_entry(task, &follower->log, seen.seq);
  return found.seq == seen.seq && found.tag == seen.tag &&
         (found.touch == seen.touch || !follower->touch_matters) &&
         follower->mirror.skipped_unread == 0;
}

/* ---- From behind to current ---- */

/* An insert that is made is not in the log until our AFTER trigger runs, and a RETURNING clause is
 * evaluated before that. Returns whether this may be such an instant. */
static bool may_precede_entry(OchTask *task, const OchFollower *follower) {
  return transaction_has_written(task, follower) && och_writer_is_returning(task->host);
}

/* Entries that were read during a writing statement are all read again after it. Meanwhile only the
 * newest few are, which keeps a trigger that queries for each row from taking quadratic time. */
static void rewind_for_writer(OchFollower *follower, uint64_t writer, bool moved) {
  enum { UNFINISHED_ENTRIES = 16 };
  const bool same_writer = writer && writer == follower->writer;
  if (follower->writer) {
    const int64_t recent = follower->seen.seq - UNFINISHED_ENTRIES;
    const int64_t to = same_writer && recent > follower->settled ? recent : follower->settled;
    follower->backlog.read_to = to < follower->backlog.read_to ? to : follower->backlog.read_to;
  }
  if (!same_writer) {
    follower->settled = follower->seen.seq;
    follower->writer = moved ? writer : 0;
  }
}

/* REPLACE deletes the rows in its way through a unique index, and fires no trigger for them. A
 * schema that is not today's may have had such an index. */
static bool replace_can_hide_rows(const OchFollower *follower) {
  return follower->mirror.source.unique || follower->unfamiliar;
}

/* With automerge, the writers have logged each REPLACE that a statement asked for. */
static bool replace_is_logged(const OchFollower *follower) {
  const OchSource *source = &follower->mirror.source;
  return source->config->automerge && !(source->unique && och_source_replaces(source));
}

static void move_to_present(OchFollower *follower, OchMoment now, uint64_t writer) {
  const bool moved = !och_same_moment(now, follower->seen);
  if ((moved || follower->writer) && replace_can_hide_rows(follower) &&
      !replace_is_logged(follower)) {
    follower->mirror.audit.count = true;
  }
  rewind_for_writer(follower, writer, moved);
  /* A later entry that is still there vouches for every earlier update. */
  follower->touch_matters &= now.seq == follower->seen.seq;
  follower->serial += moved;
  follower->seen = now;
  follower->state = OCH_BEHIND;
}

static bool some_row_is_absent(OchTask *task, OchSource *source, const OchIds *ids) {
  OchBatch batch = {0};
  och_source_read(task, source, ids, &batch, &(OchTraits){0});
  const size_t found = och_batch_size(&batch);
  och_batch_free(&batch);
  return found + (och_ids_hold(ids, OCH_UNCHOSEN_ID) ? 1 : 0) < ids->count;
}

/* An insert with no second entry was not made, or a user's trigger got in before ours. Its first
 * entry may not have the right rowid, for two reasons. */
static void find_unended_inserts(OchTask *task, OchFollower *follower) {
  OchMirror *mirror = &follower->mirror;
  OchIds *ids = &follower->backlog.ids;
  OchIds *unended = &follower->backlog.unended;
  const bool returning = may_precede_entry(task, follower);
  if (returning) {
    OCH_PUSH(task, ids, sqlite3_last_insert_rowid(task->host));
  }
  /* SQLite chose it later. It was the largest at the time, so all larger ones have been written
   * since. That fails only when the largest possible rowid is taken. */
  if (och_ids_sort(task, ids) &&
      och_source_add_largest(task, &mirror->source, unended->count, ids) &&
      ids->at[ids->count - 1] == INT64_MAX) {
    och_mirror_distrust(mirror);
  }
  /* Or it comes from an expression such as random(), which SQLite evaluates a second time for the
   * row itself. Counting is spared for a trigger that queries after each row of its statement. */
  if ((returning || follower->watch.overtaken || follower->unfamiliar) &&
      och_ids_sort(task, unended) && (unended->count > 1 || unended->at[0] != OCH_UNCHOSEN_ID)) {
    mirror->audit.count |= !follower->writer || some_row_is_absent(task, &mirror->source, unended);
  }
  if (och_ok(task)) {
    unended->count = 0;
  }
}

/* With read_uncommitted, a connection that shares a cache sees the writes of another. */
static bool may_see_rollback(OchTask *task, const OchFollower *follower) {
  return !och_ok(task) || transaction_has_written(task, follower) ||
         och_pragma_integer(task, "main", "read_uncommitted") != 0 || !och_ok(task);
}

static void work_off_backlog(OchTask *task, OchFollower *follower) {
  enum { IDS_KEPT = 1024 };
  OchMirror *mirror = &follower->mirror;
  OchBacklog *backlog = &follower->backlog;
  if (backlog->read_to < follower->seen.seq) {
    och_log_read(task, &follower->log, backlog);
  }
  /* The cookie counts changes of schema, but a backup sets it anew, and so it can return to the
   * value in the stamp. The entries then show the objects that have come and gone. */
  if (follower->log.met_later_object) {
    follower->log.met_later_object = false;
    meet_unfamiliar_schema(follower);
    mirror->audit.count |= !replace_is_logged(follower);
  }
  mirror->audit.count |= backlog->replacing && replace_can_hide_rows(follower);
  backlog->replacing &= !och_ok(task);
  if (backlog->unended.count > 0 && och_ok(task)) {
    find_unended_inserts(task, follower);
  }
  follower->counts |= mirror->audit.count;
  mirror->lost_rows = false;
  if (och_ok(task) && och_ids_sort(task, &backlog->ids) &&
      och_mirror_reread(task, mirror, &backlog->ids)) {
    och_mirror_audit(task, mirror);
  }
  follower->touch_matters |=
      mirror->lost_rows && replace_can_hide_rows(follower) && may_see_rollback(task, follower);
  if (och_ok(task)) {
    OCH_ASSERT(backlog->ids.count == 0 && backlog->unended.count == 0);
    if (backlog->ids.capacity > IDS_KEPT) {
      clear_backlog(backlog, backlog->read_to);
    }
    follower->unfamiliar = false;
    follower->state = OCH_CURRENT;
  }
}

/* With no BEFORE INSERT trigger of ours, the log has no sign at all of the row in hand. */
static void add_unlogged_insert(OchTask *task, OchFollower *follower) {
  OCH_PUSH(task, &follower->backlog.ids, sqlite3_last_insert_rowid(task->host));
  follower->mirror.audit.count |= follower->mirror.source.unique;
  follower->provisional = true;
  follower->state = OCH_BEHIND;
}

static unsigned read_data_version(sqlite3 *db, const char *schema) {
  unsigned version = 0;
  sqlite3_file_control(db, schema, SQLITE_FCNTL_DATA_VERSION, &version);
  return version;
}

/* The data version counts every commit, but shows neither a write in progress nor a rollback. */
static bool nothing_was_written(const OchTask *task, const OchFollower *follower) {
  const char *schema = follower->log.place->schema;
  return follower->quiet && sqlite3_txn_state(task->host, schema) == SQLITE_TXN_READ &&
         follower->data_version == read_data_version(task->host, schema);
}

bool och_follow(OchTask *task, OchFollower *follower, uint64_t *serial) {
  if (*serial && nothing_was_written(task, follower)) {
    return true;
  }
  OchMoment now = {0};
  if (follower->state != OCH_ADRIFT) {
    now = read_present_moment(task, follower);
    /* An upgrade, or its rollback, leaves the log that was in use empty or missing. */
    if (och_forgive(task, OCH_CORRUPT) || !can_carry_on(task, follower, now) ||
        (follower->provisional && !nothing_was_written(task, follower))) {
      follower->state = OCH_ADRIFT;
    }
  }
  if (follower->state == OCH_ADRIFT) {
    now = start_from_storage(task, follower, false);
  }
  const bool writing = transaction_has_written(task, follower);
  if (och_ok(task) && (follower->state == OCH_BEHIND || !och_same_moment(now, follower->seen) ||
                       (follower->writer && *serial != follower->serial))) {
    move_to_present(follower, now, writing ? och_running_writer(task->host) : 0);
  }
  if (och_ok(task) && !follower->watch.before_insert && may_precede_entry(task, follower)) {
    add_unlogged_insert(task, follower);
  }
  if (och_ok(task) && follower->state == OCH_BEHIND) {
    work_off_backlog(task, follower);
  }
  OCH_ASSERT(!och_ok(task) || (follower->state == OCH_CURRENT && follower->serial != 0));
  *serial = follower->serial;
  follower->quiet = och_ok(task) && !writing;
  follower->data_version = read_data_version(task->host, follower->log.place->schema);
  return och_ok(task);
}

OchMoment och_follower_restart(OchTask *task, OchFollower *follower) {
  const OchMoment now = start_from_storage(task, follower, true);
  follower->state = OCH_ADRIFT;
  return now;
}

bool och_follower_finish(OchTask *task, OchFollower *follower, OchMoment now) {
  if (och_ok(task)) {
    move_to_present(follower, now, 0);
    work_off_backlog(task, follower);
  }
  follower->state = OCH_ADRIFT;
  return och_ok(task);
}

/* ---- Reports ---- */

uint64_t och_follower_pending(OchTask *task, const OchFollower *follower) {
  const uint64_t logged = och_log_row_count(task, &follower->log);
  return logged > follower->mirror.unlogged ? logged : follower->mirror.unlogged;
}

bool och_follower_needs_build(OchTask *task, const OchFollower *follower, uint64_t pending) {
  enum { MANY_WRITES = 1000, ENTRIES_PER_WRITE = 2, LARGE_SHARE = 10, SLOW_TO_COUNT = 250000 };
  const OchMirror *mirror = &follower->mirror;
  const uint64_t size = och_index_size(task, mirror->index, OCH_POINTS);
  return !follower->watch.sealed || follower->provisional || mirror->unlogged > 0 ||
         follower->seen.seq / ENTRIES_PER_WRITE >= MANY_WRITES || pending > size / LARGE_SHARE ||
         (follower->counts && size >= SLOW_TO_COUNT) || och_index_is_slow(task, mirror->index);
}
