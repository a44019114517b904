#include "core/index/sorter.h"

#include "core/base/bits.h"
#include "core/plane/hull.h"
#include "core/store/writer.h"

enum { RUN_RECORD = 24, RUN_BLOCK_ROWS = OCH_BLOCK_DATA / RUN_RECORD };

void och_sorter_free(OchSorter *sorter) {
  for (size_t i = 0; i < sorter->runs.count; i++) {
    och_free(sorter->runs.at[i].block);
  }
  och_free(sorter->runs.at);
  och_free(sorter->rows.at);
}

/* ---- Writing runs ---- */

static void write_run(OchTask *task, OchSorter *sorter) {
  const OchRows *rows = &sorter->rows;
  OchKeyed *items = och_alloc(task, rows->count, 2 * sizeof *items);
  uint8_t *block = och_alloc_zeroed(task, OCH_BLOCK_SIZE, 1);
  if (items && block && OCH_RESERVE(task, &sorter->runs, 1)) {
    och_order_points(task, &rows->at[0].point, sizeof *rows->at, rows->count, items,
                     items + rows->count);
    const OchStore store = sorter->volume->create(task, sorter->volume->context);
    OchWriter writer = {.task = task, .store = &store};
    for (size_t i = 0; i < rows->count && och_ok(task); i++) {
      const OchRow *row = &rows->at[items[i].index];
      uint8_t *record = och_writer_room(&writer, RUN_RECORD);
      och_store_f64(record, row->point.x);
      och_store_f64(record + 8, row->point.y);
      och_store_u64(record + 16, (uint64_t)row->id);
    }
    och_writer_flush(&writer);
    sorter->runs.at[sorter->runs.count++] =
        (OchRun){.name = store.salt, .count = (uint32_t)rows->count, .block = block};
    block = NULL;
  }
  sorter->rows.count = 0;
  och_free(items);
  och_free(block);
}

void och_sorter_expect(OchTask *task, OchSorter *sorter, uint64_t count) {
  OCH_ASSERT(sorter->count == 0);
  (void)OCH_RESERVE(task, &sorter->rows, count < sorter->limit ? (size_t)count : sorter->limit);
}

void och_sorter_add(OchTask *task, OchSorter *sorter, OchRow row) {
  OCH_ASSERT(!sorter->merging);
  if (sorter->rows.count == sorter->limit) {
    write_run(task, sorter);
  }
  OCH_PUSH(task, &sorter->rows, row);
  sorter->count++;
}

/* ---- Merging them ---- */

static void read_run_head(OchTask *task, const OchSorter *sorter, OchRun *run) {
  const size_t place = run->next % RUN_BLOCK_ROWS;
  if (place == 0) {
    const OchStore store = och_volume_file(sorter->volume, run->name);
    och_read_block(task, &store, run->next / RUN_BLOCK_ROWS, run->block);
  }
  const uint8_t *record = run->block + place * RUN_RECORD;
  run->head = (OchRow){{och_load_f64(record), och_load_f64(record + 8)},
                       (int64_t)och_load_u64(record + 16)};
  run->next++;
}

static void sink_run(OchSorter *sorter, size_t place) {
  OchRun *heap = sorter->runs.at;
  for (size_t child; (child = 2 * place + 1) < sorter->runs.count; place = child) {
    child += child + 1 < sorter->runs.count &&
             och_left_of(heap[child + 1].head.point, heap[child].head.point);
    const OchRun run = heap[place];
    if (!och_left_of(heap[child].head.point, run.head.point)) {
      break;
    }
    heap[place] = heap[child];
    heap[child] = run;
  }
}

static void start_merging(OchTask *task, OchSorter *sorter) {
  write_run(task, sorter);
  sorter->merging = true;
  for (size_t i = sorter->runs.count; i-- > 0;) {
    read_run_head(task, sorter, &sorter->runs.at[i]);
    sink_run(sorter, i);
  }
}

static OchRow take_leftmost(OchTask *task, OchSorter *sorter) {
  OchRun *run = &sorter->runs.at[0];
  const OchRow row = run->head;
  if (run->next < run->count) {
    read_run_head(task, sorter, run);
  } else {
    och_free(run->block);
    *run = sorter->runs.at[--sorter->runs.count];
  }
  sink_run(sorter, 0);
  return row;
}

OchRows och_sorter_take(OchTask *task, OchSorter *sorter) {
  OCH_ASSERT(sorter->count > 0);
  if (sorter->runs.count > 0) {
    if (!sorter->merging) {
      start_merging(task, sorter);
    }
    const uint64_t slices = (sorter->count + sorter->limit - 1) / sorter->limit;
    const size_t size = (size_t)((sorter->count + slices - 1) / slices);
    (void)OCH_RESERVE(task, &sorter->rows, size);
    while (sorter->rows.count < size && och_tick(task, 1)) {
      OCH_PUSH(task, &sorter->rows, take_leftmost(task, sorter));
    }
  }
  const OchRows rows = sorter->rows;
  sorter->rows = (OchRows){0};
  sorter->count -= rows.count;
  return rows;
}

void och_sorter_list_blocks(OchTask *task, const OchSorter *sorter, OchExtents *extents) {
  for (size_t i = 0; i < sorter->runs.count; i++) {
    const OchRun *run = &sorter->runs.at[i];
    OCH_PUSH(task, extents,
             (OchExtent){run->name, run->next / RUN_BLOCK_ROWS,
                         och_divide_up(run->count, RUN_BLOCK_ROWS)});
  }
}
