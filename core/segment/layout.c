#include "core/segment/layout.h"

#include "core/base/bytes.h"

#include <math.h>

enum { SEGMENT_FORMAT = 1 };

/* Offsets in block 0, and within each layer's record there. */
enum {
  HEADER_VERSION = 0,
  HEADER_COUNT = 4,
  HEADER_LEAST_ID = 8,
  HEADER_MOST_ID = 16,
  HEADER_BOX = 24,
  HEADER_LAYER_COUNT = 56,
  HEADER_LAYERS = 60,
  LAYER_NODE_BLOCKS = 16,
  LAYER_RECORD = LAYER_NODE_BLOCKS + 4 * (OCH_LEVELS_MAX - 1)
};

static void store_header_point(uint8_t *at, OchPoint point) {
  och_store_f64(at, point.x);
  och_store_f64(at + 8, point.y);
}

static OchPoint load_header_point(const uint8_t *at) {
  return (OchPoint){och_load_f64(at), och_load_f64(at + 8)};
}

void och_layout_write(const OchLayout *layout, uint8_t *block) {
  och_store_u32(block + HEADER_VERSION, SEGMENT_FORMAT);
  och_store_u32(block + HEADER_COUNT, layout->count);
  och_store_u64(block + HEADER_LEAST_ID, (uint64_t)layout->least_id);
  och_store_u64(block + HEADER_MOST_ID, (uint64_t)layout->most_id);
  store_header_point(block + HEADER_BOX, layout->box.min);
  store_header_point(block + HEADER_BOX + 16, layout->box.max);
  och_store_u32(block + HEADER_LAYER_COUNT, layout->layer_count);
  for (size_t i = 0; i < layout->layer_count; i++) {
    uint8_t *record = block + HEADER_LAYERS + i * LAYER_RECORD;
    store_header_point(record, layout->layer[i].direction);
    for (size_t level = 1; level <= layout->root_level; level++) {
      const OchLevel *sections = &layout->layer[i].level[level];
      och_store_u32(record + LAYER_NODE_BLOCKS + 4 * (level - 1),
                    sections->roots - sections->nodes);
    }
  }
}

/* Sets aside the next blocks for records that do not straddle blocks, and returns the first. */
static uint32_t allot_section(uint64_t *next, uint32_t records, uint32_t size) {
  const uint64_t first = *next;
  *next += och_divide_up(records, OCH_BLOCK_DATA / size);
  return (uint32_t)first;
}

static bool read_layer(const uint8_t *record, const OchLayout *layout, OchLayer *layer,
                       uint64_t *next) {
  const uint32_t count = layout->count;
  layer->direction = load_header_point(record);
  for (uint32_t level = layout->root_level; level > 0; level--) {
    OchLevel *sections = &layer->level[level];
    const uint32_t node_blocks = och_load_u32(record + LAYER_NODE_BLOCKS + (size_t)4 * (level - 1));
    sections->groups = allot_section(next, och_divide_up(count, OCH_GROUP),
                                     (OCH_FAN + OCH_GROUP) * och_entry_size(level));
    sections->guides = allot_section(next, och_divide_up(count, OCH_GUIDE_STEP), 8);
    sections->nodes = allot_section(next, node_blocks, OCH_BLOCK_DATA);
    sections->roots = allot_section(next, och_divide_up(count, OCH_CHECKPOINT), 8);
  }
  layer->places = allot_section(next, och_divide_up(count, OCH_LEAF_SIZE), OCH_LEAF_SIZE);
  return layer->direction.x > 0 && layer->direction.x <= 0.5 && fabs(layer->direction.y) <= 0.5;
}

bool och_layout_read(OchTask *task, const uint8_t *block, OchLayout *layout) {
  const uint32_t count = och_load_u32(block + HEADER_COUNT);
  layout->count = count;
  layout->least_id = (int64_t)och_load_u64(block + HEADER_LEAST_ID);
  layout->most_id = (int64_t)och_load_u64(block + HEADER_MOST_ID);
  layout->box.min = load_header_point(block + HEADER_BOX);
  layout->box.max = load_header_point(block + HEADER_BOX + 16);
  layout->layer_count = och_load_u32(block + HEADER_LAYER_COUNT);
  bool sound = och_load_u32(block + HEADER_VERSION) == SEGMENT_FORMAT && count <= OCH_POINTS_MAX &&
               layout->layer_count - 1 < OCH_ORIENTATIONS_MAX;
  uint64_t next = 1;
  if (sound) {
    layout->root_level = och_root_level(count);
    layout->points = allot_section(&next, count, 16);
    layout->ids = allot_section(&next, count, och_id_size(layout));
    layout->by_id = allot_section(&next, count, 4);
    layout->guides = allot_section(&next, och_divide_up(count, OCH_GUIDE_STEP), 8);
  }
  for (size_t i = 0; sound && i < layout->layer_count; i++) {
    sound = read_layer(block + HEADER_LAYERS + i * LAYER_RECORD, layout, &layout->layer[i], &next);
  }
  layout->block_count = (uint32_t)next;
  return (sound && next <= UINT32_MAX) || och_fail(task, OCH_CORRUPT, "its header makes no sense");
}
