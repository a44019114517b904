#include "ext/catalog/source.h"

#include "ext/base/words.h"

#include <string.h>

static void check_source_kind(OchTask *task, const char *schema, OchSource *source) {
  OchSourceNames *names = &source->names;
  sqlite3_stmt *table =
      och_prepare(task,
                  "SELECT name, type = 'view', rootpage, sql FROM \"%w\".sqlite_schema "
                  "WHERE type IN ('table', 'view') AND name = %Q COLLATE NOCASE",
                  schema, names->table);
  const char *kind = NULL;
  if (!och_step(task, table)) {
    och_refuse(task, OCH_INVALID,
               "no such table: \"%w\" in schema %s; the source must exist in the index's own "
               "schema, and be named without one%s",
               names->table, schema, names->y ? "" : ". It comes first, as in ochull(table, x, y)");
  } else if (sqlite3_column_int(table, 1)) {
    kind = "a view";
  } else if (sqlite3_column_int64(table, 2) == 0) {
    kind = "a virtual table";
  } else {
    och_set_name(task, &names->table, och_column_text(task, table, 0));
    och_set_name(task, &source->definition, och_column_text(task, table, 3));
    /* This pragma takes a table's name only if the table has no rowid. */
    sqlite3_stmt *key = och_prepare(task, "PRAGMA \"%w\".index_info(%Q)", schema, names->table);
    kind = och_step(task, key) ? "a WITHOUT ROWID table" : NULL;
    sqlite3_finalize(key);
  }
  sqlite3_finalize(table);
  if (kind) {
    och_refuse(task, OCH_INVALID, "\"%w\" is %s; copy its rows to an ordinary table and index that",
               names->table, kind);
  }
}

/* Notes any unique index. Returns whether one serves a primary key, which is then not the rowid. */
static bool read_source_indexes(OchTask *task, const char *schema, OchSource *source) {
  enum { UNIQUE = 2, ORIGIN = 3 };
  bool key_is_indexed = false;
  sqlite3_stmt *index =
      och_prepare(task, "PRAGMA \"%w\".index_list(%Q)", schema, source->names.table);
  while (och_step(task, index)) {
    source->unique |= sqlite3_column_int(index, UNIQUE) != 0;
    key_is_indexed |= strcmp(och_column_text(task, index, ORIGIN), "pk") == 0;
  }
  sqlite3_finalize(index);
  return key_is_indexed;
}

typedef struct SourceColumn {
  bool found;
  bool generated;
} SourceColumn;

enum { XINFO_NAME = 1, XINFO_KEY = 5, XINFO_HIDDEN = 6 };

/* Looks a name up in PRAGMA table_xinfo. */
static SourceColumn find_source_column(OchTask *task, sqlite3_stmt *columns, const char *name) {
  SourceColumn column = {0};
  while (!column.found && och_step(task, columns)) {
    column.found = sqlite3_stricmp(och_column_text(task, columns, XINFO_NAME), name) == 0;
    column.generated = column.found && sqlite3_column_int(columns, XINFO_HIDDEN) != 0;
  }
  sqlite3_reset(columns);
  return column;
}

static void append_column(OchTask *task, char **list, const char *prefix, const char *name) {
  char *longer =
      och_format(task, "%s%s%s\"%w\"", *list ? *list : "", *list ? ", " : "", prefix, name);
  sqlite3_free(*list);
  *list = longer;
}

/* The name without the spaces and the byte-order mark that a file's header can leave round it. */
static const char *strip_padding(const char *name, size_t *size) {
  static const char *const paddings[] = {" ",        "\t",           "\r",          "\n",
                                         "\xC2\xA0", "\xE2\x80\x8B", "\xEF\xBB\xBF"};
  *size = strlen(name);
  for (size_t i = 0; i < OCH_LENGTH(paddings);) {
    const size_t length = strlen(paddings[i]);
    const bool starts = *size >= length && memcmp(name, paddings[i], length) == 0;
    const bool ends = *size >= length && memcmp(name + *size - length, paddings[i], length) == 0;
    name += starts ? length : 0;
    *size -= starts || ends ? length : 0;
    i = starts || ends ? 0 : i + 1;
  }
  return name;
}

static bool differ_by_padding(const char *a, const char *b) {
  size_t a_size = 0;
  size_t b_size = 0;
  a = strip_padding(a, &a_size);
  b = strip_padding(b, &b_size);
  return a_size == b_size && sqlite3_strnicmp(a, b, (int)a_size) == 0;
}

static void refuse_missing_column(OchTask *task, sqlite3_stmt *columns, const char *table,
                                  const char *name) {
  char *list = NULL;
  int count = 0;
  for (; och_step(task, columns); count++) {
    const char *column = och_column_text(task, columns, XINFO_NAME);
    if (differ_by_padding(column, name)) {
      och_refuse(task, OCH_INVALID,
                 "no such column: %s.%s; the column \"%w\" differs only by spaces or invisible "
                 "characters round its name, so write it just so, in quotes, or rename it",
                 table, name, column);
    }
    append_column(task, &list, "", column);
  }
  const char *separator = count == 1 && list ? strpbrk(list, ";\t") : NULL;
  if (separator) {
    och_refuse(
        task, OCH_INVALID,
        "no such column: %s.%s; the table has one column, with %s in its name, so import the "
        "file again with that separator (in the shell, .separator %s). The column is %s",
        table, name, *separator == ';' ? "semicolons" : "tabs",
        *separator == ';' ? "\";\"" : "\"\\t\"", list);
  }
  och_refuse(task, OCH_INVALID, "no such column: %s.%s; %schoose from the table's columns: %s",
             table, name,
             strpbrk(name, "(|") ? "add a generated column for an expression, or " : "", list);
  sqlite3_free(list);
}

static void check_source_column(OchTask *task, sqlite3_stmt *columns, const char *name,
                                OchSource *source) {
  const SourceColumn column = find_source_column(task, columns, name);
  source->generated |= column.generated;
  if (!column.found) {
    refuse_missing_column(task, columns, source->names.table, name);
  }
}

static void choose_source_key(OchTask *task, sqlite3_stmt *columns, bool key_is_indexed,
                              OchSource *source) {
  static const char *const aliases[] = {"_rowid_", "rowid", "oid"};
  while (!key_is_indexed && och_step(task, columns)) {
    if (sqlite3_column_int(columns, XINFO_KEY)) {
      och_set_name(task, &source->key, och_column_text(task, columns, XINFO_NAME));
      source->key_is_column = true;
    }
  }
  sqlite3_reset(columns);
  for (size_t i = 0; i < OCH_LENGTH(aliases) && !source->key; i++) {
    if (!find_source_column(task, columns, aliases[i]).found) {
      och_set_name(task, &source->key, aliases[i]);
    }
  }
  if (!source->key) {
    och_refuse(task, OCH_INVALID,
               "the columns _rowid_, rowid and oid hide the rowid of \"%w\"; rename one of them",
               source->names.table);
  }
}

static bool type_has(const char *type, const char *pattern) {
  return sqlite3_strlike(pattern, type, 0) == 0;
}

/* By the rules of "Datatypes In SQLite", in their order. */
static OchAffinity affinity_of(const char *type) {
  if (type_has(type, "%INT%")) {
    return OCH_NUMERIC_AFFINITY;
  }
  if (type_has(type, "%CHAR%") || type_has(type, "%CLOB%") || type_has(type, "%TEXT%")) {
    return OCH_TEXT_AFFINITY;
  }
  if (!*type || type_has(type, "%BLOB%")) {
    return OCH_NO_AFFINITY;
  }
  const bool is_real =
      type_has(type, "%REAL%") || type_has(type, "%FLOA%") || type_has(type, "%DOUB%");
  return is_real ? OCH_REAL_AFFINITY : OCH_NUMERIC_AFFINITY;
}

static bool is_strict_table(OchTask *task, const char *schema, const char *table) {
  enum { STRICT = 5 };
  sqlite3_stmt *row = och_prepare(task, "PRAGMA \"%w\".table_list(%Q)", schema, table);
  const bool is_strict = och_step(task, row) && sqlite3_column_int(row, STRICT);
  sqlite3_finalize(row);
  return is_strict;
}

static void read_key_rules(OchTask *task, const char *schema, OchSource *source) {
  static const char *const collations[] = {
      [OCH_BINARY] = "BINARY", [OCH_NOCASE] = "NOCASE", [OCH_RTRIM] = "RTRIM"};
  const OchSourceNames *names = &source->names;
  const char *type = NULL;
  const char *collation = NULL;
  if (!och_check(task,
                 sqlite3_table_column_metadata(task->host, schema, names->table, names->partition,
                                               &type, &collation, NULL, NULL, NULL))) {
    return;
  }
  size_t i = 0;
  while (i < OCH_LENGTH(collations) && sqlite3_stricmp(collation, collations[i]) != 0) {
    i++;
  }
  if (i == OCH_LENGTH(collations)) {
    och_refuse(task, OCH_INVALID,
               "the partition column \"%w\" has the collation %s; use a column with BINARY, NOCASE "
               "or RTRIM, such as a generated one",
               names->partition, collation);
    return;
  }
  source->key_rules = (OchKeyRules){affinity_of(type ? type : ""), (OchCollation)i};
  if (type && sqlite3_stricmp(type, "ANY") == 0 && is_strict_table(task, schema, names->table)) {
    source->key_rules.affinity = OCH_NO_AFFINITY;
  }
}

bool och_source_describe(OchTask *task, const OchConfig *config, OchSource *source) {
  const char *schema = config->place.schema;
  source->config = config;
  check_source_kind(task, schema, source);
  const bool key_is_indexed = read_source_indexes(task, schema, source);
  sqlite3_stmt *columns =
      och_prepare(task, "PRAGMA \"%w\".table_xinfo(%Q)", schema, source->names.table);
  for (size_t i = 0; i < OCH_SOURCE_COLUMNS; i++) {
    if (source->names.columns[i]) {
      check_source_column(task, columns, source->names.columns[i], source);
    }
  }
  if (source->names.partition && och_ok(task)) {
    read_key_rules(task, schema, source);
  }
  choose_source_key(task, columns, key_is_indexed, source);
  sqlite3_finalize(columns);
  return och_ok(task);
}

bool och_source_replaces(const OchSource *source) {
  return och_find_word(source->definition, "REPLACE") != NULL;
}

/* The end of the parenthesis that starts the text. */
static const char *end_of_parenthesis(const char *text) {
  int depth = 0;
  do {
    depth += (*text == '(') - (*text == ')');
    text = och_skip_token(text);
  } while (*text && depth > 0);
  return text;
}

bool och_source_generates_from_key(const OchSource *source) {
  bool after_as = false;
  for (const char *at = source->definition; source->key_is_column && *at; at = och_skip_token(at)) {
    if (after_as && *at == '(') {
      const char *key = och_find_word(at, source->key);
      /* A name with a quote in it is spelt otherwise there. */
      if ((key && key < end_of_parenthesis(at)) || strpbrk(source->key, "\"'`")) {
        return true;
      }
    }
    if (!och_is_blank_token(at)) {
      after_as = och_starts_with_word(at, "AS");
    }
  }
  return false;
}

/* Whether a table's definition has the name once only, which is then where it is declared. */
static bool is_named_once(const char *sql, const char *name) {
  const char *first = och_find_word(sql, name);
  return first && !och_find_word(first + strlen(name), name);
}

char *och_source_inputs(OchTask *task, const OchSource *source, const char *prefix) {
  const char *schema = source->config->place.schema;
  const char *table = source->names.table;
  char *list = NULL;
  bool any_generated = false;
  sqlite3_stmt *columns = och_prepare(task, "PRAGMA \"%w\".table_xinfo(%Q)", schema, table);
  while (och_step(task, columns)) {
    const char *name = och_column_text(task, columns, XINFO_NAME);
    if (sqlite3_column_int(columns, XINFO_HIDDEN)) {
      any_generated = true;
    } else if (!is_named_once(source->definition, name)) {
      append_column(task, &list, prefix, name);
    }
  }
  sqlite3_finalize(columns);
  if (!any_generated) {
    sqlite3_free(list);
    return NULL;
  }
  return list;
}

void och_source_clear(OchSource *source) {
  och_source_names_clear(&source->names);
  och_free(source->key);
  sqlite3_finalize(source->by_id);
  sqlite3_finalize(source->by_ids);
  sqlite3_finalize(source->slice);
  sqlite3_finalize(source->downward);
  och_free(source->definition);
  sqlite3_finalize(source->count);
  sqlite3_finalize(source->echo);
  och_geometry_free(&source->geometry);
  och_free(source->key_bytes.at);
  *source = (OchSource){0};
}
