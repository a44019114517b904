#include "ext/vtab/commands.h"

#include "ext/sync/storing.h"

static void copy_source_names(OchTask *task, OchSourceNames *to, const OchSourceNames *from) {
  och_set_name(task, &to->table, from->table);
  for (size_t i = 0; i < OCH_SOURCE_COLUMNS; i++) {
    if (from->columns[i]) {
      och_set_name(task, &to->columns[i], from->columns[i]);
    }
  }
}

bool och_table_create(OchTask *task, OchTable *table) {
  OchSource *source = &table->follower.mirror.source;
  copy_source_names(task, &source->names, &table->config.source);
  if (och_ok(task) && och_source_describe(task, &table->config, source)) {
    och_store_all(task, &table->follower, OCH_CREATE_TRIGGERS);
  }
  return och_ok(task);
}

/* Takes the source's names from the triggers, or else from the last merge, or else from CREATE.
 * Returns whether the triggers must be made again. */
static bool find_source_again(OchTask *task, const OchConfig *config, OchSource *source) {
  OchState state;
  OchSourceNames stored = {0};
  och_state_read(task, &config->place, &state, &stored);
  och_forgive(task, OCH_CORRUPT);
  och_source_clear(source);
  const OchWatch watch = och_triggers_inspect(task, config, OCH_FORMAT_VERSION, source);
  const OchSourceNames *const choices[] = {&stored, &config->source};
  for (size_t i = 0; i < OCH_LENGTH(choices) && och_ok(task) && !source->key; i++) {
    if (och_source_names_match(choices[i], &config->source)) {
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
               "columns; restore it, or drop the index",
               config->place.name, stored.table ? stored.table : config->source.table);
  }
  och_source_names_clear(&stored);
  return och_ok(task) && och_triggers_are_worn(watch, source);
}

typedef enum BuildWhen { BUILD_ALWAYS, BUILD_IF_BETTER } BuildWhen;

static void build_again(OchTask *task, OchTable *table, BuildWhen when) {
  OchFollower *follower = &table->follower;
  OchSource *source = &follower->mirror.source;
  follower->state = OCH_ADRIFT;
  follower->quiet = false;
  bool worn = find_source_again(task, &table->config, source);
  if (when == BUILD_IF_BETTER && !worn && och_ok(task)) {
    if (och_store_is_optimal(task, follower)) {
      och_store_pending(task, follower);
      return;
    }
    worn = find_source_again(task, &table->config, source);
  }
  if (when == BUILD_ALWAYS && !worn && och_ok(task)) {
    och_triggers_name_inputs(task, source);
  }
  if (och_ok(task)) {
    och_store_all(task, follower, worn ? OCH_RENEW_TRIGGERS : OCH_LEAVE_TRIGGERS);
  }
}

/* ---- Checking ---- */

bool och_table_check_blocks(OchTask *task, OchTable *table) {
  OchMirror stored = {.config = &table->config, .storage.place = &table->config.place};
  if (och_state_read(task, &table->config.place, &stored.state, NULL) &&
      och_mirror_load(task, &stored, true)) {
    och_index_check(task, stored.index, OCH_CHECK_BLOCKS);
  }
  och_mirror_close(task->host, &stored);
  och_storage_free(&stored.storage);
  return och_ok(task);
}

/* An earlier release read fewer forms of coordinates, so a row that it skipped may hold a point
 * today. That is no damage. */
static void doubt_skipped_rows(OchTask *task, OchFollower *follower) {
  const OchMirror *mirror = &follower->mirror;
  OchEntries skipped = {0};
  if (mirror->state.format == 1 && mirror->config->skip_invalid) {
    och_skipped_read(task, &mirror->config->place, &mirror->state, &skipped);
  }
  for (size_t i = 0; i < skipped.count; i++) {
    OCH_PUSH(task, &follower->backlog.ids, skipped.at[i].id);
  }
  och_free(skipped.at);
}

bool och_table_check(OchTask *task, OchTable *table) {
  OchFollower *follower = &table->follower;
  OchMirror *mirror = &follower->mirror;
  och_follower_forget(task->host, follower);
  const OchMoment now = och_follower_restart(task, follower);
  if (och_ok(task) && och_index_check(task, mirror->index, OCH_CHECK_STRUCTURE)) {
    doubt_skipped_rows(task, follower);
    if (och_follower_finish(task, follower, now) && !och_mirror_agrees(task, mirror)) {
      och_refuse(task, OCH_CORRUPT, "it disagrees with the rows of \"%w\"",
                 mirror->source.names.table);
    }
  }
  return och_ok(task);
}

bool och_table_command(OchTask *task, OchTable *table, const char *command) {
  if (sqlite3_stricmp(command, "merge") == 0) {
    och_store_pending(task, &table->follower);
  } else if (sqlite3_stricmp(command, "optimize") == 0) {
    build_again(task, table, BUILD_IF_BETTER);
  } else if (sqlite3_stricmp(command, "rebuild") == 0) {
    build_again(task, table, BUILD_ALWAYS);
  } else if (sqlite3_stricmp(command, "integrity-check") == 0) {
    och_table_check(task, table);
  } else {
    och_refuse(task, OCH_INVALID,
               "unknown command %Q; use 'merge', 'optimize', 'rebuild' or 'integrity-check'",
               command);
  }
  return och_ok(task);
}

bool och_table_rename(OchTask *task, OchTable *table, const char *name) {
  OchPlace renamed = {table->config.place.schema, NULL};
  OchState state;
  och_check_index_name(task, name);
  och_set_name(task, &renamed.name, name);
  if (och_state_read(task, &table->config.place, &state, NULL)) {
    och_follower_forget(task->host, &table->follower);
    och_triggers_rename(task, &table->config, state.format, &renamed);
  }
  och_free(renamed.name);
  return och_ok(task);
}

bool och_table_drop(OchTask *task, OchTable *table) {
  return och_triggers_drop(task, &table->config.place);
}
