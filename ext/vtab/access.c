#include "ext/vtab/access.h"

#include "ext/value/value.h"

#include <string.h>

void och_access_forget_table(OchAccess *access) {
  och_table_release(access->table);
  access->table = NULL;
  access->serial = 0;
}

/* A statement that makes one small query should not have to allocate its region anew. */
static void leave_spare_memory(OchAccess *access, OchTable *table) {
  enum { MOST_VERTICES = 256 };
  if (table && !table->spare_region && access->has_region &&
      access->geometry.points.capacity + access->geometry.shapes.capacity <= MOST_VERTICES) {
    table->spare_region = access->region;
    table->spare_geometry = access->geometry;
    *access = (OchAccess){.table = table, .key_bytes = access->key_bytes};
  }
}

static void take_spare_memory(OchAccess *access, OchTable *table) {
  if (!access->region && table->spare_region) {
    och_geometry_free(&access->geometry);
    access->region = table->spare_region;
    access->geometry = table->spare_geometry;
    table->spare_region = NULL;
    table->spare_geometry = (OchGeometry){0};
  }
}

void och_access_free(OchAccess *access) {
  leave_spare_memory(access, access->table);
  och_access_forget_table(access);
  och_geometry_free(&access->geometry);
  och_region_free(access->region);
  och_free(access->key_bytes.at);
}

OchIndex *och_access_begin(OchTask *task, OchAccess *access) {
  OchTable *table = access->table;
  if (!och_ok(task) || !och_table_enter(task, table)) {
    return NULL;
  }
  if (!och_follow(task, &table->follower, &access->serial)) {
    och_table_leave(task, table);
    return NULL;
  }
  take_spare_memory(access, table);
  return table->follower.mirror.index;
}

void och_access_end(OchTask *task, OchAccess *access) {
  och_table_leave(task, access->table);
}

/* Following a table makes SQLite read the schema again if it has changed. The name may then mean
 * another table, or none, and whatever came of following the first is void. */
static bool name_means_another(OchTask *task, OchAccess *access, const char *name, bool entered) {
  OchTable *table = access->table;
  OchTask again;
  och_task_for(&again, task->host);
  OchTable *found = och_table_resolve(&again, table->connection, name);
  if (found == table) {
    table->resolved = table->follower.schema_serial;
    table->resolved_bare = strcmp(name, table->config.place.name) == 0;
    och_table_release(found);
    return false;
  }
  if (entered) {
    och_access_end(task, access);
  }
  och_access_forget_table(access);
  access->table = found;
  *task = again;
  return true;
}

OchIndex *och_access_begin_named(OchTask *task, OchAccess *access, OchConnection *connection,
                                 sqlite3_value *name) {
  if (!access->table) {
    const char *text = och_value_text(task, name);
    access->table = och_table_guess(connection, text);
    if (!access->table) {
      access->table = och_table_resolve(task, connection, text);
    }
  }
  for (;;) {
    OchIndex *index = och_access_begin(task, access);
    /* A failure of SQLite's own, which may have ended the transaction, must reach the user. */
    if (!access->table || (index && och_table_is_resolved(access->table)) ||
        task->status == OCH_HOST || task->status == OCH_NO_MEMORY) {
      return index;
    }
    const char *text = och_value_text(task, name);
    if (task->status == OCH_NO_MEMORY || !name_means_another(task, access, text, index != NULL)) {
      return index;
    }
  }
}

/* Gives NULL for a NULL value, and on failure. */
static const OchRegion *read_region_argument(OchTask *task, OchAccess *access,
                                             sqlite3_value *value) {
  /* A region that is kept may have been read for another index. */
  const bool on_earth = access->table->config.on_earth;
  access->has_region = access->has_region && och_region_is_on_earth(access->region) == on_earth;
  if (!access->has_region && sqlite3_value_type(value) != SQLITE_NULL && och_ok(task)) {
    if (!access->region) {
      access->region = och_region_new(task);
    }
    access->has_region = access->region &&
                         och_value_region(task, value, on_earth, access->region, &access->geometry);
  }
  return access->has_region && och_ok(task) ? access->region : NULL;
}

static void refuse_missing_option(OchTask *task, const OchConfig *config, const char *what,
                                  const char *option) {
  och_refuse(task, OCH_INVALID,
             "%s was given, and index \"%w\" has no %s column; create it with %s=COLUMN. After the "
             "region come key, or from and to, or all three",
             what, config->place.name, option, option);
}

bool och_access_select(OchTask *task, OchAccess *access, int count, sqlite3_value *const *values,
                       OchSelection *selection) {
  const OchConfig *config = &access->table->config;
  OchMirror *mirror = &access->table->follower.mirror;
  const bool has_key = count == 2 || count == OCH_SELECTING_ARGUMENTS;
  OchTraits traits = {0};
  *selection = (OchSelection){0};
  if (has_key && !config->source.partition) {
    refuse_missing_option(task, config, "a key", "partition");
  } else if (has_key) {
    access->key = och_source_key(task, &mirror->source, values[1], &access->key_bytes);
    selection->key = &access->key;
  }
  if (count > 2 && !config->source.time) {
    refuse_missing_option(task, config, "a window", "time");
  } else if (count > 2) {
    traits.clock = och_value_window(task, values + count - 2, &access->window);
    selection->window = traits.clock ? &access->window : NULL;
  }
  selection->region = count > 0 ? read_region_argument(task, access, values[0])
                                : och_region_everywhere(config->on_earth);
  traits.srid = count > 0 && access->geometry.srid > 0 ? access->geometry.srid : 0;
  return selection->region && och_mirror_check_traits(task, mirror, traits);
}
