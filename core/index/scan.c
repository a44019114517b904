/* Listing the selected rows. A scan shares the segments and copies the little else that a change
 * to the index could alter. */
#include "core/index/rows.h"

/* The rows of one part that are still to come. */
typedef struct ScanPart {
  OchSegment *segment;
  OchBitset *tombstones;
  OchRemainder rest;
} ScanPart;

struct OchScan {
  OCH_ARRAY(ScanPart) parts;
  OchRows picked;
};

/* Picks as many rows as cost about what a copy of the tombstones does. Returns whether that was all
 * of them. A join may open a scan for each key, and each copy would be the size of the part. */
static bool pick_first_rows(OchIndex *index, OchView view, OchRemainder *rest) {
  enum { RANKS_PER_ROW = 2048 };
  OchRow row;
  for (uint32_t left = view.layout->count / RANKS_PER_ROW; left > 0; left--) {
    if (!och_remainder_next(&view, rest, &row)) {
      return true;
    }
    OCH_PUSH(view.task, &index->picked, row);
  }
  return false;
}

static void add_scan_part(OchTask *task, OchScan *scan, OchIndex *index, const OchShare *share,
                          const OchRegion *region) {
  const OchView view = share->view;
  if (och_ok(task) && OCH_RESERVE(task, &scan->parts, 1)) {
    OchRemainder rest = och_query_rows(&index->query, view, region);
    if (view.tombstones && pick_first_rows(index, view, &rest)) {
      och_remainder_free(&rest);
      return;
    }
    view.segment->users++;
    OchBitset *tombstones = view.tombstones ? och_bitset_copy(task, view.tombstones) : NULL;
    scan->parts.at[scan->parts.count++] = (ScanPart){view.segment, tombstones, rest};
  }
}

OchScan *och_scan_open(OchTask *task, OchIndex *index, const OchSelection *selection) {
  OchScan *scan = och_alloc_zeroed(task, 1, sizeof *scan);
  if (!scan) {
    return NULL;
  }
  och_index_pick(task, index, selection);
  for (size_t i = 0; i < index->shares.count; i++) {
    add_scan_part(task, scan, index, &index->shares.at[i], selection->region);
  }
  scan->picked = index->picked;
  index->picked = (OchRows){0};
  if (!och_ok(task)) {
    och_scan_close(scan);
    return NULL;
  }
  return scan;
}

static void drop_scan_part(OchScan *scan) {
  ScanPart *part = &scan->parts.at[--scan->parts.count];
  och_segment_release(part->segment);
  och_free(part->tombstones);
  och_remainder_free(&part->rest);
}

void och_scan_close(OchScan *scan) {
  if (scan) {
    while (scan->parts.count > 0) {
      drop_scan_part(scan);
    }
    och_free(scan->picked.at);
    och_free(scan->parts.at);
    och_free(scan);
  }
}

bool och_scan_next(OchTask *task, OchScan *scan, OchRow *row) {
  while (scan->parts.count > 0 && och_tick(task, 1)) {
    ScanPart *part = &scan->parts.at[scan->parts.count - 1];
    OchView view = och_view(task, part->segment, part->tombstones);
    if (och_remainder_next(&view, &part->rest, row)) {
      return true;
    }
    drop_scan_part(scan);
  }
  if (scan->picked.count == 0 || !och_ok(task)) {
    return false;
  }
  *row = scan->picked.at[--scan->picked.count];
  return true;
}

void och_index_sample(OchTask *task, OchIndex *index, const OchSelection *selection, uint32_t limit,
                      OchPoints *points) {
  const uint64_t count = och_index_count(task, index, selection);
  OchScan *scan = och_scan_open(task, index, selection);
  OchRow row;
  points->count = 0;
  for (uint64_t seen = 0; scan && points->count < limit && och_scan_next(task, scan, &row);
       seen++) {
    if (seen * limit >= points->count * count) {
      OCH_PUSH(task, points, row.point);
    }
  }
  och_scan_close(scan);
}
