#include "core/box_tree/draft.h"

#include "core/box_tree/leaf.h"

OchDraft och_draft_start(OchBuild *build, OchOrder order) {
  const uint32_t count = build->layout.count;
  OchDraft draft = {0};
  for (uint32_t level = 0; level <= build->layout.box_root_level; level++) {
    draft.boxes[level] = och_alloc(build->task, och_children_at(count, level), sizeof(OchBox));
    draft.hulls[level] =
        och_alloc(build->task, och_children_at(count, level + 1), 2 * sizeof(uint32_t));
  }
  build->layout.boxes[order].hulls = och_writer_flush(&build->writer);
  return draft;
}

static void write_leaves(OchBuild *build, const OchDraft *draft, const uint32_t *ranks) {
  enum { LOOK_AHEAD = 16 };
  const uint32_t count = build->layout.count;
  for (uint32_t first = 0; first < count && och_ok(build->task); first += OCH_BOX_LEAF) {
    const OchBox box = draft->boxes[0][first / OCH_BOX_LEAF];
    uint8_t *at = och_writer_room(&build->writer, OCH_BOX_LEAF_BYTES);
    for (uint32_t slot = first; slot < och_min(first + OCH_BOX_LEAF, count); slot++, at += 2) {
      OCH_PREFETCH(&build->points.at[ranks[och_min(slot + LOOK_AHEAD, count - 1)]]);
      const OchPoint point = build->points.at[ranks[slot]];
      och_store_u16(at, (uint16_t)och_grid_cell(point.x, box.min.x, box.max.x));
      och_store_u16(at + OCH_LEAF_ROWS, (uint16_t)och_grid_cell(point.y, box.min.y, box.max.y));
    }
  }
  och_writer_flush(&build->writer);
}

static void write_slot_ranks(OchBuild *build, const uint32_t *ranks) {
  OchPacker packer = och_packer(&build->writer, build->layout.rank_bits);
  for (uint32_t slot = 0; slot < build->layout.count; slot++) {
    och_pack(&packer, ranks[slot]);
  }
  och_writer_flush(&build->writer);
}

static void write_box_nodes(OchBuild *build, const OchDraft *draft, uint32_t level) {
  const uint32_t children = och_children_at(build->layout.count, level);
  for (uint32_t first = 0; first < children; first += OCH_FAN) {
    uint8_t *node = och_writer_room(&build->writer, OCH_BOX_NODE_BYTES);
    for (size_t child = 0; child < och_min(children - first, OCH_FAN); child++) {
      const OchBox box = draft->boxes[level][first + child];
      och_store_f64(node + OCH_MIN_X + 8 * child, box.min.x);
      och_store_f64(node + OCH_MIN_Y + 8 * child, box.min.y);
      och_store_f64(node + OCH_MAX_X + 8 * child, box.max.x);
      och_store_f64(node + OCH_MAX_Y + 8 * child, box.max.y);
    }
    const uint32_t *hull = draft->hulls[level] + (size_t)2 * (first / OCH_FAN);
    och_store_u32(node + OCH_HULL_ROOTS, hull[0]);
    och_store_u32(node + OCH_HULL_ROOTS + 4, hull[1]);
  }
  och_writer_flush(&build->writer);
}

void och_draft_finish(OchBuild *build, OchOrder order, OchDraft *draft, const uint32_t *ranks) {
  build->layout.boxes[order].leaves = och_writer_flush(&build->writer);
  if (och_ok(build->task)) {
    write_leaves(build, draft, ranks);
    write_slot_ranks(build, ranks);
  }
  for (uint32_t level = 0; level <= build->layout.box_root_level; level++) {
    if (och_ok(build->task)) {
      write_box_nodes(build, draft, level);
    }
    och_free(draft->boxes[level]);
    och_free(draft->hulls[level]);
  }
}
