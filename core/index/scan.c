/* Listing the rows in a region. A scan shares the segments and copies the little else that a change
 * to the index could alter. */
#include "core/index/tiers.h"

/* The rows of one tier that are still to come. */
typedef struct ScanPart {
  OchSegment *segment;
  OchBitset *tombstones;
  OchRemainder rest;
} ScanPart;

struct OchScan {
  ScanPart parts[OCH_TIERS_MAX];
  uint32_t part_count;
  OchRows newest;
};

static void add_scan_part(OchTask *task, OchScan *scan, const OchTier *tier, OchRemainder rest) {
  ScanPart *part = &scan->parts[scan->part_count++];
  part->segment = tier->segment;
  part->segment->users++;
  part->tombstones = tier->tombstones ? och_bitset_copy(task, tier->tombstones) : NULL;
  part->rest = rest;
}

OchScan *och_scan_open(OchTask *task, OchIndex *index, const OchRegion *region) {
  OchScan *scan = och_index_settle(task, index) ? och_alloc_zeroed(task, 1, sizeof *scan) : NULL;
  if (!scan) {
    return NULL;
  }
  for (const OchTier *tier = index->tiers; tier < index->tiers + index->tier_count; tier++) {
    add_scan_part(task, scan, tier,
                  och_query_rows(&index->query, och_tier_view(task, tier), region));
  }
  for (size_t i = 0; i < index->newest.count; i++) {
    if (!region || och_region_holds(region, index->newest.at[i].point)) {
      OCH_PUSH(task, &scan->newest, index->newest.at[i]);
    }
  }
  if (!och_ok(task)) {
    och_scan_close(scan);
    return NULL;
  }
  return scan;
}

static void drop_scan_part(OchScan *scan) {
  ScanPart *part = &scan->parts[--scan->part_count];
  och_segment_release(part->segment);
  och_free(part->tombstones);
  och_remainder_free(&part->rest);
}

void och_scan_close(OchScan *scan) {
  if (scan) {
    while (scan->part_count > 0) {
      drop_scan_part(scan);
    }
    och_free(scan->newest.at);
    och_free(scan);
  }
}

bool och_scan_next(OchTask *task, OchScan *scan, OchRow *row) {
  while (scan->part_count > 0 && och_tick(task, 1)) {
    ScanPart *part = &scan->parts[scan->part_count - 1];
    OchView view = och_view(task, part->segment, part->tombstones);
    if (och_remainder_next(&view, &part->rest, row)) {
      return true;
    }
    drop_scan_part(scan);
  }
  if (scan->newest.count == 0 || !och_ok(task)) {
    return false;
  }
  *row = scan->newest.at[--scan->newest.count];
  return true;
}

void och_index_sample(OchTask *task, OchIndex *index, const OchRegion *region, uint32_t limit,
                      OchPoints *points) {
  const uint64_t count = och_index_count(task, index, region);
  OchScan *scan = och_scan_open(task, index, region);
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
