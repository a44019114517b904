#include "ext/vtab/listing.h"

#include "ext/vtab/access.h"
#include "ext/vtab/vtab.h"

enum { LISTING_ARGUMENTS = 1 + OCH_SELECTING_ARGUMENTS };

typedef struct ListingTable {
  sqlite3_vtab base;
  OchConnection *connection;
  const OchListing *listing;
} ListingTable;

typedef struct ListingCursor {
  sqlite3_vtab_cursor base;
  OchAccess access;
  sqlite3_value *arguments[LISTING_ARGUMENTS];
  OchListed listed;
  size_t position;
  bool filled;      /* the rows are those for the arguments, */
  uint64_t edition; /* for this edition of the index, */
  unsigned columns; /* and with these columns worked out */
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
                             ", ochull_region " OCH_ARGUMENT_TYPE ", ochull_3 " OCH_ARGUMENT_TYPE
                             ", ochull_4 " OCH_ARGUMENT_TYPE ", ochull_5 " OCH_ARGUMENT_TYPE ")",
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
  const int columns = ((ListingTable *)vtab)->listing->column_count;
  const OchEquality equality = och_plan_arguments(info, columns, LISTING_ARGUMENTS, &count);
  info->idxNum = (int)(info->colUsed & och_low_bits((uint32_t)columns));
  info->estimatedRows = 100;
  info->estimatedCost = count >= 2 ? 100 : count == 1 ? 1e6 : 1e30;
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

static void clear_listed(OchListed *listed) {
  och_free(listed->items);
  och_free(listed->bytes.at);
  *listed = (OchListed){0};
}

static int close_listing(sqlite3_vtab_cursor *base) {
  ListingCursor *cursor = (ListingCursor *)base;
  och_access_free(&cursor->access);
  for (size_t i = 0; i < LISTING_ARGUMENTS; i++) {
    sqlite3_value_free(cursor->arguments[i]);
  }
  clear_listed(&cursor->listed);
  sqlite3_free(cursor);
  return SQLITE_OK;
}

static void keep_listing_arguments(OchTask *task, ListingCursor *cursor, int count,
                                   sqlite3_value **values) {
  for (int i = 0; i < LISTING_ARGUMENTS; i++) {
    if (!och_keep_argument(task, &cursor->arguments[i], i < count ? values[i] : NULL)) {
      if (i == 0) {
        och_access_forget_table(&cursor->access);
      }
      cursor->access.has_region &= i != 1;
      cursor->filled = false;
    }
  }
}

/* In the inner loop of a join, the rows from last time often serve again. */
static void fill_listing(OchTask *task, ListingCursor *cursor, unsigned columns, int count,
                         sqlite3_value **values) {
  const ListingTable *table = (ListingTable *)cursor->base.pVtab;
  OchAccess *access = &cursor->access;
  keep_listing_arguments(task, cursor, count, values);
  OchIndex *index = och_access_begin_named(task, access, table->connection, values[0]);
  if (!index) {
    return;
  }
  OchSelection selection;
  const bool selects = och_access_select(task, access, count - 1, values + 1, &selection);
  const uint64_t edition = access->table->follower.mirror.edition;
  if (!cursor->filled || edition != cursor->edition || columns != cursor->columns) {
    clear_listed(&cursor->listed);
    if (table->listing->is_planar_only && access->table->config.on_earth) {
      och_fail_with_remedy(task, OCH_INVALID, "project the points, and index them in the plane",
                           "%s cannot take an index with coordinates=lonlat", table->listing->name);
    } else if (selects) {
      table->listing->fill(&(OchListingCall){task, access->table, index, &selection, columns},
                           &cursor->listed);
    }
    cursor->hash = 0;
    for (int i = 0; i < count; i++) {
      cursor->hash = och_hash_argument(task, cursor->hash, values[i]);
    }
    cursor->filled = och_ok(task);
    cursor->edition = edition;
    cursor->columns = columns;
  }
  och_access_end(task, access);
}

/* The plan has a bit for each column that the statement uses. */
static int filter_listing(sqlite3_vtab_cursor *base, int plan, const char *plan_text, int count,
                          sqlite3_value **values) {
  ListingCursor *cursor = (ListingCursor *)base;
  const ListingTable *table = (ListingTable *)base->pVtab;
  const OchListing *listing = table->listing;
  OchTask task;
  (void)plan_text;
  och_task_for(&task, table->connection->db);
  cursor->position = 0;
  if (count < (listing->region_is_optional ? 1 : 2)) {
    och_fail(&task, OCH_INVALID, "an argument is missing; write %s('index name'%s)", listing->name,
             listing->usage);
  } else if (listing->refuses_key && (count == 3 || count == LISTING_ARGUMENTS)) {
    och_fail(&task, OCH_INVALID, "%s takes no key; write %s('index name'%s)", listing->name,
             listing->name, listing->usage);
  } else {
    fill_listing(&task, cursor, (unsigned)plan, count, values);
  }
  return och_result_code(&task, &base->pVtab->zErrMsg);
}

static int next_in_listing(sqlite3_vtab_cursor *base) {
  ((ListingCursor *)base)->position++;
  return SQLITE_OK;
}

static int listing_has_ended(sqlite3_vtab_cursor *base) {
  const ListingCursor *cursor = (ListingCursor *)base;
  return cursor->position >= cursor->listed.count;
}

static int listing_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column) {
  const ListingCursor *cursor = (ListingCursor *)base;
  const OchListing *listing = ((ListingTable *)base->pVtab)->listing;
  if (column >= listing->column_count) {
    const int place = column - listing->column_count;
    return och_result_argument(context, cursor->arguments[place], place > 1);
  }
  listing->show(context, &cursor->listed, cursor->position, column);
  return SQLITE_OK;
}

/* SQLite takes rows with one rowid for one row when it unites the sides of an OR, and each side may
 * have its own arguments. */
static int listing_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid) {
  const ListingCursor *cursor = (ListingCursor *)base;
  *rowid = (int64_t)(cursor->hash + cursor->position);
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
