/* A segment's rows and trees: their shape, and which blocks hold what. docs/format.md describes the
 * bytes.
 *
 * A point's rank is its place in (x, y, id) order. A slab is an aligned range of ranks: 256 at
 * level 0, and 16 times as many at each level above. A layer orders each slab's points across one
 * direction, ties by rank, and a position is a place in that order. */
#ifndef OCH_LAYOUT_H
#define OCH_LAYOUT_H

#include "core/base/bits.h"
#include "core/base/time.h"
#include "core/segment/orientations.h"
#include "core/store/store.h"

enum {
  OCH_LEAF_BITS = 8,
  OCH_LEAF_SIZE = 1 << OCH_LEAF_BITS,
  OCH_FAN_BITS = 4,
  OCH_FAN = 1 << OCH_FAN_BITS,
  OCH_LEVELS_MAX = 6,
  OCH_POINTS_MAX = 1 << (OCH_LEAF_BITS + OCH_FAN_BITS * (OCH_LEVELS_MAX - 1)),
  OCH_WIDE_LEVEL = 3,    /* from here up, a rank within a slab needs 32 bits */
  OCH_GROUP = 64,        /* positions stored together, after their counts by child */
  OCH_GUIDE_STEP = 32,   /* positions from one guide key to the next */
  OCH_CHECKPOINT = 256,  /* positions from one hull summary to the next */
  OCH_NODE_HEAD = 20,    /* a summary node's vertex count, length and area */
  OCH_NODE_BRIDGE = 16,  /* an inner node's children and the two ends of its bridge */
  OCH_NODE_VERTICES = 63 /* the most in a leaf node */
};

enum {
  OCH_BOX_LEAF_BITS = 6,
  OCH_BOX_LEAF = 1 << OCH_BOX_LEAF_BITS, /* the points in a leaf of the box tree */
  OCH_BOX_LEVELS_MAX = 6,
  OCH_BOX_LEAF_BYTES = 4 * OCH_BOX_LEAF,
  OCH_BOX_NODE_BYTES = 32 * OCH_FAN + 32
};

/* The fields named after a section hold the number of its first block. */
typedef struct OchLevel {
  uint32_t groups;
  uint32_t guides;
  uint32_t nodes;
  uint32_t roots;
} OchLevel;

typedef struct OchLayer {
  OchPoint direction;
  OchLevel level[OCH_LEVELS_MAX]; /* from 1 up */
  uint32_t places;                /* level 0 */
} OchLayer;

/* A segment has a box tree in each of these orders that its keys and times allow. */
typedef enum OchOrder {
  OCH_BY_PLACE,
  OCH_BY_KEY, /* and then by place */
  OCH_BY_TIME,
  OCH_BY_KEY_AND_TIME = OCH_BY_KEY | OCH_BY_TIME,
  OCH_ORDERS
} OchOrder;

typedef struct OchBoxSections {
  uint32_t hulls;
  uint32_t leaves;
  uint32_t ranks;
  uint32_t nodes[OCH_BOX_LEVELS_MAX];
  uint32_t guides; /* in an order by time */
} OchBoxSections;

enum { OCH_KEY_RECORD = 8 };

typedef struct OchTagSections {
  bool has_times;
  bool has_rests;
  bool is_on_earth;   /* so the hulls in the trees by key or time are */
  uint32_t key_count; /* 0 if rows have no keys */
  uint32_t key_size;  /* the bytes of them all */
  uint32_t key_bits;
  uint64_t only_key_hash; /* 0 unless there is just one key */
  uint32_t times;
  uint32_t rests;
  uint32_t keys;
  uint32_t directory;
  uint32_t key_bytes;
} OchTagSections;

typedef struct OchLayout {
  bool has_boxes; /* a segment of format 1 has no box tree */
  uint32_t count;
  uint32_t root_level;
  uint32_t box_root_level;
  uint32_t block_count;
  uint32_t points;
  uint32_t ids;
  uint32_t by_id;
  uint32_t guides;
  uint32_t layer_count;
  uint32_t id_bits; /* in a stored id, which is its excess over the least */
  uint32_t rank_bits;
  int64_t least_id;
  int64_t most_id;
  OchBox box;
  OchTagSections tags;
  OchBoxSections boxes[OCH_ORDERS];
  OchLayer layer[OCH_ORIENTATIONS_MAX];
} OchLayout;

OCH_INLINE bool och_has_order(const OchLayout *layout, OchOrder order) {
  return layout->has_boxes && (!(order & OCH_BY_KEY) || layout->tags.key_count > 1) &&
         (!(order & OCH_BY_TIME) || layout->tags.has_times);
}

OCH_INLINE uint32_t och_slab_bits(uint32_t level) {
  return OCH_LEAF_BITS + OCH_FAN_BITS * level;
}

/* The ranks that a slab spans. The last of a level may hold fewer. */
OCH_INLINE uint32_t och_slab_span(uint32_t level) {
  return UINT32_C(1) << och_slab_bits(level);
}

/* A child of a box tree's node of this level spans 2 to the power of so many slots. */
OCH_INLINE uint32_t och_child_bits(uint32_t level) {
  return OCH_BOX_LEAF_BITS + OCH_FAN_BITS * level;
}

/* The bytes in each number of a group. */
OCH_INLINE uint32_t och_entry_size(uint32_t level) {
  return level < OCH_WIDE_LEVEL ? 2 : 4;
}

/* A point's projection across a direction, rounded. */
OCH_INLINE double och_guide_key(OchPoint direction, OchPoint point) {
  return point.y * direction.x - point.x * direction.y;
}

/* Sets the root levels and the widths of numbers, which follow from the counts and the ids. */
OCH_INTERNAL void och_layout_measure(OchLayout *layout);

/* Block 0 holds the layout. Of the sections, writing needs only those of summaries' nodes and the
 * ones that follow them. */
OCH_INTERNAL void och_layout_write(const OchLayout *layout, uint8_t *block);
OCH_INTERNAL bool och_layout_read(OchTask *task, const uint8_t *block, OchLayout *layout);

#endif
