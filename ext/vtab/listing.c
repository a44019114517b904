#include "ext/vtab/listing.h"

#include "ext/vtab/access.h"
#include "ext/vtab/vtab.h"

enum { LISTING_INDEX = 4, LISTING_REGION };

typedef struct ListingTable {
  sqlite3_vtab base;
  OchConnection *connection;
  const OchListing *listing;
} ListingTable;

typedef struct ListingCursor {
  sqlite3_vtab_cursor base;
  OchAccess access;
  sqlite3_value *arguments[2];
  OchRows rows;
  OchBytes labels;
  size_t position;
  bool filled;      /* the rows are those for the arguments, */
  uint64_t edition; /* and for this edition of the index */
  uint64_t hash;    /* of the arguments */
} ListingCursor;

/* The module's client data is a table to copy. */
static int connect_listing(sqlite3 *db, void *model, int count, const char *const *arguments,
                           sqlite3_vtab **vtab, char **error) {
  OchTask task;
  (void)count;
  (void)arguments;
  och_task_for(&task, db);
  char *columns = och_format(&task,
                             "CREATE TABLE x(%s, ochull_index " OCH_ARGUMENT_TYPE
                             ", ochull_region " OCH_ARGUMENT_TYPE ")",
                             ((ListingTable *)model)->listing->columns);
  if (columns && och_check(&task, sqlite3_declare_vtab(db, columns)) &&
      och_check(&task, sqlite3_vtab_config(db, SQLITE_VTAB_INNOCUOUS))) {
    ListingTable *table = och_alloc(&task, 1, sizeof *table);
    if (table) {
      *table = *(ListingTable *)model;
      *vtab = &table->base;
    }
  }
  sqlite3_free(columns);
  return och_result_code(&task, error);
}

static int disconnect_listing(sqlite3_vtab *vtab) {
  sqlite3_free(vtab->zErrMsg);
  sqlite3_free(vtab);
  return SQLITE_OK;
}

/* A missing argument is reported when the plan runs: SQLite also asks about parts of a query. */
static int plan_listing(sqlite3_vtab *vtab, sqlite3_index_info *info) {
  int count = 0;
  (void)vtab;
  OchEquality equality = OCH_EQUALITY_PASSED;
  for (int i = LISTING_INDEX; i <= LISTING_REGION && equality == OCH_EQUALITY_PASSED; i++) {
    equality = och_plan_equality(info, i, true, &count);
  }
  info->estimatedRows = 100;
  info->estimatedCost = count == 2 ? 100 : count == 1 ? 1e6 : 1e30;
  return equality == OCH_EQUALITY_UNUSABLE ? SQLITE_CONSTRAINT : SQLITE_OK;
}

static int open_listing(sqlite3_vtab *vtab, sqlite3_vtab_cursor **opened) {
  ListingCursor *cursor = sqlite3_malloc(sizeof *cursor);
  (void)vtab;
  if (!cursor) {
    return SQLITE_NOMEM;
  }
  *cursor = (ListingCursor){0};
  *opened = &cursor->base;
  return SQLITE_OK;
}

static int close_listing(sqlite3_vtab_cursor *base) {
  ListingCursor *cursor = (ListingCursor *)base;
  och_access_free(&cursor->access);
  sqlite3_value_free(cursor->arguments[0]);
  sqlite3_value_free(cursor->arguments[1]);
  och_free(cursor->rows.at);
  och_free(cursor->labels.at);
  sqlite3_free(cursor);
  return SQLITE_OK;
}

/* In the inner loop of a join, the rows from last time often serve again. */
static void fill_listing(OchTask *task, const ListingTable *table, ListingCursor *cursor,
                         sqlite3_value *name, sqlite3_value *region_value) {
  OchAccess *access = &cursor->access;
  if (!och_keep_argument(task, &cursor->arguments[0], name)) {
    och_access_forget_table(access);
    cursor->filled = false;
  }
  if (region_value && !och_keep_argument(task, &cursor->arguments[1], region_value)) {
    access->has_region = false;
    cursor->filled = false;
  }
  OchIndex *index = och_access_begin_named(task, access, table->connection, name);
  if (!index) {
    return;
  }
  const OchRegion *region = region_value ? och_access_region(task, access, region_value) : NULL;
  const uint64_t edition = access->table->follower.mirror.edition;
  if (!cursor->filled || edition != cursor->edition) {
    cursor->rows.count = 0;
    cursor->labels.count = 0;
    if (table->listing->is_planar_only && access->table->config.on_earth) {
      och_fail_with_remedy(task, OCH_INVALID, "project the points, and index them in the plane",
                           "%s cannot take an index with coordinates=lonlat", table->listing->name);
    } else if (region || !region_value) {
      table->listing->fill(task, index, region, &cursor->rows, &cursor->labels);
    }
    cursor->hash = och_hash_argument(task, och_hash_argument(task, 0, name), region_value);
    cursor->filled = och_ok(task);
    cursor->edition = edition;
  }
  och_access_end(task, access);
}

static int filter_listing(sqlite3_vtab_cursor *base, int plan, const char *plan_text, int count,
                          sqlite3_value **values) {
  ListingCursor *cursor = (ListingCursor *)base;
  const ListingTable *table = (ListingTable *)base->pVtab;
  const OchListing *listing = table->listing;
  OchTask task;
  (void)plan;
  (void)plan_text;
  och_task_for(&task, table->connection->db);
  cursor->position = 0;
  if (count < (listing->region_is_optional ? 1 : 2)) {
    och_fail(&task, OCH_INVALID, "an argument is missing; write %s('index name'%s)", listing->name,
             listing->region_is_optional ? " [, region]" : ", region");
  } else {
    fill_listing(&task, table, cursor, values[0], count == 2 ? values[1] : NULL);
  }
  return och_result_code(&task, &base->pVtab->zErrMsg);
}

static int next_in_listing(sqlite3_vtab_cursor *base) {
  ((ListingCursor *)base)->position++;
  return SQLITE_OK;
}

static int listing_has_ended(sqlite3_vtab_cursor *base) {
  const ListingCursor *cursor = (ListingCursor *)base;
  return cursor->position >= cursor->rows.count;
}

static int listing_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column) {
  const ListingCursor *cursor = (ListingCursor *)base;
  const size_t position = cursor->position;
  const int part = column - ((ListingTable *)base->pVtab)->listing->id_column;
  if (column >= LISTING_INDEX) {
    return och_result_argument(context, cursor->arguments[column - LISTING_INDEX]);
  }
  if (part >= 0 && part <= 2) {
    och_result_row_part(context, &cursor->rows.at[position], part);
  } else {
    sqlite3_result_int64(context, cursor->labels.count ? cursor->labels.at[position]
                                                       : (sqlite3_int64)position);
  }
  return SQLITE_OK;
}

/* SQLite takes rows with one rowid for one row when it unites the sides of an OR, and each side may
 * have its own arguments. */
static int listing_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid) {
  const ListingCursor *cursor = (ListingCursor *)base;
  *rowid = (int64_t)cursor->hash ^ cursor->rows.at[cursor->position].id;
  return SQLITE_OK;
}

static void free_listing_model(void *model) {
  och_connection_release(((ListingTable *)model)->connection);
  sqlite3_free(model);
}

int och_register_listing(OchConnection *connection, const OchListing *listing) {
  static const sqlite3_module methods = {.xConnect = connect_listing,
                                         .xBestIndex = plan_listing,
                                         .xDisconnect = disconnect_listing,
                                         .xOpen = open_listing,
                                         .xClose = close_listing,
                                         .xFilter = filter_listing,
                                         .xNext = next_in_listing,
                                         .xEof = listing_has_ended,
                                         .xColumn = listing_column,
                                         .xRowid = listing_rowid};
  ListingTable *model = sqlite3_malloc(sizeof *model);
  if (!model) {
    return SQLITE_NOMEM;
  }
  *model = (ListingTable){.connection = och_connection_hold(connection), .listing = listing};
  return sqlite3_create_module_v2(connection->db, listing->name, &methods, model,
                                  free_listing_model);
}
