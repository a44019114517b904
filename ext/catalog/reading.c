#include "ext/catalog/reading.h"

#include "ext/value/lonlat.h"

enum { SOURCE_X = 1, SOURCE_Y, SOURCE_KEY, SOURCE_TIME };

/* A statement that gives the rowid and the columns of the rows whose ids pass a test. Its comment
 * tells a trace what it is for. Columns are qualified so that a missing one is never taken for a
 * string. */
static bool keep_source_select(OchTask *task, const OchSource *source, const char *joined,
                               const char *test, sqlite3_stmt **statement) {
  const OchSourceNames *names = &source->names;
  if (*statement) {
    return och_ok(task);
  }
  size_t count = OCH_SOURCE_COLUMNS;
  while (!names->columns[count - 1]) {
    count--;
  }
  char *columns = och_format(task, "");
  for (size_t i = 0; i < count && och_ok(task); i++) {
    char *longer = och_format(task, names->columns[i] ? "%s, s.\"%w\"" : "%s, NULL", columns,
                              names->columns[i]);
    sqlite3_free(columns);
    columns = longer;
  }
  och_keep(task, statement, "SELECT s.\"%w\"%s FROM %s\"%w\".\"%w\" AS s WHERE s.\"%w\" %s",
           source->key, columns, joined, source->config->place.schema, names->table, source->key,
           test);
  sqlite3_free(columns);
  return och_ok(task);
}

/* Returns whether there is such a row. The caller resets source->by_id. */
static bool seek_source_row(OchTask *task, OchSource *source, int64_t id) {
  if (keep_source_select(task, source, "", "= ? /* one row */", &source->by_id)) {
    sqlite3_bind_int64(source->by_id, 1, id);
  }
  return och_step(task, source->by_id);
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
                                 OchEntry *row, int32_t *srid) {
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

/* Leaves the point in its normal form. With two columns, it blames the one that is out of range. */
static bool read_source_lonlat(OchTask *task, const OchSource *source, OchEntry *row) {
  const OchSourceNames *names = &source->names;
  OchComplaint complaint;
  const OchReading reading = och_check_lonlat(row->point, &complaint);
  const char *column = names->y && fabs(row->point.y) > 90 ? names->y : names->x;
  row->point = och_lonlat_normal(row->point);
  return judge_source_value(task, source, row->id, column, reading, &complaint);
}

/* Returns false for a bad time. A row that has none is good. */
static bool read_source_time(OchTask *task, const OchSource *source, sqlite3_value *value,
                             OchEntry *row, OchClock *clock) {
  OchComplaint complaint;
  OchTime time = OCH_NO_TIME;
  const OchReading reading = och_value_time(task, value, &time, clock, &complaint);
  judge_source_value(task, source, row->id, source->names.time, reading, &complaint);
  row->tag = (OchTag){time.floor, time.rest, 0};
  return reading != OCH_READ_BAD;
}

static void agree_on_clock(OchTask *task, const OchSource *source, int64_t id, OchClock stated,
                           OchClock *clock) {
  if (stated && *clock && stated != *clock) {
    och_refuse(task, OCH_INVALID,
               "column \"%w\" at rowid %lld of \"%w\" holds %s, and other rows hold %s; %s",
               source->names.time, (long long)id, source->names.table,
               och_clock_name(stated, false), och_clock_name(*clock, true), OCH_CLOCK_REMEDY);
  } else if (stated) {
    *clock = stated;
  }
}

static void take_source_row(OchTask *task, OchSource *source, sqlite3_stmt *select, int64_t id,
                            OchBatch *batch, OchTraits *traits) {
  const OchSourceNames *names = &source->names;
  OchEntry row = {.id = id};
  sqlite3_value *first = sqlite3_column_value(select, SOURCE_X);
  bool has_point;
  if (names->y) {
    has_point = read_source_coordinate(task, source, first, id, names->x, &row.point.x);
    has_point &= read_source_coordinate(task, source, sqlite3_column_value(select, SOURCE_Y), id,
                                        names->y, &row.point.y);
  } else {
    has_point = read_source_geometry(task, source, first, &row, &traits->srid);
  }
  OchClock clock = OCH_NO_CLOCK;
  if (names->time) {
    has_point &=
        read_source_time(task, source, sqlite3_column_value(select, SOURCE_TIME), &row, &clock);
  }
  if (!has_point || (source->config->on_earth && !read_source_lonlat(task, source, &row))) {
    OCH_PUSH(task, &batch->rows[OCH_SKIPPED], och_skipped_row(id));
    return;
  }
  agree_on_clock(task, source, id, clock, &traits->clock);
  if (batch->keys) {
    /* The column has applied its affinity. */
    const OchKeyRules rules = {.collation = source->key_rules.collation};
    row.tag.key = och_keys_add(
        task, batch->keys,
        och_value_key(task, sqlite3_column_value(select, SOURCE_KEY), rules, &source->key_bytes));
  }
  /* Adding 0.0 turns -0.0 into 0.0. */
  row.point = (OchPoint){row.point.x + 0.0, row.point.y + 0.0};
  if (och_ok(task)) {
    OCH_PUSH(task, &batch->rows[OCH_POINTS], row);
  }
}

static void empty_batch(OchBatch *batch) {
  batch->rows[OCH_POINTS].count = 0;
  batch->rows[OCH_SKIPPED].count = 0;
}

uint64_t och_source_count(OchTask *task, OchSource *source) {
  och_keep(task, &source->count, "SELECT count(*) FROM \"%w\".\"%w\"", source->config->place.schema,
           source->names.table);
  const int64_t count = och_step(task, source->count) ? sqlite3_column_int64(source->count, 0) : 0;
  sqlite3_reset(source->count);
  return (uint64_t)count;
}

#define BUNCH_VALUES "(?), (?), (?), (?), (?), (?), (?), (?)"
enum { BUNCH_IDS = 16 };

/* Looks up several ids in one run of a statement, which is a third cheaper for rows in the cache.
 * But the host may allow fewer parameters, SQLite does not promise the rows' order, and it scans
 * for each id if ANALYZE has found just one row. Then it leaves the batch as it was and returns
 * false. */
static bool read_bunch(OchTask *task, OchSource *source, const int64_t ids[BUNCH_IDS],
                       OchBatch *batch, OchTraits *traits) {
  if (!keep_source_select(task, source,
                          "(VALUES " BUNCH_VALUES ", " BUNCH_VALUES ") AS v CROSS JOIN ",
                          "= v.column1 /* some rows */", &source->by_ids)) {
    source->reads_singly = och_forgive_sql_error(task);
    return false;
  }
  sqlite3_stmt *select = source->by_ids;
  for (int i = 0; i < BUNCH_IDS; i++) {
    sqlite3_bind_int64(select, i + 1, ids[i]);
  }
  const size_t points = batch->rows[OCH_POINTS].count;
  const size_t skipped = batch->rows[OCH_SKIPPED].count;
  for (int64_t last = INT64_MIN; !source->reads_singly && och_step(task, select);) {
    const int64_t id = sqlite3_column_int64(select, 0);
    source->reads_singly =
        id < last || sqlite3_stmt_status(select, SQLITE_STMTSTATUS_FULLSCAN_STEP, 0) > 0;
    take_source_row(task, source, select, id, batch, traits);
    last = id;
  }
  sqlite3_reset(select);
  if (source->reads_singly) {
    batch->rows[OCH_POINTS].count = points;
    batch->rows[OCH_SKIPPED].count = skipped;
  }
  return !source->reads_singly && och_ok(task);
}

bool och_source_read(OchTask *task, OchSource *source, const OchIds *ids, OchBatch *batch,
                     OchTraits *traits) {
  empty_batch(batch);
  size_t done = 0;
  while (ids->count - done >= BUNCH_IDS && !source->reads_singly &&
         read_bunch(task, source, ids->at + done, batch, traits)) {
    done += BUNCH_IDS;
  }
  for (; done < ids->count && och_ok(task); done++) {
    if (seek_source_row(task, source, ids->at[done])) {
      take_source_row(task, source, source->by_id, ids->at[done], batch, traits);
    }
    sqlite3_reset(source->by_id);
  }
  return och_ok(task);
}

/* The statement stays open between slices, since SQLite may scan to find where one starts. */
void och_source_start_slices(OchTask *task, OchSource *source, int64_t first) {
  if (keep_source_select(task, source, "", ">= ? ORDER BY 1 /* all rows */", &source->slice)) {
    sqlite3_bind_int64(source->slice, 1, first);
  }
}

int64_t och_source_slice(OchTask *task, OchSource *source, size_t limit, OchBatch *batch,
                         OchTraits *traits) {
  empty_batch(batch);
  int64_t last = INT64_MAX;
  size_t count = 0;
  for (; count < limit && och_step(task, source->slice); count++) {
    last = sqlite3_column_int64(source->slice, 0);
    take_source_row(task, source, source->slice, last, batch, traits);
  }
  return count == limit && och_ok(task) ? last : INT64_MAX;
}

void och_source_end_slices(OchSource *source, OchBatch *batch) {
  sqlite3_reset(source->slice);
  och_batch_free(batch);
}

/* Numeric affinity changes a value, which other parts of the user's statement may share. The copy
 * comes from a statement, since SQLite 3.53 crashes on converting one from sqlite3_value_dup. */
OchKey och_source_key(OchTask *task, OchSource *source, sqlite3_value *value, OchBytes *bytes) {
  const bool converts = sqlite3_value_type(value) == SQLITE_TEXT &&
                        source->key_rules.affinity >= OCH_NUMERIC_AFFINITY;
  /* Text is bound as UTF-8, since SQLite would take a leading U+FEFF off UTF-16. */
  OchValueBytes text;
  if (converts && och_value_bytes(task, value, SQLITE_TEXT, &text) &&
      och_keep(task, &source->echo, "SELECT ?") &&
      och_check(task, sqlite3_bind_text64(source->echo, 1, (const char *)text.at, text.size,
                                          SQLITE_TRANSIENT, SQLITE_UTF8)) &&
      och_step(task, source->echo)) {
    sqlite3_value *copy = sqlite3_column_value(source->echo, 0);
    value = sqlite3_value_numeric_type(copy) == SQLITE_TEXT ? value : copy;
  }
  const OchKey key = och_value_key(task, value, source->key_rules, bytes);
  if (converts) {
    sqlite3_reset(source->echo);
  }
  return key;
}

void och_source_spell_key(OchTask *task, OchSource *source, int64_t id, OchBytes *bytes,
                          OchKey *key) {
  if (seek_source_row(task, source, id)) {
    *key = och_value_key(task, sqlite3_column_value(source->by_id, SOURCE_KEY), (OchKeyRules){0},
                         bytes);
  }
  sqlite3_reset(source->by_id);
}

uint64_t och_source_digest(OchTask *task, OchSource *source, OchTraits *traits) {
  OchKeys keys = {0};
  OchBatch batch = {.keys = source->names.partition ? &keys : NULL};
  uint64_t digest = 0;
  och_source_start_slices(task, source, INT64_MIN);
  for (int64_t last = INT64_MIN; last < INT64_MAX;) {
    last = och_source_slice(task, source, OCH_SLICE_ROWS, &batch, traits);
    for (OchRole role = 0; role < OCH_ROLES; role++) {
      digest += och_rows_digest(role, &batch.rows[role], batch.keys);
    }
    och_keys_free(&keys);
  }
  och_source_end_slices(source, &batch);
  return digest;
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
  return och_ids_sort(task, ids);
}
