#include "core/segment/rows.h"

#include "core/plane/hull.h"

static void sort_rows_by_id(OchBuild *build, OchEntries *rows) {
  size_t sorted = 1;
  while (sorted < rows->count && rows->at[sorted - 1].id < rows->at[sorted].id) {
    sorted++;
  }
  if (sorted == rows->count) {
    return;
  }
  for (size_t i = 0; i < rows->count; i++) {
    build->items[i] = (OchKeyed){(uint64_t)rows->at[i].id ^ UINT64_C(1) << 63, (uint32_t)i};
  }
  och_sort_keys(build->task, build->items, build->spare, rows->count);
  OchEntry *ordered = och_alloc(build->task, rows->count, sizeof *ordered);
  if (ordered) {
    for (size_t i = 0; i < rows->count; i++) {
      ordered[i] = rows->at[build->items[i].index];
    }
    och_free(rows->at);
    *rows = (OchEntries){ordered, rows->count, rows->count};
  }
}

/* Writes the points, and leaves each one's id in the key of its item. */
static void write_points(OchBuild *build, const OchEntry *rows) {
  enum { LOOK_AHEAD = 16 };
  OchLayout *layout = &build->layout;
  for (uint32_t rank = 0; rank < layout->count && och_ok(build->task); rank++) {
    OCH_PREFETCH(&rows[build->items[och_min(rank + LOOK_AHEAD, layout->count - 1)].index]);
    const OchEntry *row = &rows[build->items[rank].index];
    const OchPoint point = {row->point.x + 0.0, row->point.y + 0.0};
    const OchBox box = {point, point};
    layout->box = rank ? och_box_join(layout->box, box) : box;
    build->points.at[rank] = point;
    if (build->tags) {
      build->tags[rank] = row->tag;
    }
    build->items[rank].key = (uint64_t)row->id - (uint64_t)layout->least_id;
    uint8_t *at = och_writer_room(&build->writer, 16);
    och_store_f64(at, point.x);
    och_store_f64(at + 8, point.y);
  }
  och_writer_flush(&build->writer);
}

static void write_ids(OchBuild *build) {
  OchWriter *writer = &build->writer;
  const uint32_t count = build->layout.count;
  uint32_t *by_id = (uint32_t *)build->spare;
  OchPacker packer = och_packer(writer, build->layout.id_bits);
  for (uint32_t rank = 0; rank < count && och_ok(build->task); rank++) {
    const OchKeyed item = build->items[rank];
    by_id[item.index] = rank;
    och_pack(&packer, item.key);
  }
  och_writer_flush(writer);
  packer = och_packer(writer, build->layout.rank_bits);
  for (uint32_t i = 0; i < count && och_ok(build->task); i++) {
    och_pack(&packer, by_id[i]);
  }
  och_writer_flush(writer);
}

void och_write_rows(OchBuild *build, OchEntries *rows) {
  sort_rows_by_id(build, rows);
  build->layout.least_id = rows->at[0].id;
  build->layout.most_id = rows->at[rows->count - 1].id;
  och_layout_measure(&build->layout);
  och_order_points(build->task, &rows->at[0].point, sizeof *rows->at, rows->count, build->items,
                   build->spare);
  build->points.at = och_alloc(build->task, rows->count, sizeof *build->points.at);
  if (!build->points.at) {
    return;
  }
  build->points.count = rows->count;
  write_points(build, rows->at);
  write_ids(build);
  for (size_t rank = 0; rank < rows->count && och_ok(build->task); rank += OCH_GUIDE_STEP) {
    och_store_f64(och_writer_room(&build->writer, 8), build->points.at[rank].x);
  }
}
