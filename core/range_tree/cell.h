/* Cells: the points of one slab that lie in a range of ranks and in a range of positions. */
#ifndef OCH_CELL_H
#define OCH_CELL_H

#include "core/range_tree/match.h"
#include "core/segment/view.h"

typedef struct OchCell {
  uint16_t layer;
  uint16_t level;
  uint32_t first; /* ranks from first to before end; the slab is the one that holds `first` */
  uint32_t end;
  uint32_t low; /* positions from low to before high */
  uint32_t high;
} OchCell;

typedef OCH_ARRAY(OchCell) OchCells;

/* All the points. */
OCH_INLINE OchCell och_root_cell(const OchView *view, uint32_t layer) {
  const OchLayout *layout = view->layout;
  return (OchCell){(uint16_t)layer, (uint16_t)layout->root_level, 0, layout->count, 0,
                   layout->count};
}

/* A cell that is not void may still hold no point. */
OCH_INLINE bool och_cell_is_void(const OchCell *cell) {
  return cell->first >= cell->end || cell->low >= cell->high;
}

OCH_INLINE uint32_t och_slab_start(const OchCell *cell) {
  return cell->first & ~(och_slab_span(cell->level) - 1);
}

OCH_INLINE uint32_t och_slab_size(const OchView *view, const OchCell *cell) {
  return och_min(och_slab_span(cell->level), view->layout->count - och_slab_start(cell));
}

OCH_INLINE bool och_cell_spans_slab(const OchView *view, const OchCell *cell) {
  return cell->end - cell->first == och_slab_size(view, cell);
}

OCH_INLINE const OchLevel *och_cell_sections(const OchView *view, const OchCell *cell) {
  return &view->layout->layer[cell->layer].level[cell->level];
}

/* The points of the same ranks that lie under the cell (for the upper side) or over it. */
OCH_INLINE OchCell och_cell_inward(const OchView *view, OchCell cell, OchSide side) {
  const uint32_t low = side == OCH_UPPER ? 0 : cell.high;
  cell.high = side == OCH_UPPER ? cell.low : och_slab_size(view, &cell);
  cell.low = low;
  return cell;
}

/* ---- Above level 0 ---- */

/* The group that holds a position: 16 counts and then 64 entries. */
OCH_INLINE const uint8_t *och_group(OchView *view, const OchCell *cell, uint32_t position) {
  const uint32_t section = och_cell_sections(view, cell)->groups;
  const uint32_t index = (och_slab_start(cell) + position) / OCH_GROUP;
  return cell->level < OCH_WIDE_LEVEL ? och_record(view, section, (OCH_FAN + OCH_GROUP) * 2, index)
                                      : och_record(view, section, (OCH_FAN + OCH_GROUP) * 4, index);
}

OCH_INLINE uint32_t och_group_number(const OchCell *cell, const uint8_t *group, size_t index) {
  return cell->level < OCH_WIDE_LEVEL ? och_load_u16(group + 2 * index)
                                      : och_load_u32(group + 4 * index);
}

/* Which entries of a group have the cell's ranks, of which there is at least one. */
OCH_INLINE uint64_t och_group_match(const OchCell *cell, const uint8_t *group) {
  const uint32_t least = cell->first - och_slab_start(cell);
  const uint32_t most = least + (cell->end - cell->first - 1);
  return cell->level < OCH_WIDE_LEVEL ? och_match_u16(group + (size_t)2 * OCH_FAN, least, most)
                                      : och_match_u32(group + (size_t)4 * OCH_FAN, least, most);
}

/* Which of the 64 numbers from `start` on are at least `low` and below `high`. */
OCH_INLINE uint64_t och_range_bits(uint32_t start, uint32_t low, uint32_t high) {
  return och_low_bits(high - start) & ~och_low_bits(och_max(low, start) - start);
}

/* The rank at a position of the cell's slab. */
OCH_INLINE uint32_t och_rank_at(OchView *view, const OchCell *cell, uint32_t position) {
  const uint32_t entry =
      och_group_number(cell, och_group(view, cell, position), OCH_FAN + position % OCH_GROUP);
  return och_slab_start(cell) + och_min(entry, och_slab_size(view, cell) - 1);
}

/* The part of a cell in the child slab that holds one of its ranks. */
OCH_INTERNAL OchCell och_cell_child(OchView *view, const OchCell *cell, uint32_t rank);

/* ---- At any level ---- */

/* Starts to bring into the processor's cache what is stored for a position of the cell. */
OCH_INTERNAL void och_prefetch_position(const OchView *view, const OchCell *cell,
                                        uint32_t position);

/* The sum of the cells' numbers of points, with tombstones or not. It appends cells of its own. */
OCH_INTERNAL uint32_t och_count_cells(OchView *view, OchCells *cells);

/* Appends the ranks of the live points, in time that grows with the range of positions, and
 * starts to fetch those points. */
OCH_INTERNAL void och_cell_ranks(OchView *view, const OchCell *cell, OchRanks *ranks);

/* The leftmost or the rightmost live point, or OCH_NO_RANK. */
OCH_INTERNAL uint32_t och_cell_end(OchView *view, const OchCell *cell, OchHand hand);

/* ---- At level 0, where the position of each rank is stored instead ---- */

OCH_INLINE const uint8_t *och_places(OchView *view, const OchCell *cell) {
  return och_record(view, view->layout->layer[cell->layer].places, OCH_LEAF_SIZE,
                    cell->first / OCH_LEAF_SIZE);
}

#endif
