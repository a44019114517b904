#include "ext/vtab/commands.h"

/* SQLite does not always undo the writes of a failed xUpdate inside a transaction. So the source is
 * read before anything is written, and each step here leaves an index that is right or that reports
 * damage: old blocks fail under the new salt, an old log lacks it, and the seal comes last. */
static void build_from_source(OchTask *task, const OchConfig *config, OchSource *source,
                              OchExisting existing) {
  const OchPlace *place = &config->place;
  OchSnapshot snapshot = {0};
  och_source_read_all(task, source, &snapshot);
  OchState state = {OCH_FORMAT_VERSION, 0, snapshot.digest, snapshot.skipped.count, snapshot.srid};
  sqlite3_randomness(sizeof state.salt, &state.salt);
  och_tables_create(task, place, existing);
  och_blocks_write(task, config, state.salt, &snapshot.rows);
  och_skipped_write(task, place, &snapshot.skipped);
  och_state_write(task, place, &state, &source->names);
  och_log_start(task, place, state.salt);
  och_snapshot_free(&snapshot);
}

static void copy_source_names(OchTask *task, OchSourceNames *to, const OchSourceNames *from) {
  och_set_name(task, &to->table, from->table);
  och_set_name(task, &to->x, from->x);
  if (from->y) {
    och_set_name(task, &to->y, from->y);
  }
}

bool och_table_create(OchTask *task, OchTable *table) {
  const OchConfig *config = &table->config;
  OchSource source = {0};
  copy_source_names(task, &source.names, &config->source);
  if (och_ok(task) && och_source_describe(task, config, &source)) {
    build_from_source(task, config, &source, OCH_REFUSE_EXISTING);
    och_triggers_create(task, &config->place, &source, OCH_WATCH_SEALED);
  }
  och_source_clear(&source);
  return och_ok(task);
}

/* Takes the source's names from the triggers, or else from the last build, or else from CREATE. */
static OchWatch find_source_again(OchTask *task, const OchConfig *config, OchSource *source) {
  OchState state;
  OchSourceNames built = {0};
  och_state_read(task, &config->place, &state, &built);
  och_forgive(task, OCH_CORRUPT);
  const OchWatch watch = och_triggers_inspect(task, config, source);
  const OchSourceNames *const choices[] = {&built, &config->source};
  for (size_t i = 0; i < OCH_LENGTH(choices) && och_ok(task) && !source->key; i++) {
    if (choices[i]->x && !choices[i]->y == !config->source.y) {
      copy_source_names(task, &source->names, choices[i]);
      if (och_ok(task) && !och_source_describe(task, config, source)) {
        och_forgive(task, OCH_INVALID);
        och_source_clear(source);
      }
    }
  }
  if (!source->key) {
    och_refuse(task, OCH_INVALID,
               "the source of index \"%w\", last known as \"%w\", is gone or has lost its "
               "coordinates; restore it, or drop the index",
               config->place.name, built.table ? built.table : config->source.table);
  }
  och_source_names_clear(&built);
  return watch;
}

/* Whether the format is the newest, and the log has nothing after the build. */
static bool nothing_is_pending(OchTask *task, const OchPlace *place) {
  OchState state = {0};
  OchLog log = {.place = place};
  bool schema_moved;
  och_state_read(task, place, &state, NULL);
  const OchMoment now = och_log_now(task, &log, &schema_moved);
  och_log_close(&log);
  return !och_forgive(task, OCH_CORRUPT) && state.format == OCH_FORMAT_VERSION &&
         och_same_moment(now, och_moment_of_build(state.salt));
}

typedef enum BuildWhen { BUILD_ALWAYS, BUILD_IF_PENDING } BuildWhen;

static void build_again(OchTask *task, OchTable *table, BuildWhen when) {
  const OchConfig *config = &table->config;
  OchSource source = {0};
  const bool sealed = find_source_again(task, config, &source) == OCH_WATCH_SEALED;
  if (och_ok(task) &&
      (when == BUILD_ALWAYS || !sealed || !nothing_is_pending(task, &config->place))) {
    och_follower_forget(task->host, &table->follower);
    build_from_source(task, config, &source, OCH_REUSE_EXISTING);
    if (!sealed) {
      och_triggers_drop(task, &config->place);
      och_triggers_create(task, &config->place, &source, OCH_WATCH_SEALED);
    } else if (when == BUILD_ALWAYS) {
      och_triggers_name_inputs(task, &config->place, &source);
    }
  }
  och_source_clear(&source);
}

static bool check_stored(OchTask *task, OchTable *table, OchDepth depth) {
  OchMirror stored = {.config = &table->config, .storage.place = &table->config.place};
  if (och_mirror_restart(task, &stored)) {
    och_index_check(task, stored.index, depth);
  }
  och_mirror_close(task->host, &stored);
  return och_ok(task);
}

bool och_table_check_blocks(OchTask *task, OchTable *table) {
  return check_stored(task, table, OCH_CHECK_BLOCKS);
}

/* An earlier release read fewer forms of coordinates, so a row that it skipped may hold a point
 * today. That is no damage. */
static bool reread_skipped(OchTask *task, OchFollower *follower) {
  OchMirror *mirror = &follower->mirror;
  OchIds ids = {0};
  OchSnapshot rows = {0};
  if (mirror->stored.format < OCH_FORMAT_VERSION && mirror->config->skip_invalid &&
      och_skipped_read(task, &mirror->config->place, &mirror->stored, &ids) &&
      och_source_read(task, &follower->source, &ids, &rows)) {
    och_mirror_update(task, mirror, &ids, &rows, &follower->recent);
  }
  och_snapshot_free(&rows);
  och_free(ids.at);
  return och_ok(task);
}

bool och_table_check(OchTask *task, OchTable *table) {
  OchFollower *follower = &table->follower;
  OchMirror *mirror = &follower->mirror;
  OchSnapshot survey = {0};
  uint64_t serial = 0;
  och_follower_forget(task->host, follower);
  if (och_follow(task, follower, &serial) && check_stored(task, table, OCH_CHECK_STRUCTURE) &&
      reread_skipped(task, follower) && och_source_survey(task, &follower->source, &survey) &&
      (survey.digest != mirror->digest || survey.digest != och_mirror_survey(task, mirror) ||
       (survey.srid != mirror->srid && (survey.srid != 0 || follower->seen.seq == 0)))) {
    och_refuse(task, OCH_CORRUPT, "it disagrees with the rows of \"%w\"",
               follower->source.names.table);
  }
  return och_ok(task);
}

bool och_table_command(OchTask *task, OchTable *table, const char *command) {
  if (sqlite3_stricmp(command, "optimize") == 0) {
    build_again(task, table, BUILD_IF_PENDING);
  } else if (sqlite3_stricmp(command, "rebuild") == 0) {
    build_again(task, table, BUILD_ALWAYS);
  } else if (sqlite3_stricmp(command, "integrity-check") == 0) {
    och_table_check(task, table);
  } else {
    och_refuse(task, OCH_INVALID,
               "unknown command %Q; use 'optimize', 'rebuild' or 'integrity-check'", command);
  }
  return och_ok(task);
}

bool och_table_rename(OchTask *task, OchTable *table, const char *name) {
  const OchPlace *place = &table->config.place;
  OchPlace renamed = {place->schema, NULL};
  OchSource source = {0};
  OchState state;
  och_check_index_name(task, name);
  och_set_name(task, &renamed.name, name);
  och_state_read(task, place, &state, NULL);
  const OchWatch watch = och_triggers_inspect(task, &table->config, &source);
  och_follower_forget(task->host, &table->follower);
  och_triggers_drop(task, place);
  och_tables_rename(task, place, &renamed);
  if (source.key) {
    och_triggers_create(task, &renamed, &source, watch);
  }
  och_source_clear(&source);
  och_free(renamed.name);
  return och_ok(task);
}

/* The tables go first, because that fails while another statement is reading. */
bool och_table_drop(OchTask *task, OchTable *table) {
  och_tables_drop(task, &table->config.place);
  return och_triggers_drop(task, &table->config.place);
}
