/* Reading a segment's records on behalf of one task.
 *
 * A pointer into a block lasts until the next record is read. Stored values are not trusted: with
 * a valid checksum over nonsense, or after the task has failed, answers mean nothing, but every
 * read stays in bounds and every loop ends. */
#ifndef OCH_VIEW_H
#define OCH_VIEW_H

#include "core/base/bitset.h"
#include "core/base/bytes.h"
#include "core/segment/segment.h"

#define OCH_NO_RANK OCH_NO_BIT

typedef OCH_ARRAY(uint32_t) OchRanks;

/* From `first` to before `end`. */
typedef struct OchSlots {
  uint32_t first;
  uint32_t end;
} OchSlots;

typedef struct OchView {
  OchTask *task;
  OchSegment *segment;
  const OchLayout *layout;
  const uint8_t *const *blocks; /* the segment's, or all NULL so that each use reaches `used` */
  OchBitset *used;              /* may be NULL; collects the numbers of the blocks used */
  const OchBitset *tombstones;  /* the ranks of deleted rows, to pass over; may be NULL */
  OchOrder order;               /* of the box tree in use, */
  const OchBoxSections *boxes;  /* which is this one */
  OchSlots slots;               /* those that its queries take */
  uint32_t key;                 /* the segment's number for theirs, in a tree by key */
  const OchWindow *window;      /* NULL, or a hull is to pass over the rows that are not in it */
  uint64_t cells;               /* counts of work */
  uint64_t points_read;
  uint64_t blocks_read;
} OchView;

OCH_INLINE OchView och_view(OchTask *task, OchSegment *segment, const OchBitset *tombstones) {
  return (OchView){.task = task,
                   .segment = segment,
                   .layout = &segment->layout,
                   .blocks = segment->blocks.table.at,
                   .tombstones = tombstones,
                   .boxes = segment->layout.boxes,
                   .slots = {0, segment->layout.count}};
}

OCH_INLINE uint32_t och_slot_count(const OchView *view) {
  return view->slots.end - view->slots.first;
}

OCH_INLINE void och_turn_to_order(OchView *view, OchOrder order, OchSlots slots) {
  view->order = order;
  view->boxes = &view->layout->boxes[order];
  view->slots = slots;
}

OCH_INLINE bool och_is_live(const OchView *view, uint32_t rank) {
  return !och_bitset_has(view->tombstones, rank);
}

OCH_INTERNAL const uint8_t *och_view_miss(OchView *view, uint32_t number);

/* Fails the task. */
OCH_INTERNAL void och_view_damaged(const OchView *view);

OCH_INLINE const uint8_t *och_block(OchView *view, uint32_t number) {
  const uint8_t *block = view->blocks[number];
  return OCH_LIKELY(block) ? block : och_view_miss(view, number);
}

/* A record of the section that starts at a block. */
OCH_INLINE const uint8_t *och_record(OchView *view, uint32_t section, uint32_t size,
                                     uint32_t index) {
  const uint32_t per_block = OCH_BLOCK_DATA / size;
  return och_block(view, section + index / per_block) + (size_t)(index % per_block) * size;
}

/* Waiting for memory is most of a query's time. So work is done in batches: first what each item
 * will read is asked for, and then the items are done. */
enum { OCH_FETCHED_AT_ONCE = 32 };

OCH_INLINE size_t och_batch_end(size_t start, size_t count) {
  return count - start > OCH_FETCHED_AT_ONCE ? start + OCH_FETCHED_AT_ONCE : count;
}

/* Starts to bring a record into the processor's cache, if its block is in memory. */
OCH_INLINE void och_prefetch_record(const OchView *view, uint32_t section, uint32_t size,
                                    uint32_t index) {
  const uint32_t per_block = OCH_BLOCK_DATA / size;
  const uint8_t *block = view->blocks[section + index / per_block];
  for (uint32_t offset = 0; block && offset < size; offset += 64) {
    OCH_PREFETCH(block + (size_t)(index % per_block) * size + offset);
  }
}

/* A number of a section that och_pack has filled. */
OCH_INLINE uint64_t och_packed(OchView *view, uint32_t section, uint32_t bits, uint32_t index) {
  const uint32_t per_block = 8 * OCH_BLOCK_DATA / bits;
  const uint32_t bit = index % per_block * bits;
  const uint64_t word = och_load_u64(och_block(view, section + index / per_block) + bit / 8);
  return word >> bit % 8 & och_low_bits(bits);
}

OCH_INLINE void och_prefetch_packed(const OchView *view, uint32_t section, uint32_t bits,
                                    uint32_t index) {
  const uint32_t per_block = 8 * OCH_BLOCK_DATA / bits;
  const uint8_t *block = view->blocks[section + index / per_block];
  if (block) {
    OCH_PREFETCH(block + index % per_block * bits / 8);
  }
}

/* From a section that holds a rank for each row. The result is a rank, whatever is stored. */
OCH_INLINE uint32_t och_stored_rank(OchView *view, uint32_t section, uint32_t index) {
  const OchLayout *layout = view->layout;
  return och_min((uint32_t)och_packed(view, section, layout->rank_bits, index), layout->count - 1);
}

OCH_INLINE OchPoint och_point_at(OchView *view, uint32_t rank) {
  const uint8_t *at = och_record(view, view->layout->points, 16, rank);
  view->points_read++;
  return (OchPoint){och_load_f64(at), och_load_f64(at + 8)};
}

OCH_INLINE void och_prefetch_point(const OchView *view, uint32_t rank) {
  och_prefetch_record(view, view->layout->points, 16, rank);
}

OCH_INTERNAL int64_t och_id_at(OchView *view, uint32_t rank);

#endif
