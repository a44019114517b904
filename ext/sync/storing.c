/* SQLite does not always undo the writes of a command that fails inside a transaction. So all rows
 * are read before anything is deleted, and from then on each step leaves an index that reports
 * damage: the old manifest goes first, and the new one is named in the state last. */
#include "ext/sync/storing.h"

#include "core/index/merge.h"

/* A host that has set a hard limit on SQLite's memory gets smaller segments. */
static size_t segment_limit(void) {
  const sqlite3_int64 limit = sqlite3_hard_heap_limit64(-1);
  return och_segment_limit(limit > 0 ? (uint64_t)limit : UINT64_MAX);
}

/* One build or merge. */
typedef struct Storing {
  OchFollower *follower;
  OchMerge merge;
  int64_t end;   /* of the store before any rows were gathered */
  bool is_build; /* it reads the source, and not the old segments */
} Storing;

static Storing start_storing(OchTask *task, OchFollower *follower, bool is_build) {
  OchMirror *mirror = &follower->mirror;
  return (Storing){follower, och_merge_start(mirror->index, segment_limit()),
                   och_storage_end(task, &mirror->storage), is_build};
}

static void gather_source(OchTask *task, Storing *storing) {
  OchMirror *mirror = &storing->follower->mirror;
  OchBatch batch = och_index_batch(mirror->index);
  mirror->traits = (OchTraits){0};
  och_merge_expect(task, &storing->merge, och_source_count(task, &mirror->source));
  och_source_start_slices(task, &mirror->source, INT64_MIN);
  for (int64_t last = INT64_MIN; last < INT64_MAX;) {
    last = och_source_slice(task, &mirror->source, OCH_SLICE_ROWS, &batch, &mirror->traits);
    och_merge_add(task, &storing->merge, &batch);
  }
  och_source_end_slices(&mirror->source, &batch);
}

/* Returns whether the rows have been gathered. If not, the runs that were spilled are deleted. */
static bool gather_rows_to_store(OchTask *task, Storing *storing) {
  if (!och_ok(task)) {
    return false;
  }
  if (storing->is_build) {
    gather_source(task, storing);
  } else {
    och_merge_gather(task, &storing->merge);
  }
  if (task->status == OCH_INVALID || task->status == OCH_CORRUPT) {
    OchTask cleaning;
    och_task_for(&cleaning, task->host);
    och_storage_cut(&cleaning, &storing->follower->mirror.storage, storing->end);
    if (!och_ok(&cleaning) && och_forgive(task, task->status)) {
      och_fail_with_code(task, cleaning.host_code, cleaning.message);
    }
  }
  return och_ok(task);
}

static void write_gathered_rows(OchTask *task, Storing *storing, OchTriggerCare care) {
  OchMirror *mirror = &storing->follower->mirror;
  const OchPlace *place = &mirror->config->place;
  och_streams_detach(task->host, &mirror->streams);
  och_follower_release(storing->follower);
  if (storing->is_build) {
    och_tables_retire(task, place);
  }
  och_merge_write(task, &storing->merge);
  och_follower_release(storing->follower);
  if (care != OCH_LEAVE_TRIGGERS && och_ok(task)) {
    och_triggers_renew(task, &mirror->source,
                       care == OCH_CREATE_TRIGGERS ? OCH_FIRST_TRIGGERS : OCH_REPLACE_TRIGGERS);
  }
  const OchNotes notes = {och_traits_word(mirror->traits), och_schema_stamp(task, &mirror->source)};
  const uint64_t manifest = och_index_save(task, mirror->index, notes);
  och_storage_fill(task, &mirror->storage);
  och_log_start(task, place, manifest);
  och_state_write(task, place, manifest, &mirror->source.names);
}

bool och_store_all(OchTask *task, OchFollower *follower, OchTriggerCare care) {
  OchMirror *mirror = &follower->mirror;
  och_follower_forget(task->host, follower);
  if (och_tables_create(task, &mirror->config->place) && care == OCH_CREATE_TRIGGERS) {
    care = OCH_RENEW_TRIGGERS;
  }
  if (och_mirror_open(task, mirror, OCH_FORMAT_VERSION)) {
    Storing storing = start_storing(task, follower, true);
    if (gather_rows_to_store(task, &storing)) {
      write_gathered_rows(task, &storing, care);
    }
    och_merge_free(&storing.merge);
  }
  return och_ok(task);
}

/* ---- Merging ---- */

static bool nothing_is_pending(const OchFollower *follower, OchMoment now) {
  return !follower->mirror.audit.compare && och_same_moment(now, follower->seen);
}

/* A merge holds the pending rows in memory, which a build does not. And where the log has lost its
 * start, finding them would cost about as much as a build. */
static bool build_is_better(const OchFollower *follower, OchMoment now) {
  return follower->mirror.audit.compare ||
         (uint64_t)(now.seq - follower->seen.seq) > segment_limit();
}

/* Returns whether it came as far as deleting anything. */
static bool merge_from_restart(OchTask *task, OchFollower *follower, OchMoment now,
                               OchTriggerCare care) {
  if (!och_ok(task)) {
    return false;
  }
  const bool is_build = build_is_better(follower, now);
  if (!is_build) {
    och_follower_finish(task, follower, now);
  }
  Storing storing = start_storing(task, follower, is_build);
  const bool gathered = gather_rows_to_store(task, &storing);
  if (gathered) {
    write_gathered_rows(task, &storing, care);
  }
  och_merge_free(&storing.merge);
  return gathered;
}

/* Format 1 has nowhere to put a second segment. */
static bool upgrade_format_1(OchTask *task, OchFollower *follower) {
  OchMirror *mirror = &follower->mirror;
  och_source_clear(&mirror->source);
  return och_triggers_inspect(task, mirror->config, 1, &mirror->source).whole &&
         och_store_all(task, follower, OCH_RENEW_TRIGGERS);
}

bool och_store_pending(OchTask *task, OchFollower *follower) {
  OchMirror *mirror = &follower->mirror;
  OchState state = {0};
  follower->state = OCH_ADRIFT;
  follower->quiet = false;
  if (och_state_read(task, &mirror->config->place, &state, NULL) && state.format == 1 &&
      upgrade_format_1(task, follower)) {
    return true;
  }
  const OchMoment now = och_follower_restart(task, follower);
  if (!och_ok(task)) {
    return false;
  }
  const bool worn = och_triggers_are_worn(follower->watch, &mirror->source);
  if (worn || !nothing_is_pending(follower, now) ||
      mirror->stamp != och_schema_stamp(task, &mirror->source)) {
    merge_from_restart(task, follower, now, worn ? OCH_RENEW_TRIGGERS : OCH_LEAVE_TRIGGERS);
  }
  return och_ok(task);
}

bool och_store_at_commit(OchTask *task, OchFollower *follower, bool is_due) {
  uint64_t serial = 0;
  bool has_deleted = false;
  /* Without a unique index, a REPLACE hides nothing. */
  if (!is_due && !follower->mirror.source.key) {
    och_follow(task, follower, &serial);
  }
  if (och_ok(task) && (is_due || follower->mirror.source.unique)) {
    /* A transaction can turn this on after its writes, and still commit them. */
    if (och_pragma_integer(task, follower->mirror.config->place.schema, "query_only")) {
      return false;
    }
    has_deleted = merge_from_restart(task, follower, och_follower_restart(task, follower),
                                     OCH_LEAVE_TRIGGERS);
  }
  const bool stored = och_ok(task);
  if (!has_deleted && (task->status == OCH_INVALID || task->status == OCH_CORRUPT ||
                       (task->status == OCH_HOST && task->host_code == SQLITE_AUTH))) {
    och_forgive(task, task->status);
  }
  return stored;
}

bool och_store_is_optimal(OchTask *task, OchFollower *follower) {
  const OchMirror *mirror = &follower->mirror;
  const OchMoment now = och_follower_restart(task, follower);
  if (och_forgive(task, OCH_CORRUPT) || !och_ok(task) || !nothing_is_pending(follower, now) ||
      mirror->audit.digest || !och_index_is_compact(mirror->index)) {
    return false;
  }
  const uint64_t size = och_index_size(task, mirror->index, OCH_POINTS);
  return mirror->config->source.partition ||
         och_index_segment_count(mirror->index) <= (size + segment_limit() - 1) / segment_limit();
}
