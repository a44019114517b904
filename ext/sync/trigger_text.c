/* Each write is logged both before and after it is made. A user's trigger can skip the second, with
 * RAISE(IGNORE) or RAISE(FAIL), and leave the row changed. Another can query the index between the
 * first and the write. The bodies never name the source, which a rename under
 * legacy_alter_table would not rewrite, and the log has no constraint that could refuse a write. */
#include "ext/sync/trigger_text.h"

#include "ext/sync/log.h"

#include <string.h>

static const struct {
  const char *suffix;
  const char *timing;
} trigger_kinds[OCH_TRIGGER_COUNT] = {
    {"trim", "BEFORE INSERT"},        {"before_insert", "BEFORE INSERT"},
    {"after_insert", "AFTER INSERT"}, {"before_delete", "BEFORE DELETE"},
    {"after_delete", "AFTER DELETE"}, {"before_update", "BEFORE UPDATE"},
    {"after_update", "AFTER UPDATE"},
};

const char *och_trigger_suffix(OchTrigger trigger) {
  return trigger_kinds[trigger].suffix;
}

typedef struct TriggerText {
  sqlite3_str *sql;
  const OchTriggerPlan *plan;
  const char *log; /* its name, in quotes */
  const char *seq; /* the name of its rowid */
  const char *last_object;
} TriggerText;

static void append_trimming(const TriggerText *text) {
  sqlite3_str_appendf(text->sql, "  DELETE FROM %s WHERE %s < (SELECT max(%s) FROM %s) - %d;\n",
                      text->log, text->seq, text->seq, text->log, OCH_LOG_LENGTH);
}

/* Besides trimming, this one moves an entry out of the way of one that is given its rowid, as by
 * the output of sqldiff. With automerge the log needs no bound. */
static void append_log_trigger(const TriggerText *text) {
  const bool trims = !text->plan->source->config->automerge;
  sqlite3_str_appendf(text->sql,
                      "%s WHEN NEW.rowid <> -1 %sBEGIN\n"
                      "  UPDATE %s SET rowid = (SELECT max(rowid) FROM %s) + 1"
                      " WHERE rowid = NEW.rowid;\n",
                      text->log, trims ? "OR NEW.tag % 1024 = 0 " : "", text->log, text->log);
  if (trims) {
    append_trimming(text);
  }
}

/* A write to the index itself makes SQLite tell it of the commit, and of the conflict policy. */
static void append_signal(const TriggerText *text) {
  if (text->plan->source->config->automerge) {
    sqlite3_str_appendf(text->sql, "  INSERT INTO \"%w\"(x) VALUES('" OCH_AUTOMERGE_SIGNAL "');\n",
                        text->plan->name);
  }
}

static void append_entry(const TriggerText *text, const char *row) {
  sqlite3_str_appendf(text->sql, "  INSERT INTO %s(id, tag) VALUES(%s.\"%w\", random());\n",
                      text->log, row, text->plan->source->key);
}

/* The first entry for an insert notes how far the schema reaches. */
static void append_insert_entry(const TriggerText *text, OchEntryKind kind, bool is_first) {
  if (is_first) {
    append_signal(text);
  }
  sqlite3_str_appendf(text->sql,
                      "  INSERT INTO %s(id, tag, kind%s) VALUES(NEW.\"%w\", random(), %d%s%s);\n",
                      text->log, is_first ? ", objects" : "", text->plan->source->key, kind,
                      is_first ? ", " : "", is_first ? text->last_object : "");
}

static void append_difference(sqlite3_str *sql, const char *column) {
  if (column) {
    sqlite3_str_appendf(sql, " OR OLD.\"%w\" IS NOT NEW.\"%w\" COLLATE BINARY", column, column);
  }
}

static void append_update_body(const TriggerText *text, bool before) {
  sqlite3_str *sql = text->sql;
  const OchSource *source = text->plan->source;
  const char *key = source->key;
  sqlite3_str_appendf(sql, "  INSERT INTO %s(id, tag) SELECT OLD.\"%w\", random()", text->log, key);
  /* Before an update, a generated column's NEW value may be wrong; see create_inputs_trigger. */
  if (!before || !source->generated) {
    sqlite3_str_appendf(sql, " WHERE OLD.\"%w\" <> NEW.\"%w\"", key, key);
    for (size_t i = 0; i < OCH_SOURCE_COLUMNS; i++) {
      append_difference(sql, source->names.columns[i]);
    }
  }
  sqlite3_str_appendf(sql,
                      ";\n  INSERT INTO %s(id, tag) SELECT NEW.\"%w\", random()"
                      " WHERE OLD.\"%w\" <> NEW.\"%w\";\n  UPDATE %s SET touch = random()",
                      text->log, key, key, key, text->log);
  if (before && text->plan->format > 1) {
    sqlite3_str_appendf(sql, ", objects = max(ifnull(objects, 0), %s)", text->last_object);
  }
  sqlite3_str_appendf(sql, " WHERE %s = (SELECT max(%s) FROM %s);\n", text->seq, text->seq,
                      text->log);
}

static void append_format_1_body(const TriggerText *text, OchTrigger trigger) {
  if (trigger == OCH_BEFORE_UPDATE || trigger == OCH_AFTER_UPDATE) {
    append_update_body(text, trigger == OCH_BEFORE_UPDATE);
  } else if (trigger != OCH_TRIM) {
    append_entry(text, trigger == OCH_BEFORE_INSERT || trigger == OCH_AFTER_INSERT ? "NEW" : "OLD");
  }
  if (trigger == OCH_TRIM || trigger == OCH_BEFORE_UPDATE) {
    append_trimming(text);
  }
}

static void append_body(const TriggerText *text, OchTrigger trigger) {
  if (trigger == OCH_BEFORE_DELETE || trigger == OCH_BEFORE_UPDATE) {
    append_signal(text);
  }
  if (trigger == OCH_BEFORE_INSERT) {
    append_insert_entry(text, OCH_ENTRY_INSERTING, true);
  } else if (trigger == OCH_AFTER_INSERT) {
    append_insert_entry(text, OCH_ENTRY_INSERTED, !text->plan->before_insert);
  } else if (trigger == OCH_BEFORE_DELETE || trigger == OCH_AFTER_DELETE) {
    append_entry(text, "OLD");
  } else {
    append_update_body(text, trigger == OCH_BEFORE_UPDATE);
  }
}

char *och_trigger_text(OchTask *task, const OchTriggerPlan *plan, OchTrigger trigger) {
  char *log = och_format(task, "\"%w_%s\"", plan->name, och_log_suffix(plan->format));
  if (!log) {
    return NULL;
  }
  const bool temporary = sqlite3_stricmp(plan->source->config->place.schema, "temp") == 0;
  const TriggerText text = {sqlite3_str_new(NULL), plan, log, plan->format == 1 ? "seq" : "rowid",
                            temporary ? "(SELECT rowid FROM sqlite_temp_master ORDER BY 1 DESC)"
                                      : "(SELECT rowid FROM sqlite_master ORDER BY 1 DESC)"};
  sqlite3_str_appendf(text.sql, "\"%w_%s\" %s ON ", plan->name, trigger_kinds[trigger].suffix,
                      trigger_kinds[trigger].timing);
  if (trigger == OCH_TRIM && plan->format > 1) {
    append_log_trigger(&text);
  } else {
    sqlite3_str_appendf(text.sql, "\"%w\" %sBEGIN\n", plan->source->names.table,
                        trigger == OCH_TRIM ? "WHEN random() % 1024 = 0 " : "");
    (plan->format == 1 ? append_format_1_body : append_body)(&text, trigger);
  }
  sqlite3_str_appendall(text.sql, "END");
  sqlite3_free(log);
  char *statement = sqlite3_str_finish(text.sql);
  if (!statement) {
    och_out_of_memory(task);
  }
  return statement;
}

/* Reads the quoted name after passing so many others. */
static void take_quoted_name(OchTask *task, const char **text, int passed, char **name) {
  for (; passed >= 0 && *text && (*text = strchr(*text, '"')); passed--) {
    char *found = och_read_name(task, text, "");
    *text = found ? *text : NULL;
    if (found && passed == 0) {
      och_set_name(task, name, found);
    }
    och_free(found);
  }
}

/* The table follows the trigger's own name. Then come the log and three of the rowid, and then each
 * column twice. */
void och_trigger_names(OchTask *task, const char *text, const OchSourceNames *model,
                       OchSourceNames *names) {
  enum { BEFORE_COLUMNS = 4 };
  take_quoted_name(task, &text, 1, &names->table);
  for (size_t i = 0; i < OCH_SOURCE_COLUMNS; i++) {
    if (model->columns[i]) {
      take_quoted_name(task, &text, i == 0 ? BEFORE_COLUMNS : 1, &names->columns[i]);
    }
  }
}
