/* The table-valued function ochull_bipartition(idx [, region]). */
#include "core/bipartition/bipartition.h"
#include "ext/functions/functions.h"
#include "ext/vtab/listing.h"

static void list_bipartition(OchTask *task, OchIndex *index, const OchRegion *region, OchRows *rows,
                             OchBytes *parts) {
  OchScan *scan = och_scan_open(task, index, region);
  if (!scan) {
    return;
  }
  OchRow row;
  while (och_tick(task, 1) && och_scan_next(task, scan, &row)) {
    OCH_PUSH(task, rows, row);
  }
  och_scan_close(scan);
  if (och_ok(task) && OCH_RESERVE(task, parts, rows->count) &&
      och_bipartition(task, rows->at, rows->count, parts->at)) {
    parts->count = rows->count;
  }
}

int och_register_bipartition(OchConnection *connection) {
  static const OchListing listing = {.name = "ochull_bipartition",
                                     .columns = "id INTEGER, x REAL, y REAL, part INTEGER",
                                     .id_column = 0,
                                     .region_is_optional = true,
                                     .is_planar_only = true,
                                     .fill = list_bipartition};
  return och_register_listing(connection, &listing);
}
