#include "core/index/sorter.h"

#include "core/base/bits.h"
#include "core/plane/hull.h"
#include "core/store/writer.h"

/* A run never outlives its process, so its records are the start of an OchEntry, as it is. */
static uint32_t run_record_size(const OchSorter *sorter) {
  return (uint32_t)(sorter->has_tags ? sizeof(OchEntry) : offsetof(OchEntry, tag));
}

static uint32_t run_block_rows(const OchSorter *sorter) {
  return OCH_BLOCK_DATA / run_record_size(sorter);
}

static bool entry_precedes(const OchEntry *a, const OchEntry *b) {
  return a->tag.key != b->tag.key ? a->tag.key < b->tag.key : och_left_of(a->point, b->point);
}

void och_sorter_free(OchSorter *sorter) {
  for (size_t i = 0; i < sorter->runs.count; i++) {
    och_free(sorter->runs.at[i].block);
  }
  och_free(sorter->runs.at);
  och_free(sorter->rows.at);
}

/* ---- Writing runs ---- */

static void write_run(OchTask *task, OchSorter *sorter) {
  const OchEntries *rows = &sorter->rows;
  OchKeyed *items = och_alloc(task, rows->count, 2 * sizeof *items);
  uint8_t *block = och_alloc_zeroed(task, OCH_BLOCK_SIZE, 1);
  if (items && block && OCH_RESERVE(task, &sorter->runs, 1)) {
    och_order_points(task, &rows->at[0].point, sizeof *rows->at, rows->count, items,
                     items + rows->count);
    if (sorter->has_tags && och_ok(task)) {
      for (size_t i = 0; i < rows->count; i++) {
        items[i].key = rows->at[items[i].index].tag.key;
      }
      och_sort_keys(task, items, items + rows->count, rows->count);
    }
    const OchStore store = sorter->volume->create(task, sorter->volume->context);
    OchWriter writer = {.task = task, .store = &store};
    for (size_t i = 0; i < rows->count && och_ok(task); i++) {
      memcpy(och_writer_room(&writer, run_record_size(sorter)), &rows->at[items[i].index],
             run_record_size(sorter));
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

void och_sorter_add(OchTask *task, OchSorter *sorter, OchEntry row) {
  OCH_ASSERT(!sorter->merging);
  if (sorter->rows.count == sorter->limit) {
    write_run(task, sorter);
  }
  OCH_PUSH(task, &sorter->rows, row);
  sorter->count++;
}

/* ---- Merging them ---- */

static void read_run_head(OchTask *task, const OchSorter *sorter, OchRun *run) {
  const size_t place = run->next % run_block_rows(sorter);
  if (place == 0) {
    const OchStore store = och_volume_file(sorter->volume, run->name);
    och_read_block(task, &store, run->next / run_block_rows(sorter), run->block);
  }
  memcpy(&run->head, run->block + place * run_record_size(sorter), run_record_size(sorter));
  run->next++;
}

static void sink_run(OchSorter *sorter, size_t place) {
  OchRun *heap = sorter->runs.at;
  for (size_t child; (child = 2 * place + 1) < sorter->runs.count; place = child) {
    child +=
        child + 1 < sorter->runs.count && entry_precedes(&heap[child + 1].head, &heap[child].head);
    const OchRun run = heap[place];
    if (!entry_precedes(&heap[child].head, &run.head)) {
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

static OchEntry take_first_row(OchTask *task, OchSorter *sorter) {
  OchRun *run = &sorter->runs.at[0];
  const OchEntry row = run->head;
  if (run->next < run->count) {
    read_run_head(task, sorter, run);
  } else {
    och_free(run->block);
    *run = sorter->runs.at[--sorter->runs.count];
  }
  sink_run(sorter, 0);
  return row;
}

OchEntries och_sorter_take(OchTask *task, OchSorter *sorter) {
  OCH_ASSERT(sorter->count > 0);
  if (sorter->runs.count > 0) {
    if (!sorter->merging) {
      start_merging(task, sorter);
    }
    const uint64_t slices = (sorter->count + sorter->limit - 1) / sorter->limit;
    const size_t size = (size_t)((sorter->count + slices - 1) / slices);
    (void)OCH_RESERVE(task, &sorter->rows, size);
    while (sorter->rows.count < size && och_tick(task, 1)) {
      OCH_PUSH(task, &sorter->rows, take_first_row(task, sorter));
    }
  }
  const OchEntries rows = sorter->rows;
  sorter->rows = (OchEntries){0};
  sorter->count -= rows.count;
  return rows;
}

void och_sorter_list_blocks(OchTask *task, const OchSorter *sorter, OchExtents *extents) {
  for (size_t i = 0; i < sorter->runs.count; i++) {
    const OchRun *run = &sorter->runs.at[i];
    OCH_PUSH(task, extents,
             (OchExtent){run->name, run->next / run_block_rows(sorter),
                         och_divide_up(run->count, run_block_rows(sorter))});
  }
}
