#include "ext/sync/mirror.h"

#include <string.h>

bool och_mirror_open(OchTask *task, OchMirror *mirror, int format) {
  if (!mirror->index && och_ok(task)) {
    const OchVolume volume = och_storage_volume(&mirror->storage);
    const OchConfig *config = mirror->config;
    const OchIndexOptions options = {config->orientations, config->source.partition != NULL,
                                     config->source.time != NULL, config->on_earth,
                                     config->cache_bytes};
    mirror->index = och_index_new(task, &volume, &options);
  }
  return och_storage_open(task, &mirror->storage, format);
}

bool och_mirror_load(OchTask *task, OchMirror *mirror, bool with_skipped) {
  const OchState *state = &mirror->state;
  if (!och_mirror_open(task, mirror, state->format)) {
    return false;
  }
  OchNotes notes = {.traits = (uint32_t)state->srid};
  mirror->skipped_unread = state->format == 1 && !with_skipped ? state->skipped : 0;
  if (state->format == 1) {
    OchEntries skipped = {0};
    if (with_skipped) {
      och_skipped_read(task, &mirror->config->place, state, &skipped);
    }
    och_index_load_segment(task, mirror->index, state->salt, &skipped, state->digest);
    och_free(skipped.at);
  } else {
    och_index_load(task, mirror->index, state->salt, &notes);
  }
  mirror->traits =
      (OchTraits){(int32_t)(notes.traits & INT32_MAX), (OchClock)(notes.traits >> 32 & 3)};
  mirror->stamp = notes.stamp;
  mirror->audit = (OchAudit){0};
  mirror->unlogged = 0;
  sqlite3_randomness(sizeof mirror->edition, &mirror->edition);
  return och_ok(task);
}

void och_mirror_close(sqlite3 *db, OchMirror *mirror) {
  och_streams_detach(db, &mirror->streams);
  och_storage_release(&mirror->storage);
  och_index_close(mirror->index);
  mirror->index = NULL;
}

static bool starts_comparing(const OchMirror *mirror) {
  return mirror->audit.compare && mirror->audit.from == INT64_MIN;
}

/* ---- Some rows ---- */

bool och_mirror_reread(OchTask *task, OchMirror *mirror, OchIds *ids) {
  OCH_ASSERT(mirror->skipped_unread == 0 || ids->count == 0);
  OchBatch batch = och_index_batch(mirror->index);
  size_t done = starts_comparing(mirror) ? ids->count : 0;
  while (done < ids->count && och_ok(task)) {
    const size_t left = ids->count - done;
    const OchIds some = {.at = ids->at + done,
                         .count = left < OCH_SLICE_ROWS ? left : OCH_SLICE_ROWS};
    OchTraits traits = {0};
    if (!och_source_read(task, &mirror->source, &some, &batch, &traits)) {
      break;
    }
    /* Only the whole table can tell whether the points of the old traits have all gone. */
    if (och_traits_conflict(traits, mirror->traits)) {
      och_mirror_distrust(mirror);
      done = ids->count;
      break;
    }
    mirror->traits = och_traits_join(traits, mirror->traits);
    mirror->lost_rows |= och_batch_size(&batch) < some.count;
    mirror->edition++;
    done += och_index_change(task, mirror->index, &some, &batch) ? some.count : 0;
  }
  if (done > 0) {
    ids->count -= done;
    memmove(ids->at, ids->at + done, ids->count * sizeof *ids->at);
  }
  och_batch_free(&batch);
  return och_ok(task);
}

/* ---- All rows ---- */

void och_mirror_distrust(OchMirror *mirror) {
  mirror->audit = (OchAudit){.compare = true, .from = INT64_MIN};
  mirror->traits = (OchTraits){0};
}

/* Each slice of the source costs a pass through the index's ids, so there are only a few. */
static void compare_with_source(OchTask *task, OchMirror *mirror) {
  enum { SLICES = 8, LARGEST_SLICE = 1 << 22 };
  OchAudit *audit = &mirror->audit;
  const uint64_t share = och_index_size(task, mirror->index, OCH_POINTS) / SLICES + OCH_SLICE_ROWS;
  const size_t limit = share < LARGEST_SLICE ? (size_t)share : LARGEST_SLICE;
  OchBatch batch = och_index_batch(mirror->index);
  och_source_start_slices(task, &mirror->source, audit->from);
  while (audit->compare && och_ok(task)) {
    const int64_t last = och_source_slice(task, &mirror->source, limit, &batch, &mirror->traits);
    const uint64_t differed = och_index_match(task, mirror->index, audit->from, last, &batch);
    mirror->unlogged += differed;
    mirror->lost_rows |= differed > 0;
    mirror->edition++;
    if (och_ok(task)) {
      audit->compare = last < INT64_MAX;
      audit->from = last + audit->compare;
    }
  }
  och_source_end_slices(&mirror->source, &batch);
  /* The user may mend a mixture of traits by deleting the rows that have been compared. */
  if (task->status == OCH_INVALID) {
    och_mirror_distrust(mirror);
  }
}

uint64_t och_mirror_skipped(OchTask *task, const OchMirror *mirror) {
  return och_index_size(task, mirror->index, OCH_SKIPPED) + mirror->skipped_unread;
}

bool och_mirror_agrees(OchTask *task, OchMirror *mirror) {
  OCH_ASSERT(mirror->skipped_unread == 0);
  OchTraits traits = {0};
  const uint64_t digest = och_source_digest(task, &mirror->source, &traits);
  return digest == och_index_digest(task, mirror->index) &&
         och_traits_word(och_traits_join(traits, mirror->traits)) ==
             och_traits_word(mirror->traits);
}

static bool counts_agree(OchTask *task, OchMirror *mirror) {
  return och_source_count(task, &mirror->source) ==
         och_index_size(task, mirror->index, OCH_POINTS) + och_mirror_skipped(task, mirror);
}

bool och_mirror_audit(OchTask *task, OchMirror *mirror) {
  OchAudit *audit = &mirror->audit;
  /* A comparison that starts now makes the checks needless. One that resumes does not. */
  if (starts_comparing(mirror)) {
    och_mirror_distrust(mirror);
  }
  while ((audit->compare || audit->digest || audit->count) && och_ok(task)) {
    if (audit->compare) {
      compare_with_source(task, mirror);
      continue;
    }
    const bool agreed =
        audit->digest ? och_mirror_agrees(task, mirror) : counts_agree(task, mirror);
    if (och_ok(task) && agreed) {
      *audit = (OchAudit){0};
    } else if (och_ok(task)) {
      och_mirror_distrust(mirror);
    }
  }
  return och_ok(task);
}

bool och_mirror_check_traits(OchTask *task, OchMirror *mirror, OchTraits asked) {
  if (!och_traits_conflict(asked, mirror->traits)) {
    return true;
  }
  /* The points that stated a trait may have gone. One that is left settles it. */
  OchBatch batch = {0};
  OchTraits stated = {0};
  och_source_start_slices(task, &mirror->source, INT64_MIN);
  for (int64_t last = INT64_MIN; !och_traits_conflict(asked, stated) && last < INT64_MAX;) {
    last = och_source_slice(task, &mirror->source, OCH_SLICE_ROWS, &batch, &stated);
  }
  och_source_end_slices(&mirror->source, &batch);
  const OchSourceNames *names = &mirror->source.names;
  if (och_traits_conflict((OchTraits){.srid = asked.srid}, stated)) {
    och_refuse(task, OCH_INVALID,
               "the region has SRID %d and the points of \"%w\" have SRID %d; transform the region "
               "to SRID %d",
               (int)asked.srid, names->table, (int)stated.srid, (int)stated.srid);
  } else if (och_traits_conflict(asked, stated)) {
    och_refuse(task, OCH_INVALID, "the window is in %s and column \"%w\" of \"%w\" holds %s; %s",
               och_clock_name(asked.clock, true), names->time, names->table,
               och_clock_name(stated.clock, true), OCH_CLOCK_REMEDY);
  } else if (och_ok(task)) {
    mirror->traits = stated; /* every row was read, and the next query need not do so again */
  }
  return och_ok(task);
}
