#include "core/segment/layout.h"

#include "core/base/bytes.h"

#include <math.h>

enum { FORMAT_WITHOUT_BOXES = 1, SEGMENT_FORMAT = 2 };

/* Offsets in block 0, and within each layer's record there. The trailer follows the last of
 * those. */
enum {
  HEADER_VERSION = 0,
  HEADER_COUNT = 4,
  HEADER_LEAST_ID = 8,
  HEADER_MOST_ID = 16,
  HEADER_BOX = 24,
  HEADER_LAYER_COUNT = 56,
  HEADER_LAYERS = 60,
  LAYER_NODE_BLOCKS = 16,
  LAYER_RECORD = LAYER_NODE_BLOCKS + 4 * (OCH_LEVELS_MAX - 1),
  TRAILER_HULL_BLOCKS = 0, /* for each order */
  TRAILER_FLAGS = 4 * OCH_ORDERS,
  TRAILER_KEY_COUNT = TRAILER_FLAGS + 4,
  TRAILER_KEY_SIZE = TRAILER_KEY_COUNT + 4,
  TRAILER_KEY_HASH = TRAILER_KEY_SIZE + 4
};

enum { HAS_TIMES = 1, HAS_RESTS = 2, IS_ON_EARTH = 4 };

static void store_header_point(uint8_t *at, OchPoint point) {
  och_store_f64(at, point.x);
  och_store_f64(at + 8, point.y);
}

static OchPoint load_header_point(const uint8_t *at) {
  return (OchPoint){och_load_f64(at), och_load_f64(at + 8)};
}

static uint32_t bits_to_hold(uint64_t greatest) {
  const uint32_t bits = och_highest_bit(greatest | 1) + 1;
  return bits <= 56 ? bits : 64;
}

void och_layout_measure(OchLayout *layout) {
  OCH_ASSERT(layout->count <= OCH_POINTS_MAX);
  layout->root_level = 1;
  while (och_slab_span(layout->root_level) < layout->count) {
    layout->root_level++;
  }
  layout->box_root_level = 0;
  while (UINT32_C(1) << och_child_bits(layout->box_root_level + 1) < layout->count) {
    layout->box_root_level++;
  }
  layout->id_bits = bits_to_hold((uint64_t)layout->most_id - (uint64_t)layout->least_id);
  layout->rank_bits = bits_to_hold(och_max(layout->count, 1) - 1);
  layout->tags.key_bits = bits_to_hold(och_max(layout->tags.key_count, 1) - 1);
  if (!layout->has_boxes) {
    layout->id_bits = layout->id_bits <= 32 ? 32 : 64;
    layout->rank_bits = 32;
  }
}

static void write_trailer(const OchLayout *layout, uint8_t *trailer) {
  const OchTagSections *tags = &layout->tags;
  for (size_t order = 0; order < OCH_ORDERS; order++) {
    och_store_u32(trailer + TRAILER_HULL_BLOCKS + 4 * order,
                  layout->boxes[order].leaves - layout->boxes[order].hulls);
  }
  och_store_u32(trailer + TRAILER_FLAGS,
                (uint32_t)(HAS_TIMES * tags->has_times + HAS_RESTS * tags->has_rests +
                           IS_ON_EARTH * tags->is_on_earth));
  och_store_u32(trailer + TRAILER_KEY_COUNT, tags->key_count);
  och_store_u32(trailer + TRAILER_KEY_SIZE, tags->key_size);
  och_store_u64(trailer + TRAILER_KEY_HASH, tags->only_key_hash);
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
  write_trailer(layout, block + HEADER_LAYERS + (size_t)layout->layer_count * LAYER_RECORD);
}

/* Sets aside the next blocks for records that do not straddle blocks, and returns the first. */
static uint32_t allot_packed(uint64_t *next, uint32_t records, uint32_t bits) {
  const uint64_t first = *next;
  *next += och_divide_up(records, 8 * OCH_BLOCK_DATA / bits);
  return (uint32_t)first;
}

static uint32_t allot_section(uint64_t *next, uint32_t records, uint32_t size) {
  return allot_packed(next, records, 8 * size);
}

static void allot_boxes(OchLayout *layout, OchOrder order, const uint8_t *trailer, uint64_t *next) {
  const uint32_t hull_blocks = och_load_u32(trailer + TRAILER_HULL_BLOCKS + (size_t)4 * order);
  OchBoxSections *boxes = &layout->boxes[order];
  uint32_t records = och_divide_up(layout->count, OCH_BOX_LEAF);
  boxes->hulls = allot_section(next, hull_blocks, OCH_BLOCK_DATA);
  boxes->leaves = allot_section(next, records, OCH_BOX_LEAF_BYTES);
  boxes->ranks = allot_packed(next, layout->count, layout->rank_bits);
  for (uint32_t level = 0; level <= layout->box_root_level; level++) {
    records = och_divide_up(records, OCH_FAN);
    boxes->nodes[level] = allot_section(next, records, OCH_BOX_NODE_BYTES);
  }
  if (order & OCH_BY_TIME) {
    boxes->guides = allot_section(next, och_divide_up(layout->count, OCH_GUIDE_STEP), 8);
  }
}

static bool read_tags(OchLayout *layout, const uint8_t *trailer, uint64_t *next) {
  OchTagSections *tags = &layout->tags;
  const uint32_t flags = och_load_u32(trailer + TRAILER_FLAGS);
  const uint32_t count = layout->count;
  *tags = (OchTagSections){.has_times = flags & HAS_TIMES,
                           .has_rests = flags & HAS_RESTS,
                           .is_on_earth = flags & IS_ON_EARTH,
                           .key_count = och_load_u32(trailer + TRAILER_KEY_COUNT),
                           .key_size = och_load_u32(trailer + TRAILER_KEY_SIZE),
                           .only_key_hash = och_load_u64(trailer + TRAILER_KEY_HASH)};
  och_layout_measure(layout);
  tags->times = allot_section(next, tags->has_times ? count : 0, 8);
  tags->rests = allot_packed(next, tags->has_rests ? count : 0, OCH_REST_BITS);
  tags->keys = allot_packed(next, tags->key_count > 1 ? count : 0, tags->key_bits);
  tags->directory = allot_section(next, tags->key_count, OCH_KEY_RECORD);
  tags->key_bytes = allot_section(next, tags->key_size, 1);
  return tags->key_count <= count && flags <= (HAS_TIMES | HAS_RESTS | IS_ON_EARTH);
}

/* The box tree by place, the keys and times, and the box trees by those. */
static bool read_trailer(OchLayout *layout, const uint8_t *trailer, uint64_t *next) {
  allot_boxes(layout, OCH_BY_PLACE, trailer, next);
  const bool sound = read_tags(layout, trailer, next);
  for (OchOrder order = OCH_BY_KEY; order < OCH_ORDERS; order++) {
    if (och_has_order(layout, order)) {
      allot_boxes(layout, order, trailer, next);
    }
  }
  return sound;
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
  const uint32_t format = och_load_u32(block + HEADER_VERSION);
  layout->has_boxes = format == SEGMENT_FORMAT;
  bool sound = (layout->has_boxes || (format == FORMAT_WITHOUT_BOXES && layout->layer_count > 0)) &&
               count <= OCH_POINTS_MAX && layout->layer_count <= OCH_ORIENTATIONS_MAX;
  uint64_t next = 1;
  if (sound) {
    och_layout_measure(layout);
    layout->points = allot_section(&next, count, 16);
    layout->ids = allot_packed(&next, count, layout->id_bits);
    layout->by_id = allot_packed(&next, count, layout->rank_bits);
    layout->guides = allot_section(&next, och_divide_up(count, OCH_GUIDE_STEP), 8);
  }
  for (size_t i = 0; sound && i < layout->layer_count; i++) {
    sound = read_layer(block + HEADER_LAYERS + i * LAYER_RECORD, layout, &layout->layer[i], &next);
  }
  if (sound && layout->has_boxes) {
    sound = read_trailer(layout, block + HEADER_LAYERS + (size_t)layout->layer_count * LAYER_RECORD,
                         &next);
  }
  layout->block_count = (uint32_t)next;
  return (sound && next <= UINT32_MAX) || och_fail(task, OCH_CORRUPT, "its header makes no sense");
}
