/* The table-valued function ochull_bipartition(idx [, region]). */
#include "core/bipartition/bipartition.h"
#include "ext/functions/functions.h"
#include "ext/vtab/listing.h"
#include "ext/vtab/vtab.h"

/* The items are rows, and the bytes their parts. */
static void list_bipartition(const OchListingCall *call, OchListed *listed) {
  OchTask *task = call->task;
  OchScan *scan = och_scan_open(task, call->index, call->selection);
  OchRows rows = {0};
  for (OchRow row; scan && och_tick(task, 1) && och_scan_next(task, scan, &row);) {
    OCH_PUSH(task, &rows, row);
  }
  och_scan_close(scan);
  listed->items = rows.at;
  if (och_ok(task) && OCH_RESERVE(task, &listed->bytes, rows.count) &&
      och_bipartition(task, rows.at, rows.count, listed->bytes.at)) {
    listed->count = rows.count;
  }
}

static void show_bipartition(sqlite3_context *context, const OchListed *listed, size_t position,
                             int column) {
  enum { PART = 3 };
  if (column == PART) {
    sqlite3_result_int(context, listed->bytes.at[position]);
  } else {
    och_result_row_part(context, (const OchRow *)listed->items + position, column);
  }
}

int och_register_bipartition(OchConnection *connection) {
  static const OchListing listing = {.name = "ochull_bipartition",
                                     .columns = "id INTEGER, x REAL, y REAL, part INTEGER",
                                     .column_count = 4,
                                     .usage = " [, region]",
                                     .region_is_optional = true,
                                     .is_planar_only = true,
                                     .fill = list_bipartition,
                                     .show = show_bipartition};
  return och_register_listing(connection, &listing);
}
