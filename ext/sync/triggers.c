/* Each write is logged both before and after it is made. A user's trigger can skip the second, with
 * RAISE(IGNORE) or RAISE(FAIL), and leave the row changed. Another can query the index between the
 * first and the write. The bodies never name the source, which a rename under
 * legacy_alter_table would not rewrite, and the log has no constraint that could refuse a write.
 *
 * The seal is a trigger on the log that does nothing. What counts is its rowid in sqlite_schema:
 * just after the other triggers, with one rowid left vacant between. New objects always go at the
 * end, so a trigger that is made again, as when its table is, lands after the seal. VACUUM and a
 * dump, which may renumber the source's rows, close the gap. No other schema change moves either,
 * and a backup copies both. */
#include "ext/sync/triggers.h"

#include "ext/catalog/storage.h"
#include "ext/sync/log.h"

#include <string.h>

typedef enum TriggerJob {
  LOG_NEW_ROW,
  LOG_OLD_ROW,
  LOG_UPDATE_BEFORE,
  LOG_UPDATE_AFTER,
  TRIM_LOG
} TriggerJob;

typedef struct TriggerKind {
  const char *suffix;
  const char *timing;
  TriggerJob job;
} TriggerKind;

/* Inserts trim the log in a trigger of its own, which costs less when it has nothing to do.
 * Deletes need not trim: there cannot be more of them than rows. */
static const TriggerKind trigger_kinds[] = {
    {"trim", "BEFORE INSERT", TRIM_LOG},
    {"before_insert", "BEFORE INSERT", LOG_NEW_ROW},
    {"after_insert", "AFTER INSERT", LOG_NEW_ROW},
    {"before_delete", "BEFORE DELETE", LOG_OLD_ROW},
    {"after_delete", "AFTER DELETE", LOG_OLD_ROW},
    {"before_update", "BEFORE UPDATE", LOG_UPDATE_BEFORE},
    {"after_update", "AFTER UPDATE", LOG_UPDATE_AFTER},
};

enum { TRIGGER_COUNT = OCH_LENGTH(trigger_kinds), NAMING_TRIGGER = TRIGGER_COUNT - 1 };

/* The places of the source's names among the quoted names of the naming trigger. */
enum { QUOTED_TABLE = 1, QUOTED_X = 6, QUOTED_Y = 8 };

static void append_difference(sqlite3_str *sql, const char *column) {
  if (column) {
    sqlite3_str_appendf(sql, " OR OLD.\"%w\" IS NOT NEW.\"%w\" COLLATE BINARY", column, column);
  }
}

static void append_update_body(sqlite3_str *sql, const char *name, const OchSource *source,
                               bool before) {
  const char *key = source->key;
  sqlite3_str_appendf(sql, "  INSERT INTO \"%w_log\"(id, tag) SELECT OLD.\"%w\", random()", name,
                      key);
  /* Before an update, a generated column's NEW value may be wrong; see create_inputs_trigger. */
  if (!before || !source->generated) {
    sqlite3_str_appendf(sql, " WHERE OLD.\"%w\" <> NEW.\"%w\"", key, key);
    append_difference(sql, source->names.x);
    append_difference(sql, source->names.y);
  }
  sqlite3_str_appendf(sql,
                      ";\n  INSERT INTO \"%w_log\"(id, tag) SELECT NEW.\"%w\", random()"
                      " WHERE OLD.\"%w\" <> NEW.\"%w\";\n"
                      "  UPDATE \"%w_log\" SET touch = random()"
                      " WHERE seq = (SELECT max(seq) FROM \"%w_log\");\n",
                      name, key, key, key, name, name);
}

/* The statement from the trigger's name on, for sqlite3_free. */
static char *trigger_text(OchTask *task, const char *name, const OchSource *source,
                          const TriggerKind *kind) {
  sqlite3_str *sql = sqlite3_str_new(NULL);
  const TriggerJob job = kind->job;
  sqlite3_str_appendf(sql, "\"%w_%s\" %s ON \"%w\" %sBEGIN\n", name, kind->suffix, kind->timing,
                      source->names.table, job == TRIM_LOG ? "WHEN random() % 1024 = 0 " : "");
  if (job == LOG_NEW_ROW || job == LOG_OLD_ROW) {
    sqlite3_str_appendf(sql, "  INSERT INTO \"%w_log\"(id, tag) VALUES(%s.\"%w\", random());\n",
                        name, job == LOG_NEW_ROW ? "NEW" : "OLD", source->key);
  } else if (job != TRIM_LOG) {
    append_update_body(sql, name, source, job == LOG_UPDATE_BEFORE);
  }
  if (job == TRIM_LOG || job == LOG_UPDATE_BEFORE) {
    sqlite3_str_appendf(
        sql, "  DELETE FROM \"%w_log\" WHERE seq < (SELECT max(seq) FROM \"%w_log\") - %d;\n", name,
        name, OCH_LOG_LENGTH);
  }
  sqlite3_str_appendall(sql, "END");
  char *text = sqlite3_str_finish(sql);
  if (!text) {
    och_out_of_memory(task);
  }
  return text;
}

static void create_idle_trigger(OchTask *task, const OchPlace *place, const char *suffix) {
  och_claim_name(task, place, suffix, OCH_TRIGGER_NAMES);
  och_execute(task,
              "CREATE TRIGGER \"%w\".\"%w_%s\" AFTER UPDATE OF seq ON \"%w_log\" "
              "BEGIN SELECT 0; END",
              place->schema, place->name, suffix, place->name);
}

static void drop_trigger(OchTask *task, const OchPlace *place, const char *suffix) {
  och_execute(task, "DROP TRIGGER IF EXISTS \"%w\".\"%w_%s\"", place->schema, place->name, suffix);
}

/* For a BEFORE UPDATE trigger, SQLite computes every generated column with NULL for the columns
 * that are neither set nor named in a trigger. An expression that refuses NULL would then fail the
 * update. This trigger never runs, and no answer depends on it. */
static bool create_inputs_trigger(OchTask *task, const OchPlace *place, const OchSource *source) {
  char *inputs = och_source_inputs(task, source, "NEW.");
  if (inputs && och_claim_name(task, place, "inputs", OCH_TRIGGER_NAMES)) {
    och_execute(task,
                "CREATE TRIGGER \"%w\".\"%w_inputs\" BEFORE UPDATE ON \"%w\" WHEN 0 "
                "BEGIN SELECT %s; END",
                place->schema, place->name, source->names.table, inputs);
  }
  sqlite3_free(inputs);
  return och_ok(task);
}

bool och_triggers_name_inputs(OchTask *task, const OchPlace *place, const OchSource *source) {
  drop_trigger(task, place, "inputs");
  return create_inputs_trigger(task, place, source);
}

bool och_triggers_create(OchTask *task, const OchPlace *place, const OchSource *source,
                         OchWatch watch) {
  for (size_t i = 0; i < TRIGGER_COUNT && och_ok(task); i++) {
    och_claim_name(task, place, trigger_kinds[i].suffix, OCH_TRIGGER_NAMES);
    char *text = trigger_text(task, place->name, source, &trigger_kinds[i]);
    och_execute(task, "CREATE TRIGGER \"%w\".%s", place->schema, text);
    sqlite3_free(text);
  }
  if (watch == OCH_WATCH_SEALED) {
    create_idle_trigger(task, place, "seal_gap");
    create_idle_trigger(task, place, "seal");
    drop_trigger(task, place, "seal_gap");
  }
  return create_inputs_trigger(task, place, source);
}

bool och_triggers_drop(OchTask *task, const OchPlace *place) {
  drop_trigger(task, place, "inputs");
  drop_trigger(task, place, "seal");
  for (size_t i = 0; i < TRIGGER_COUNT; i++) {
    drop_trigger(task, place, trigger_kinds[i].suffix);
  }
  return och_ok(task);
}

/* Moves `lookup` to the trigger's rowid and text, if there is such a trigger. */
static bool find_trigger(OchTask *task, sqlite3_stmt *lookup, const char *suffix) {
  sqlite3_reset(lookup);
  return och_ok(task) && och_check(task, sqlite3_bind_text(lookup, 1, suffix, -1, SQLITE_STATIC)) &&
         och_step(task, lookup);
}

static void read_trigger_names(OchTask *task, const char *text, bool has_y, OchSourceNames *names) {
  for (int i = 0; i <= (has_y ? QUOTED_Y : QUOTED_X) && (text = strchr(text, '"')); i++) {
    char *name = och_read_name(task, &text, "");
    if (!name) {
      break;
    }
    if (i == QUOTED_TABLE || i == QUOTED_X || i == QUOTED_Y) {
      och_set_name(task,
                   i == QUOTED_TABLE ? &names->table
                   : i == QUOTED_X   ? &names->x
                                     : &names->y,
                   name);
    }
    och_free(name);
  }
}

static bool find_watched_source(OchTask *task, const OchConfig *config, sqlite3_stmt *lookup,
                                OchSource *source) {
  const bool has_y = config->source.y != NULL;
  if (find_trigger(task, lookup, trigger_kinds[NAMING_TRIGGER].suffix)) {
    read_trigger_names(task, och_column_text(task, lookup, 1), has_y, &source->names);
  }
  if (och_ok(task) && (has_y ? source->names.y : source->names.x)) {
    if (och_source_describe(task, config, source)) {
      return true;
    }
    och_forgive(task, OCH_INVALID);
  }
  och_source_clear(source);
  return false;
}

static bool trigger_is_right(OchTask *task, const char *found, const char *name,
                             const OchSource *source, const TriggerKind *kind) {
  static const char start[] = "CREATE TRIGGER ";
  char *text = trigger_text(task, name, source, kind);
  const bool right = text && sqlite3_strnicmp(found, start, sizeof start - 1) == 0 &&
                     sqlite3_stricmp(found + sizeof start - 1, text) == 0;
  sqlite3_free(text);
  return right;
}

static OchWatch judge_triggers(OchTask *task, const char *name, const OchSource *source,
                               sqlite3_stmt *lookup) {
  bool sealed = find_trigger(task, lookup, "seal");
  const uint64_t seal = sealed ? (uint64_t)sqlite3_column_int64(lookup, 0) : 0;
  for (size_t i = 0; i < TRIGGER_COUNT; i++) {
    if (!find_trigger(task, lookup, trigger_kinds[i].suffix) ||
        !trigger_is_right(task, och_column_text(task, lookup, 1), name, source,
                          &trigger_kinds[i])) {
      return OCH_WATCH_BROKEN;
    }
    sealed &= seal - (uint64_t)sqlite3_column_int64(lookup, 0) == TRIGGER_COUNT + 1 - i;
  }
  return sealed ? OCH_WATCH_SEALED : OCH_WATCH_UNSEALED;
}

OchWatch och_triggers_inspect(OchTask *task, const OchConfig *config, OchSource *source) {
  const OchPlace *place = &config->place;
  sqlite3_stmt *lookup = och_prepare(task,
                                     "SELECT rowid, sql FROM \"%w\".sqlite_schema "
                                     "WHERE type = 'trigger' AND name = '%q_' || ? COLLATE NOCASE",
                                     place->schema, place->name);
  const OchWatch watch = find_watched_source(task, config, lookup, source)
                             ? judge_triggers(task, place->name, source, lookup)
                             : OCH_WATCH_BROKEN;
  sqlite3_finalize(lookup);
  return watch;
}
