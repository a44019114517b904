#include "core/range_tree/build.h"

#include "core/plane/predicates.h"
#include "core/range_tree/summarize.h"

typedef struct Across {
  OchPoint direction;
  const OchPoint *points;
} Across;

static bool precedes_across(const void *context, uint32_t a, uint32_t b) {
  const Across *across = context;
  const int sign = och_compare_across(across->direction, across->points[a], across->points[b]);
  return sign < 0 || (sign == 0 && a < b);
}

/* Sorts by rounded projections, and then exactly wherever those are too close to trust. */
static void sort_across(OchBuild *build, OchPoint direction) {
  const uint32_t count = build->layout.count;
  const OchPoint *points = build->points.at;
  OchKeyed *items = build->items;
  for (uint32_t rank = 0; rank < count; rank++) {
    const double key = direction.y == 0 ? points[rank].y : och_guide_key(direction, points[rank]);
    items[rank] = (OchKeyed){och_double_key(key), rank};
  }
  och_sort_keys(build->task, items, build->spare, count);
  if (direction.y == 0) {
    return;
  }
  const OchBox box = build->layout.box;
  const double doubt = 4 * DBL_EPSILON *
                           (fmax(-box.min.y, box.max.y) * direction.x +
                            fmax(-box.min.x, box.max.x) * fabs(direction.y)) +
                       DBL_MIN;
  const Across across = {direction, points};
  for (uint32_t start = 0, end = 1; start < count && och_ok(build->task); start = end++) {
    while (end < count &&
           och_key_double(items[end].key) - och_key_double(items[end - 1].key) <= doubt) {
      end++;
    }
    if (end - start > 1) {
      och_sort_by(build->task, items + start, build->spare, end - start, precedes_across, &across);
    }
  }
}

OCH_INLINE void store_entry(uint8_t *group, size_t index, uint32_t size, uint32_t value) {
  if (size == 2) {
    och_store_u16(group + 2 * index, (uint16_t)value);
  } else {
    och_store_u32(group + 4 * index, value);
  }
}

/* Writes a level's groups, and deals each slab's order out to its children in `below`. */
static void write_groups(OchBuild *build, uint32_t level, const uint32_t *order, uint32_t *below) {
  const uint32_t count = build->layout.count;
  const uint32_t size = och_entry_size(level);
  const uint32_t within = och_slab_span(level) - 1;
  const uint32_t child_bits = och_slab_bits(level - 1);
  uint32_t dealt[OCH_FAN] = {0};
  for (uint32_t start = 0; start < count && och_ok(build->task); start += OCH_GROUP) {
    if ((start & within) == 0) {
      memset(dealt, 0, sizeof dealt);
    }
    uint8_t *group = och_writer_room(&build->writer, (OCH_FAN + OCH_GROUP) * size);
    for (size_t child = 0; child < OCH_FAN; child++) {
      store_entry(group, child, size, dealt[child]);
    }
    for (uint32_t i = 0; i < och_min(count - start, OCH_GROUP); i++) {
      const uint32_t rank = order[start + i];
      const uint32_t child = rank >> child_bits;
      store_entry(group, OCH_FAN + i, size, rank & within);
      below[(child << child_bits) + dealt[child % OCH_FAN]++] = rank;
    }
  }
}

static void write_places(OchBuild *build, const uint32_t *order) {
  const uint32_t count = build->layout.count;
  for (uint32_t start = 0; start < count && och_ok(build->task); start += OCH_LEAF_SIZE) {
    uint8_t *places = och_writer_room(&build->writer, OCH_LEAF_SIZE);
    for (uint32_t i = 0; i < och_min(count - start, OCH_LEAF_SIZE); i++) {
      places[order[start + i] - start] = (uint8_t)i;
    }
  }
}

static void write_layer(OchBuild *build, OchLayer *layer) {
  OchWriter *writer = &build->writer;
  const uint32_t count = build->layout.count;
  sort_across(build, layer->direction);
  uint32_t *order = (uint32_t *)build->spare;
  uint32_t *below = order + count;
  for (uint32_t i = 0; i < count; i++) {
    order[i] = build->items[i].index;
  }
  for (uint32_t level = build->layout.root_level; level > 0 && och_ok(build->task); level--) {
    och_writer_flush(writer);
    write_groups(build, level, order, below);
    och_writer_flush(writer);
    for (uint32_t i = 0; i < count; i += OCH_GUIDE_STEP) {
      och_store_f64(och_writer_room(writer, 8),
                    och_guide_key(layer->direction, build->points.at[order[i]]));
    }
    och_summarize(writer, &build->points, order, level, &layer->level[level]);
    uint32_t *const done = order;
    order = below;
    below = done;
  }
  och_writer_flush(writer);
  write_places(build, order);
}

void och_write_range_trees(OchBuild *build) {
  for (uint32_t i = 0; i < build->layout.layer_count && och_ok(build->task); i++) {
    write_layer(build, &build->layout.layer[i]);
  }
}
