/* Fuzzes the stored blocks. The input picks a sound index, damages it, and then changes and queries
 * it. Each block gets the right checksum for its damaged bytes, so the damage reaches the queries.
 * They may give any answer or report corruption, and must do nothing worse. */
#include "core/base/bytes.h"
#include "core/index/index.h"

#include <math.h>
#include <stdlib.h>

enum { SIDE = 256, MOST_PATCHES = 16, MOST_STEPS = 12, SALT = 7 };

typedef struct Tape {
  const uint8_t *at;
  size_t left;
} Tape;

/* The next number of one or two bytes, or 0 after the end. */
static uint32_t take(Tape *tape, size_t bytes) {
  uint32_t number = 0;
  for (; bytes > 0 && tape->left > 0; bytes--, tape->left--) {
    number = number << 8 | *tape->at++;
  }
  return number;
}

static void require(bool condition) {
  if (!condition) {
    abort();
  }
}

/* ---- Sound indexes ---- */

typedef enum Spread { SCATTER, CIRCLE, LATTICE } Spread;

typedef struct Sample {
  Spread spread;
  uint32_t count;
  int64_t id_step;
  const char *orientations;
  OchBytes blocks; /* built when first needed */
  uint64_t digest;
} Sample;

static Sample samples[] = {{SCATTER, 0, 1, "0", {0}, 0},
                           {SCATTER, 300, 1, "0,45,135", {0}, 0},
                           {CIRCLE, 1500, 1, "0,60,120", {0}, 0},
                           {CIRCLE, 4500, 3, "0", {0}, 0},
                           {LATTICE, 4500, INT64_C(1) << 40, "0,45", {0}, 0},
                           {CIRCLE, 66000, 1, "0", {0}, 0},
                           {SCATTER, 1100, 1, "none", {0}, 0},
                           {LATTICE, 4500, 5, "none", {0}, 0},
                           {CIRCLE, 17000, 1, "none", {0}, 0}};

static OchPoint sample_point(Spread spread, uint32_t i) {
  const double radius = SIDE / 2.0;
  switch (spread) {
  case CIRCLE:
    return (OchPoint){radius + radius * cos(i), radius + radius * sin(i)};
  case LATTICE:
    return (OchPoint){i % 64 * 4, i * 7 % 59 * 4};
  default:
    return (OchPoint){i * i * 7 % 1009 / 4.0, i * 389 % 1013 / 4.0};
  }
}

static void keep_block(OchTask *task, void *context, uint32_t number, const uint8_t *block) {
  OchBytes *blocks = context;
  const size_t end = ((size_t)number + 1) * OCH_BLOCK_SIZE;
  if (end > blocks->count) {
    require(OCH_RESERVE(task, blocks, end - blocks->count));
    blocks->count = end;
  }
  memcpy(blocks->at + end - OCH_BLOCK_SIZE, block, OCH_BLOCK_SIZE);
}

static void build_sample(Sample *sample) {
  OchTask task;
  OchRows rows = {0};
  OchOrientations orientations;
  och_task_start(&task, NULL, NULL);
  for (uint32_t i = 0; i < sample->count; i++) {
    OCH_PUSH(&task, &rows, (OchRow){sample_point(sample->spread, i), i * sample->id_step});
  }
  sample->digest = och_rows_digest(OCH_POINTS, &rows);
  const OchStore store = {NULL, keep_block, &sample->blocks, SALT};
  require(och_orientations_read(&task, sample->orientations, &orientations, NULL) &&
          och_segment_build(&task, &rows, &orientations, &store));
}

/* ---- Damage ---- */

/* Writes a pair of bytes over and over, `step` bytes apart, in a run of blocks. */
typedef struct Patch {
  uint32_t block;
  uint32_t blocks;
  uint32_t offset;
  uint32_t step;
  uint32_t repeats;
  uint16_t value;
} Patch;

typedef struct Damaged {
  const Sample *sample;
  uint32_t block_count;
  Patch patches[MOST_PATCHES];
  uint32_t patch_count;
} Damaged;

static Patch take_patch(Tape *tape, uint32_t block_count) {
  enum { IN_HEADER = 1, MANY_BLOCKS = 2, REPEATED = 4, HEADER_SIZE = 256 };
  const uint32_t form = take(tape, 1);
  Patch patch = {.blocks = 1, .repeats = 1};
  patch.block = form & IN_HEADER ? 0 : take(tape, 2) % block_count;
  patch.offset = take(tape, 2) % (form & IN_HEADER ? HEADER_SIZE : OCH_BLOCK_DATA);
  patch.value = (uint16_t)take(tape, 2);
  patch.blocks += form & MANY_BLOCKS ? take(tape, 1) : 0;
  if (form & REPEATED) {
    patch.step = 1 + take(tape, 1);
    patch.repeats += take(tape, 2);
  }
  return patch;
}

static void read_damaged(OchTask *task, void *context, uint64_t salt, uint32_t number,
                         uint8_t *block) {
  const Damaged *damaged = context;
  if (number >= damaged->block_count) {
    och_fail(task, OCH_CORRUPT, "no such block");
    return;
  }
  memcpy(block, damaged->sample->blocks.at + (size_t)number * OCH_BLOCK_SIZE, OCH_BLOCK_SIZE);
  for (const Patch *patch = damaged->patches; patch < damaged->patches + damaged->patch_count;
       patch++) {
    if (number - patch->block < patch->blocks) {
      for (uint32_t i = 0, at = patch->offset; i < patch->repeats && at + 2 <= OCH_BLOCK_DATA;
           i++, at += patch->step) {
        och_store_u16(block + at, patch->value);
      }
      och_store_u64(block + OCH_BLOCK_DATA, och_block_checksum(salt, number, block));
    }
  }
}

/* ---- Changes and queries ---- */

static OchPoint take_point(Tape *tape) {
  const double x = take(tape, 1);
  return (OchPoint){x, take(tape, 1)};
}

/* A disc, a rectangle, or any ring of up to nine vertices. */
static void take_region(OchTask *task, Tape *tape, OchRegion *region) {
  OchPoint ring[9];
  uint32_t count = 1 + take(tape, 1) % 9;
  for (uint32_t i = 0; i < count; i++) {
    ring[i] = take_point(tape);
  }
  if (count == 1) {
    och_region_set_disc(region, (OchDisc){ring[0], take(tape, 1)});
    return;
  }
  if (count == 2) {
    ring[1] = (OchPoint){SIDE - ring[1].x, SIDE - ring[1].y};
    ring[2] = ring[1];
    ring[3] = (OchPoint){ring[0].x, ring[2].y};
    ring[1].y = ring[0].y;
    count = 4;
  }
  OchShape shapes[] = {{OCH_POLYGON, 1}, {OCH_RING, count}};
  const OchGeometry geometry = {{shapes, 2, 2}, {ring, count, count}, 0};
  require(och_region_set(task, region, &geometry));
}

/* Removes a run of rows, and may put them back elsewhere. */
static void change_rows(OchTask *task, Tape *tape, OchIndex *index, const Sample *sample,
                        bool put_back) {
  const uint32_t first = take(tape, 2);
  const uint32_t end = first + 1 + take(tape, 1) * 2;
  OchIds ids = {0};
  OchBatch batch = {0};
  for (uint32_t i = first; i < end; i++) {
    OCH_PUSH(task, &ids, i * sample->id_step);
    if (put_back) {
      OCH_PUSH(task, &batch.rows[OCH_POINTS],
               (OchRow){sample_point(SCATTER, i), i * sample->id_step});
    }
  }
  och_index_change(task, index, &ids, &batch);
  och_batch_free(&batch);
  och_free(ids.at);
}

static bool load_sample(OchTask *task, OchIndex *index, const Sample *sample) {
  return och_index_load_segment(task, index, SALT, &(OchRows){0}, sample->digest);
}

static void scan_rows(OchTask *task, OchIndex *index, const OchRegion *region) {
  enum { MOST_ROWS = 5000 };
  OchScan *scan = och_scan_open(task, index, region);
  if (scan) {
    OchRow row;
    for (int i = 0; i < MOST_ROWS && och_scan_next(task, scan, &row); i++) {
    }
    och_scan_close(scan);
  }
}

typedef enum Step {
  MEASURE,
  COUNT,
  HULL,
  VERTICES,
  SAMPLE,
  EXPLAIN,
  SCAN,
  SCAN_ALL,
  EXTENT,
  FIND,
  REMOVE,
  MOVE,
  FORGET,
  CHECK,
  NEW_REGION,
  STEP_KINDS
} Step;

static void run_step(OchTask *task, Tape *tape, OchIndex *index, const Sample *sample,
                     OchRegion *region) {
  OchPoints points = {0};
  OchRows rows = {0};
  const Step step = (Step)(take(tape, 1) % STEP_KINDS);
  switch (step) {
  case MEASURE:
    och_index_measure(task, index, region, &(OchMeasure){0});
    break;
  case COUNT:
    och_index_count(task, index, region);
    break;
  case HULL:
    och_index_hull(task, index, region, &points);
    break;
  case VERTICES:
    och_index_vertices(task, index, region, &rows);
    break;
  case SAMPLE:
    och_index_sample(task, index, region, 1 + take(tape, 1), &points);
    break;
  case EXPLAIN:
    och_index_explain(task, index, region);
    break;
  case SCAN:
  case SCAN_ALL:
    scan_rows(task, index, step == SCAN ? region : NULL);
    break;
  case EXTENT:
    och_index_extent(task, index, &(OchBox){0});
    break;
  case FIND:
    och_index_find(task, index, take(tape, 2) * sample->id_step, &(OchPoint){0});
    break;
  case REMOVE:
  case MOVE:
    change_rows(task, tape, index, sample, step == MOVE);
    break;
  case FORGET:
    load_sample(task, index, sample);
    break;
  case CHECK:
    och_index_check(task, index, OCH_CHECK_STRUCTURE);
    break;
  default:
    take_region(task, tape, region);
  }
  och_free(points.at);
  och_free(rows.at);
}

/* Starts the task afresh, after one that may have failed only because of damage. */
static void judge(OchTask *task, const Damaged *damaged) {
  require(och_ok(task) || (task->status == OCH_CORRUPT && damaged->patch_count > 0));
  och_task_start(task, NULL, NULL);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  enum { SMALL_CACHE = 20 * OCH_BLOCK_SIZE, LARGE_CACHE = 1 << 26 };
  Tape tape = {data, size};
  Sample *sample = &samples[take(&tape, 1) % OCH_LENGTH(samples)];
  if (!sample->blocks.at) {
    build_sample(sample);
  }
  Damaged damaged = {sample, (uint32_t)(sample->blocks.count / OCH_BLOCK_SIZE), {{0}}, 0};
  damaged.patch_count = take(&tape, 1) % (MOST_PATCHES + 1);
  for (uint32_t i = 0; i < damaged.patch_count; i++) {
    damaged.patches[i] = take_patch(&tape, damaged.block_count);
  }
  OchTask task;
  och_task_start(&task, NULL, NULL);
  OchRegion *region = och_region_new(&task);
  require(region != NULL);
  take_region(&task, &tape, region);
  const OchVolume volume = {.read = read_damaged, .context = &damaged};
  OchOrientations orientations;
  require(och_orientations_read(&task, sample->orientations, &orientations, NULL));
  OchIndex *index =
      och_index_new(&task, &volume, &orientations, take(&tape, 1) % 2 ? SMALL_CACHE : LARGE_CACHE);
  require(index != NULL);
  load_sample(&task, index, sample);
  judge(&task, &damaged);
  for (int i = 0; i < MOST_STEPS && (i == 0 || tape.left > 0); i++) {
    run_step(&task, &tape, index, sample, region);
    judge(&task, &damaged);
  }
  och_index_close(index);
  och_region_free(region);
  return 0;
}
