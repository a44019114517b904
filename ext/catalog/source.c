#include "ext/catalog/source.h"

#include "core/base/bytes.h"
#include "ext/value/value.h"

/* ---- The shape ---- */

static void check_source_kind(OchTask *task, const char *schema, OchSourceNames *names) {
  sqlite3_stmt *table =
      och_prepare(task,
                  "SELECT name, type = 'view', rootpage FROM \"%w\".sqlite_schema "
                  "WHERE type IN ('table', 'view') AND name = %Q COLLATE NOCASE",
                  schema, names->table);
  const char *kind = NULL;
  if (!och_step(task, table)) {
    och_refuse(task, OCH_INVALID,
               "no such table: \"%w\" in schema %s; the source must exist in the index's own "
               "schema, and be named without one",
               names->table, schema);
  } else if (sqlite3_column_int(table, 1)) {
    kind = "a view";
  } else if (sqlite3_column_int64(table, 2) == 0) {
    kind = "a virtual table";
  } else {
    och_set_name(task, &names->table, och_column_text(task, table, 0));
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

static void check_source_column(OchTask *task, sqlite3_stmt *columns, const char *name,
                                OchSource *source) {
  const SourceColumn column = find_source_column(task, columns, name);
  source->generated |= column.generated;
  if (!column.found) {
    char *list = NULL;
    while (och_step(task, columns)) {
      append_column(task, &list, "", och_column_text(task, columns, XINFO_NAME));
    }
    och_refuse(task, OCH_INVALID, "no such column: %s.%s; choose from the table's columns: %s",
               source->names.table, name, list);
    sqlite3_free(list);
  }
}

static void choose_source_key(OchTask *task, sqlite3_stmt *columns, bool key_is_indexed,
                              OchSource *source) {
  static const char *const aliases[] = {"_rowid_", "rowid", "oid"};
  while (!key_is_indexed && och_step(task, columns)) {
    if (sqlite3_column_int(columns, XINFO_KEY)) {
      och_set_name(task, &source->key, och_column_text(task, columns, XINFO_NAME));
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

bool och_source_describe(OchTask *task, const OchConfig *config, OchSource *source) {
  const char *schema = config->place.schema;
  source->config = config;
  check_source_kind(task, schema, &source->names);
  const bool key_is_indexed = read_source_indexes(task, schema, source);
  sqlite3_stmt *columns =
      och_prepare(task, "PRAGMA \"%w\".table_xinfo(%Q)", schema, source->names.table);
  check_source_column(task, columns, source->names.x, source);
  if (source->names.y) {
    check_source_column(task, columns, source->names.y, source);
  }
  choose_source_key(task, columns, key_is_indexed, source);
  sqlite3_finalize(columns);
  return och_ok(task);
}

static bool is_name_character(char c) {
  return (uint8_t)c >= 0x80 || c == '_' || (c >= '0' && c <= '9') ||
         ((c | 0x20) >= 'a' && (c | 0x20) <= 'z');
}

/* Whether a table's definition has the name once only, which is then where it is declared. */
static bool is_named_once(const char *sql, const char *name) {
  const size_t size = strlen(name);
  int count = 0;
  for (const char *at = sql; *at; at++) {
    count += (at == sql || !is_name_character(at[-1])) &&
             sqlite3_strnicmp(at, name, (int)size) == 0 && !is_name_character(at[size]);
  }
  return count == 1;
}

char *och_source_inputs(OchTask *task, const OchSource *source, const char *prefix) {
  const char *schema = source->config->place.schema;
  const char *table = source->names.table;
  char *list = NULL;
  bool any_generated = false;
  sqlite3_stmt *definition =
      och_prepare(task, "SELECT sql FROM \"%w\".sqlite_schema WHERE type = 'table' AND name = %Q",
                  schema, table);
  const char *sql = och_step(task, definition) ? och_column_text(task, definition, 0) : "";
  sqlite3_stmt *columns = och_prepare(task, "PRAGMA \"%w\".table_xinfo(%Q)", schema, table);
  while (och_step(task, columns)) {
    const char *name = och_column_text(task, columns, XINFO_NAME);
    if (sqlite3_column_int(columns, XINFO_HIDDEN)) {
      any_generated = true;
    } else if (!is_named_once(sql, name)) {
      append_column(task, &list, prefix, name);
    }
  }
  sqlite3_finalize(columns);
  sqlite3_finalize(definition);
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
  sqlite3_finalize(source->downward);
  sqlite3_finalize(source->count);
  och_geometry_free(&source->geometry);
  *source = (OchSource){0};
}

/* ---- The rows ---- */

uint64_t och_digest_skipped(int64_t id) {
  return och_mix_bits((uint64_t)id + UINT64_C(0x9E3779B97F4A7C15));
}

uint64_t och_digest_row(OchRow row) {
  /* Adding 0.0 turns -0.0 into 0.0. */
  const uint64_t x = och_double_bits(row.point.x + 0.0);
  const uint64_t y = och_double_bits(row.point.y + 0.0);
  return och_mix_bits(och_mix_bits(och_digest_skipped(row.id) + x) + y);
}

/* A statement that gives the rowid and the columns, and ends with `clause` and the rowid.
 * Columns are qualified so that a missing one is never taken for a string. */
static void keep_source_select(OchTask *task, const OchSource *source, const char *clause,
                               sqlite3_stmt **statement) {
  const OchSourceNames *names = &source->names;
  och_keep(task, statement, "SELECT s.\"%w\", s.\"%w\", %s%w%s FROM \"%w\".\"%w\" AS s %s s.\"%w\"",
           source->key, names->x, names->y ? "s.\"" : "NULL", names->y ? names->y : "",
           names->y ? "\"" : "", source->config->place.schema, names->table, clause, source->key);
}

static bool judge_source_value(OchTask *task, const OchSource *source, int64_t id,
                               const char *column, OchReading reading,
                               const OchComplaint *complaint) {
  if (reading == OCH_READ_BAD && !source->config->skip_invalid) {
    och_refuse(task, OCH_INVALID,
               "column \"%w\" at rowid %lld of \"%w\" holds %s; correct it, or create the index "
               "with invalid=skip to leave such rows out",
               column, (long long)id, source->names.table, complaint->text);
  }
  return reading == OCH_READ_GOOD;
}

static bool read_source_coordinate(OchTask *task, const OchSource *source, sqlite3_value *value,
                                   int64_t id, const char *column, double *coordinate) {
  OchComplaint complaint;
  const OchReading reading = och_value_coordinate(task, value, coordinate, &complaint);
  return judge_source_value(task, source, id, column, reading, &complaint);
}

static bool read_source_geometry(OchTask *task, OchSource *source, sqlite3_value *value,
                                 OchRow *row, int32_t *srid) {
  OchComplaint complaint;
  const OchReading reading = och_value_point(task, value, &source->geometry, &complaint);
  if (!judge_source_value(task, source, row->id, source->names.x, reading, &complaint)) {
    return false;
  }
  row->point = source->geometry.points.at[0];
  const int32_t stated = source->geometry.srid;
  if (stated > 0 && *srid > 0 && stated != *srid) {
    och_refuse(task, OCH_INVALID,
               "the point at rowid %lld of \"%w\" has SRID %d, and others have SRID %d; transform "
               "them all to one",
               (long long)row->id, source->names.table, (int)stated, (int)*srid);
  } else if (stated > 0) {
    *srid = stated;
  }
  return true;
}

typedef enum SourceKeeping { SOURCE_KEEP_ROWS, SOURCE_KEEP_DIGEST } SourceKeeping;

static void take_source_row(OchTask *task, OchSource *source, sqlite3_stmt *select,
                            SourceKeeping keeping, OchSnapshot *snapshot) {
  const OchSourceNames *names = &source->names;
  OchRow row = {.id = sqlite3_column_int64(select, 0)};
  sqlite3_value *first = sqlite3_column_value(select, 1);
  bool has_point;
  if (names->y) {
    has_point = read_source_coordinate(task, source, first, row.id, names->x, &row.point.x);
    has_point &= read_source_coordinate(task, source, sqlite3_column_value(select, 2), row.id,
                                        names->y, &row.point.y);
  } else {
    has_point = read_source_geometry(task, source, first, &row, &snapshot->srid);
  }
  snapshot->digest += has_point ? och_digest_row(row) : och_digest_skipped(row.id);
  if (keeping == SOURCE_KEEP_ROWS && has_point) {
    OCH_PUSH(task, &snapshot->rows, row);
  } else if (keeping == SOURCE_KEEP_ROWS) {
    OCH_PUSH(task, &snapshot->skipped, row.id);
  }
}

static bool scan_source(OchTask *task, OchSource *source, SourceKeeping keeping,
                        OchSnapshot *snapshot) {
  sqlite3_stmt *select = NULL;
  keep_source_select(task, source, "ORDER BY", &select);
  while (och_step(task, select)) {
    take_source_row(task, source, select, keeping, snapshot);
  }
  sqlite3_finalize(select);
  return och_ok(task);
}

uint64_t och_source_count(OchTask *task, OchSource *source) {
  och_keep(task, &source->count, "SELECT count(*) FROM \"%w\".\"%w\"", source->config->place.schema,
           source->names.table);
  const int64_t count = och_step(task, source->count) ? sqlite3_column_int64(source->count, 0) : 0;
  sqlite3_reset(source->count);
  return (uint64_t)count;
}

bool och_source_read_all(OchTask *task, OchSource *source, OchSnapshot *snapshot) {
  /* Counting first is cheap, and spares a growing array's copies and its unused end. */
  const size_t count = och_ok(task) ? (size_t)och_source_count(task, source) : 0;
  return och_ok(task) && OCH_RESERVE(task, &snapshot->rows, count) &&
         scan_source(task, source, SOURCE_KEEP_ROWS, snapshot);
}

bool och_source_survey(OchTask *task, OchSource *source, OchSnapshot *snapshot) {
  return scan_source(task, source, SOURCE_KEEP_DIGEST, snapshot);
}

bool och_source_read(OchTask *task, OchSource *source, const OchIds *ids, OchSnapshot *snapshot) {
  keep_source_select(task, source, "WHERE ? =", &source->by_id);
  for (size_t i = 0; i < ids->count && och_ok(task); i++) {
    sqlite3_bind_int64(source->by_id, 1, ids->at[i]);
    if (och_step(task, source->by_id)) {
      take_source_row(task, source, source->by_id, SOURCE_KEEP_ROWS, snapshot);
    }
    sqlite3_reset(source->by_id);
  }
  return och_ok(task);
}

bool och_source_add_largest(OchTask *task, OchSource *source, size_t count, OchIds *ids) {
  och_keep(task, &source->downward, "SELECT s.\"%w\" FROM \"%w\".\"%w\" AS s ORDER BY 1 DESC",
           source->key, source->config->place.schema, source->names.table);
  const size_t sorted = ids->count;
  while (ids->count - sorted < count && och_step(task, source->downward)) {
    const int64_t id = sqlite3_column_int64(source->downward, 0);
    if (!och_ids_hold(&(OchIds){.at = ids->at, .count = sorted}, id)) {
      OCH_PUSH(task, ids, id);
    }
  }
  sqlite3_reset(source->downward);
  och_ids_sort(ids);
  return och_ok(task);
}

void och_snapshot_free(OchSnapshot *snapshot) {
  och_free(snapshot->rows.at);
  och_free(snapshot->skipped.at);
}
