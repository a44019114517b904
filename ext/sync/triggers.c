/* The seal is a trigger on the log that does nothing. What counts is its rowid in sqlite_schema:
 * just after the other triggers, with one rowid left vacant between. New objects always go at the
 * end, so a trigger that is made again, as when its table is, lands after the seal. VACUUM and a
 * dump, which may renumber the source's rows, close the gap. No other schema change moves either,
 * and a backup copies both.
 *
 *   pin ... trim, before_insert, ... after_update, (vacant), seal
 *
 * The pin is an index on the source that holds no rows. It names the columns in use, and so keeps
 * DROP COLUMN from taking one away, which under legacy_alter_table the triggers do not. SQLite does
 * not let a command or a rename drop an index, so the pin keeps its first name, which the seal
 * records. */
#include "ext/sync/triggers.h"

#include "ext/base/words.h"
#include "ext/catalog/tables.h"
#include "ext/sync/trigger_text.h"

#include <string.h>

/* A statement for find_own_trigger. */
static sqlite3_stmt *prepare_trigger_lookup(OchTask *task, const OchPlace *place) {
  return och_prepare(task,
                     "SELECT sql FROM \"%w\".sqlite_schema "
                     "WHERE type = 'trigger' AND name = '%q_' || ? COLLATE NOCASE",
                     place->schema, place->name);
}

/* The trigger's text, which is empty if there is none. It lasts until the next call. */
static const char *find_own_trigger(OchTask *task, sqlite3_stmt *lookup, const char *suffix) {
  sqlite3_reset(lookup);
  const bool found = och_ok(task) &&
                     och_check(task, sqlite3_bind_text(lookup, 1, suffix, -1, SQLITE_STATIC)) &&
                     och_step(task, lookup);
  return found ? och_column_text(task, lookup, 0) : "";
}

/* ---- The pin ---- */

#define PIN_CONDITION " WHERE 0 AND "

/* The name that the seal records, or else the first choice, for sqlite3_free. */
static char *find_pin_name(OchTask *task, const OchPlace *place, sqlite3_stmt *lookup) {
  for (const char *at = find_own_trigger(task, lookup, "seal"); *at; at = och_skip_token(at)) {
    if (*at == '\'') {
      char *name = och_read_name(task, &at, "");
      return name ? name : och_format(task, "");
    }
  }
  return och_format(task, "%s_pin", place->name);
}

static char *read_pin_name(OchTask *task, const OchPlace *place) {
  sqlite3_stmt *lookup = prepare_trigger_lookup(task, place);
  char *name = find_pin_name(task, place, lookup);
  sqlite3_finalize(lookup);
  return name;
}

/* The statement from ON onward, for sqlite3_free. SQLite never evaluates the condition. It refuses
 * blob I/O on an indexed column, so that is the rowid if the rowid is a column. */
static char *pin_text(OchTask *task, const OchSource *source) {
  const OchSourceNames *names = &source->names;
  char *text = och_format(
      task, " ON \"%w\"(\"%w\" COLLATE BINARY)" PIN_CONDITION "\"%w\" IS \"%w\"", names->table,
      source->key_is_column ? source->key : names->x, names->x, names->y ? names->y : names->x);
  if (names->partition || names->time) {
    char *longer = och_format(task, "%s AND \"%w\" IS \"%w\"", text,
                              names->partition ? names->partition : names->time,
                              names->time ? names->time : names->partition);
    sqlite3_free(text);
    text = longer;
  }
  return text;
}

static bool is_name_taken(OchTask *task, const char *schema, const char *name) {
  return och_select_integer(task,
                            "SELECT 1 FROM \"%w\".sqlite_schema WHERE name = %Q COLLATE NOCASE",
                            schema, name) != 0;
}

/* Whether there is an index with the name, and with the text in its statement. */
static bool has_pin(OchTask *task, const char *schema, const char *name, const char *text) {
  return och_select_integer(task,
                            "SELECT 1 FROM \"%w\".sqlite_schema WHERE type = 'index' AND "
                            "name = %Q COLLATE NOCASE AND instr(lower(sql), lower(%Q))",
                            schema, name, text) != 0;
}

/* Gives the name of a pin that suits the source, for sqlite3_free. */
static char *provide_pin(OchTask *task, const OchSource *source, OchRenewal renewal) {
  const OchPlace *place = &source->config->place;
  char *text = pin_text(task, source);
  char *name = read_pin_name(task, place);
  if (renewal == OCH_FIRST_TRIGGERS || !has_pin(task, place->schema, name, text)) {
    for (int i = 2; is_name_taken(task, place->schema, name); i++) {
      sqlite3_free(name);
      name = och_format(task, "%s_pin%d", place->name, i);
    }
    och_execute(task, "CREATE INDEX \"%w\".\"%w\"%s", place->schema, name, text);
  }
  sqlite3_free(text);
  return name;
}

/* ---- Creating and dropping ---- */

static void drop_trigger(OchTask *task, const OchPlace *place, const char *suffix) {
  och_execute(task, "DROP TRIGGER IF EXISTS \"%w\".\"%w_%s\"", place->schema, place->name, suffix);
}

static void drop_all_triggers(OchTask *task, const OchPlace *place) {
  drop_trigger(task, place, "inputs");
  drop_trigger(task, place, "seal");
  for (OchTrigger trigger = 0; trigger < OCH_TRIGGER_COUNT; trigger++) {
    drop_trigger(task, place, och_trigger_suffix(trigger));
  }
}

static void create_idle_trigger(OchTask *task, const OchPlace *place, const char *suffix,
                                int format, const char *pin) {
  och_claim_name(task, place, suffix, OCH_TRIGGER_NAMES);
  och_execute(task,
              "CREATE TRIGGER \"%w\".\"%w_%s\" AFTER UPDATE OF id ON \"%w_%s\" "
              "BEGIN SELECT %Q; END",
              place->schema, place->name, suffix, place->name, och_log_suffix(format), pin);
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

bool och_triggers_name_inputs(OchTask *task, const OchSource *source) {
  drop_trigger(task, &source->config->place, "inputs");
  return create_inputs_trigger(task, &source->config->place, source);
}

static void create_triggers(OchTask *task, const OchPlace *place, const OchTriggerPlan *plan,
                            bool sealed, const char *pin) {
  for (OchTrigger trigger = 0; trigger < OCH_TRIGGER_COUNT && och_ok(task); trigger++) {
    if (trigger != OCH_BEFORE_INSERT || plan->before_insert) {
      och_claim_name(task, place, och_trigger_suffix(trigger), OCH_TRIGGER_NAMES);
      char *text = och_trigger_text(task, plan, trigger);
      och_execute(task, "CREATE TRIGGER \"%w\".%s", place->schema, text);
      sqlite3_free(text);
    }
  }
  if (sealed) {
    create_idle_trigger(task, place, "seal_gap", plan->format, pin);
  }
  create_idle_trigger(task, place, "seal", plan->format, pin);
  if (sealed) {
    drop_trigger(task, place, "seal_gap");
  }
  create_inputs_trigger(task, place, plan->source);
}

/* For any BEFORE INSERT trigger, SQLite computes the generated columns with -1 for a rowid that it
 * has yet to choose. An expression that refuses -1 would fail the insert. */
static bool allows_before_insert(const OchSource *source) {
  return !och_source_generates_from_key(source);
}

bool och_triggers_are_worn(OchWatch watch, const OchSource *source) {
  return !watch.sealed || watch.overtaken || watch.before_insert != allows_before_insert(source);
}

bool och_triggers_renew(OchTask *task, const OchSource *source, OchRenewal renewal) {
  const OchPlace *place = &source->config->place;
  const OchTriggerPlan plan = {place->name, source, OCH_FORMAT_VERSION,
                               allows_before_insert(source)};
  char *pin = provide_pin(task, source, renewal);
  if (renewal == OCH_REPLACE_TRIGGERS) {
    drop_all_triggers(task, place);
  }
  create_triggers(task, place, &plan, true, pin);
  sqlite3_free(pin);
  return och_ok(task);
}

bool och_triggers_rename(OchTask *task, const OchConfig *config, int format,
                         const OchPlace *renamed) {
  OchSource source = {0};
  const OchWatch watch = och_triggers_inspect(task, config, format, &source);
  char *pin = read_pin_name(task, &config->place);
  drop_all_triggers(task, &config->place);
  och_tables_rename(task, &config->place, renamed);
  if (source.key) {
    const OchTriggerPlan plan = {renamed->name, &source, format,
                                 format == 1 || watch.before_insert};
    create_triggers(task, renamed, &plan, watch.sealed, pin);
  }
  sqlite3_free(pin);
  och_source_clear(&source);
  return och_ok(task);
}

/* A migration may copy a pin to a new source in other words, and the index then makes another. So
 * this drops every pin with one of the index's names that no seal records. */
static void drop_pins(OchTask *task, const OchPlace *place, const char *recorded) {
  for (bool found = true; found;) {
    sqlite3_stmt *pin = och_prepare(
        task,
        "SELECT name FROM \"%w\".sqlite_schema AS pin WHERE type = 'index' AND instr(lower(sql), "
        "lower(%Q)) "
        "AND (name = %Q COLLATE NOCASE OR rtrim(name, '0123456789') = '%q_pin' COLLATE NOCASE) "
        "AND NOT EXISTS (SELECT 1 FROM \"%w\".sqlite_schema WHERE type = 'trigger' AND name LIKE "
        "'%%seal' AND instr(sql, quote(pin.name)))",
        place->schema, PIN_CONDITION, recorded, place->name, place->schema);
    found = och_step(task, pin);
    char *name = found ? och_format(task, "%s", och_column_text(task, pin, 0)) : NULL;
    sqlite3_finalize(pin);
    found = found && och_execute(task, "DROP INDEX \"%w\".\"%w\"", place->schema, name) &&
            !is_name_taken(task, place->schema, name);
    sqlite3_free(name);
  }
}

/* The tables go first, because that fails while another statement is reading. */
bool och_triggers_drop(OchTask *task, const OchPlace *place) {
  char *pin = read_pin_name(task, place);
  och_tables_drop(task, place);
  drop_all_triggers(task, place);
  drop_pins(task, place, pin);
  sqlite3_free(pin);
  return och_ok(task);
}

/* ---- Inspecting ---- */

/* Rowids in sqlite_schema, or 0 for what is not there. */
typedef struct WatchPlaces {
  int64_t triggers[OCH_TRIGGER_COUNT];
  int64_t seal;
  int64_t pin;
  int64_t last_rival; /* the last AFTER INSERT trigger that is no index's */
} WatchPlaces;

static bool has_own_name(const char *name, const char *index, const char *suffix) {
  const size_t size = strlen(index);
  return sqlite3_strnicmp(name, index, (int)size) == 0 && name[size] == '_' &&
         sqlite3_stricmp(name + size + 1, suffix) == 0;
}

static bool is_rival_trigger(const char *name, const char *sql) {
  const bool logs = sqlite3_strlike("%\\_after\\_insert", name, '\\') == 0 &&
                    sqlite3_strglob("*\"(id, tag*) VALUES(NEW.*);\nEND", sql) == 0;
  bool after = false;
  for (const char *at = sql; *at && !logs && !och_starts_with_word(at, "ON");
       at = och_skip_token(at)) {
    if (after && och_starts_with_word(at, "INSERT")) {
      return true;
    }
    after |= och_starts_with_word(at, "AFTER");
  }
  return false;
}

static bool trigger_is_right(OchTask *task, const OchTriggerPlan *plan, OchTrigger trigger,
                             const char *found) {
  static const char start[] = "CREATE TRIGGER ";
  char *text = och_trigger_text(task, plan, trigger);
  const bool right = text && sqlite3_strnicmp(found, start, sizeof start - 1) == 0 &&
                     sqlite3_stricmp(found + sizeof start - 1, text) == 0;
  sqlite3_free(text);
  return right;
}

static void place_trigger(OchTask *task, const OchTriggerPlan *plan, int64_t rowid,
                          const char *name, const char *sql, WatchPlaces *places) {
  for (OchTrigger trigger = 0; trigger < OCH_TRIGGER_COUNT; trigger++) {
    if (has_own_name(name, plan->name, och_trigger_suffix(trigger))) {
      places->triggers[trigger] = trigger_is_right(task, plan, trigger, sql) ? rowid : 0;
      return;
    }
  }
  if (has_own_name(name, plan->name, "seal")) {
    places->seal = rowid;
  } else if (is_rival_trigger(name, sql)) {
    places->last_rival = rowid;
  }
}

static WatchPlaces find_watch_places(OchTask *task, const OchTriggerPlan *plan, const char *pin) {
  enum { ROWID, NAME, SQL, IS_TRIGGER };
  WatchPlaces places = {0};
  sqlite3_stmt *object =
      och_prepare(task,
                  "SELECT rowid, name, sql, type = 'trigger' FROM \"%w\".sqlite_schema "
                  "WHERE tbl_name COLLATE NOCASE IN (%Q, '%q_%s')",
                  plan->source->config->place.schema, plan->source->names.table, plan->name,
                  och_log_suffix(plan->format));
  while (och_step(task, object)) {
    const int64_t rowid = sqlite3_column_int64(object, ROWID);
    const char *name = och_column_text(task, object, NAME);
    if (sqlite3_column_int(object, IS_TRIGGER)) {
      place_trigger(task, plan, rowid, name, och_column_text(task, object, SQL), &places);
    } else if (sqlite3_stricmp(name, pin) == 0) {
      places.pin = rowid;
    }
  }
  sqlite3_finalize(object);
  return places;
}

/* SQLite runs the newest trigger first. */
static OchWatch judge_watch(const OchTriggerPlan *plan, const WatchPlaces *places) {
  OchWatch watch = {true, true, plan->before_insert,
                    places->last_rival > places->triggers[OCH_AFTER_INSERT]};
  uint64_t expected = (uint64_t)places->triggers[0];
  for (OchTrigger trigger = 0; trigger < OCH_TRIGGER_COUNT; trigger++) {
    if (trigger != OCH_BEFORE_INSERT || plan->before_insert) {
      watch.whole &= places->triggers[trigger] != 0;
      watch.sealed &= (uint64_t)places->triggers[trigger] == expected++;
    }
  }
  watch.sealed &= watch.whole && (uint64_t)places->seal == expected + 1 &&
                  (plan->format == 1 || (places->pin != 0 && places->pin < places->triggers[0]));
  return watch;
}

static bool find_watched_source(OchTask *task, const OchConfig *config, sqlite3_stmt *lookup,
                                OchSource *source) {
  och_trigger_names(task, find_own_trigger(task, lookup, och_trigger_suffix(OCH_AFTER_UPDATE)),
                    &config->source, &source->names);
  if (och_ok(task) && och_source_names_match(&source->names, &config->source)) {
    if (och_source_describe(task, config, source)) {
      return true;
    }
    och_forgive(task, OCH_INVALID);
  }
  och_source_clear(source);
  return false;
}

OchWatch och_triggers_inspect(OchTask *task, const OchConfig *config, int format,
                              OchSource *source) {
  OchWatch watch = {0};
  sqlite3_stmt *lookup = prepare_trigger_lookup(task, &config->place);
  if (find_watched_source(task, config, lookup, source)) {
    const OchTriggerPlan plan = {
        config->place.name, source, format,
        format == 1 || *find_own_trigger(task, lookup, och_trigger_suffix(OCH_BEFORE_INSERT))};
    char *pin = find_pin_name(task, &config->place, lookup);
    const WatchPlaces places = find_watch_places(task, &plan, pin);
    watch = judge_watch(&plan, &places);
    sqlite3_free(pin);
  }
  sqlite3_finalize(lookup);
  return watch;
}
