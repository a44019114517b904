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

typedef enum Tags { UNTAGGED, TAGGED, TAGGED_ON_EARTH } Tags;

typedef struct Sample {
  Spread spread;
  uint32_t count;
  int64_t id_step;
  const char *orientations;
  Tags tags;
  OchBytes blocks; /* built when first needed */
  uint64_t digest;
} Sample;

static Sample samples[] = {{SCATTER, 0, 1, "0", UNTAGGED, {0}, 0},
                           {SCATTER, 300, 1, "0,45,135", UNTAGGED, {0}, 0},
                           {CIRCLE, 1500, 1, "0,60,120", UNTAGGED, {0}, 0},
                           {CIRCLE, 4500, 3, "0", UNTAGGED, {0}, 0},
                           {LATTICE, 4500, INT64_C(1) << 40, "0,45", UNTAGGED, {0}, 0},
                           {CIRCLE, 66000, 1, "0", UNTAGGED, {0}, 0},
                           {SCATTER, 1100, 1, "none", UNTAGGED, {0}, 0},
                           {LATTICE, 4500, 5, "none", UNTAGGED, {0}, 0},
                           {CIRCLE, 17000, 1, "none", UNTAGGED, {0}, 0},
                           {SCATTER, 9000, 1, "0", TAGGED, {0}, 0},
                           {CIRCLE, 1100, 1, "none", TAGGED, {0}, 0},
                           {SCATTER, 2100, 1, "none", TAGGED_ON_EARTH, {0}, 0}};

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

/* Half of the rows have key 0, a quarter key 1, and so on. A key is so many letters, and more. */
static OchKey sample_key(uint32_t number) {
  static const uint8_t letters[] = "a key of some length";
  return (OchKey){letters, 1 + number % (sizeof letters - 1)};
}

/* Integers that no double equals, with ties. */
static OchTime sample_time(uint32_t number) {
  return och_time_of_integer((INT64_C(1) << 55) + number / 2);
}

static OchEntry sample_row(OchTask *task, const Sample *sample, Spread spread, uint32_t i,
                           OchKeys *keys) {
  OchEntry row = {.point = sample_point(spread, i), .id = i * sample->id_step};
  if (sample->tags != UNTAGGED) {
    const OchTime time = i % 50 ? sample_time(i * 7 % sample->count) : OCH_NO_TIME;
    row.tag = (OchTag){time.floor, time.rest,
                       och_keys_add(task, keys, sample_key(och_lowest_bit(i + 1)))};
  }
  if (sample->tags == TAGGED_ON_EARTH) {
    row.point = (OchPoint){row.point.x / 2, row.point.y / 4};
  }
  return row;
}

static OchIndexOptions sample_options(OchTask *task, const Sample *sample) {
  OchIndexOptions options = {.has_keys = sample->tags != UNTAGGED,
                             .has_times = sample->tags != UNTAGGED,
                             .is_on_earth = sample->tags == TAGGED_ON_EARTH};
  require(och_orientations_read(task, sample->orientations, &options.orientations, NULL));
  return options;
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
  OchEntries rows = {0};
  OchKeys keys = {0};
  och_task_start(&task, NULL, NULL);
  const OchIndexOptions options = sample_options(&task, sample);
  const OchRecipe recipe = {options.orientations, options.has_keys ? &keys : NULL,
                            options.has_times, options.is_on_earth};
  for (uint32_t i = 0; i < sample->count; i++) {
    OCH_PUSH(&task, &rows, sample_row(&task, sample, sample->spread, i, &keys));
  }
  sample->digest = och_rows_digest(OCH_POINTS, &rows, recipe.keys);
  const OchStore store = {NULL, keep_block, &sample->blocks, SALT};
  require(och_segment_build(&task, &rows, &recipe, &store));
  och_keys_free(&keys);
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
  OchBatch batch = och_index_batch(index);
  for (uint32_t i = first; i < end; i++) {
    OCH_PUSH(task, &ids, i * sample->id_step);
    if (put_back) {
      OCH_PUSH(task, &batch.rows[OCH_POINTS], sample_row(task, sample, SCATTER, i, batch.keys));
    }
  }
  och_index_change(task, index, &ids, &batch);
  och_batch_free(&batch);
  och_free(ids.at);
}

static bool load_sample(OchTask *task, OchIndex *index, const Sample *sample) {
  return och_index_load_segment(task, index, SALT, &(OchEntries){0}, sample->digest);
}

static void scan_rows(OchTask *task, OchIndex *index, const OchSelection *selection) {
  enum { MOST_ROWS = 5000 };
  OchScan *scan = och_scan_open(task, index, selection);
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
  KEYS,
  NEW_REGION,
  STEP_KINDS
} Step;

static void run_step(OchTask *task, Tape *tape, OchIndex *index, const Sample *sample,
                     OchRegion *region) {
  OchPoints points = {0};
  OchRows rows = {0};
  const Step step = (Step)(take(tape, 1) % STEP_KINDS);
  const uint32_t form = sample->tags != UNTAGGED ? take(tape, 1) : 0;
  const OchKey key = sample_key(form / 8);
  OchWindow window = OCH_ALL_TIMES;
  if (form & 2) {
    window.from = sample_time(take(tape, 1) * sample->count / 256);
    window.to = sample_time(take(tape, 1) * sample->count / 200);
  }
  const OchSelection *selection =
      &(OchSelection){form & 4 ? och_region_everywhere(sample->tags == TAGGED_ON_EARTH) : region,
                      form & 1 ? &key : NULL, form & 2 ? &window : NULL};
  switch (step) {
  case MEASURE:
    och_index_measure(task, index, selection, &(OchMeasure){0});
    break;
  case COUNT:
    och_index_count(task, index, selection);
    break;
  case HULL:
    och_index_hull(task, index, selection, &points);
    break;
  case VERTICES:
    och_index_vertices(task, index, selection, &rows);
    break;
  case SAMPLE:
    och_index_sample(task, index, selection, 1 + take(tape, 1), &points);
    break;
  case EXPLAIN:
    och_index_explain(task, index, selection);
    break;
  case SCAN:
  case SCAN_ALL:
    scan_rows(task, index, step == SCAN ? selection : &(OchSelection){0});
    break;
  case EXTENT:
    och_index_extent(task, index, &(OchBox){0});
    break;
  case FIND:
    och_index_find(task, index, selection, take(tape, 2) * sample->id_step, &(OchPoint){0});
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
  case KEYS:
    if (sample->tags != UNTAGGED) {
      och_index_key_count(task, index);
    }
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
  OchIndexOptions options = sample_options(&task, sample);
  options.cache_bytes = take(&tape, 1) % 2 ? SMALL_CACHE : LARGE_CACHE;
  OchIndex *index = och_index_new(&task, &volume, &options);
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
