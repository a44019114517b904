/* A slab's points are swept from the bottom up, a checkpoint at a time. New points are higher than
 * all before them, so they change the hull only around its top: the two flanks are stacks. Each
 * checkpoint's hull is written as a balanced tree that shares its full leaves with earlier ones. */
#include "core/range_tree/summarize.h"

#include "core/hull/chain_writer.h"
#include "core/plane/hull.h"

enum { SEALED_VERTICES = (OCH_NODE_VERTICES + 1) / 2 };

typedef struct Flank {
  int inward;                /* 1 for the left flank and -1 for the right */
  OCH_ARRAY(uint32_t) ranks; /* from the outer end to just before the top */
  /* As in a Fenwick tree, the j-th of these holds the lowbit(j) leaves that end with the j-th. */
  OCH_ARRAY(OchSubtree) sealed;
} Flank;

typedef struct Sweep {
  OchChainWriter chains;
  OchSide side;
  Flank flanks[2];
} Sweep;

static OchSubtree write_bridge(Sweep *sweep, const Flank *flank, const OchSubtree *outer,
                               OchSubtree inner) {
  return flank->inward > 0 ? och_write_bridge(&sweep->chains, outer, &inner)
                           : och_write_bridge(&sweep->chains, &inner, outer);
}

/* Copies vertices that are not sealed yet, from left to right. */
static uint32_t copy_unsealed(const Flank *flank, uint32_t *ranks) {
  const size_t start = flank->sealed.count * SEALED_VERTICES;
  const uint32_t count = och_min((uint32_t)(flank->ranks.count - start), SEALED_VERTICES);
  for (uint32_t i = 0; i < count; i++) {
    ranks[flank->inward > 0 ? i : count - 1 - i] = flank->ranks.at[start + i];
  }
  return count;
}

static void seal_flank(Sweep *sweep, Flank *flank) {
  OchTask *task = sweep->chains.writer->task;
  while (flank->sealed.count < flank->ranks.count / SEALED_VERTICES && och_ok(task)) {
    uint32_t ranks[SEALED_VERTICES] = {0};
    copy_unsealed(flank, ranks);
    OchSubtree tree = och_write_chain(&sweep->chains, ranks, SEALED_VERTICES);
    const size_t j = flank->sealed.count + 1;
    for (size_t size = 1; !(j & size); size *= 2) {
      tree = write_bridge(sweep, flank, &flank->sealed.at[j - size - 1], tree);
    }
    OCH_PUSH(task, &flank->sealed, tree);
  }
}

/* Writes the hull as it stands, and returns its root. */
static uint32_t write_summary(Sweep *sweep, uint32_t top) {
  seal_flank(sweep, &sweep->flanks[0]);
  seal_flank(sweep, &sweep->flanks[1]);
  uint32_t ranks[2 * SEALED_VERTICES + 1];
  uint32_t count = copy_unsealed(&sweep->flanks[0], ranks);
  ranks[count++] = top;
  count += copy_unsealed(&sweep->flanks[1], ranks + count);
  OchSubtree tree = och_write_chain(&sweep->chains, ranks, count);
  for (const Flank *flank = sweep->flanks; flank < sweep->flanks + 2; flank++) {
    for (size_t j = flank->sealed.count; j > 0; j &= j - 1) {
      tree = write_bridge(sweep, flank, &flank->sealed.at[j - 1], tree);
    }
  }
  return tree.node;
}

static bool lies_outward(const Flank *flank, uint32_t rank, uint32_t other) {
  return flank->inward > 0 ? rank < other : rank > other;
}

/* Pops the vertices that a higher point hides. */
static void clear_flank_for(const Sweep *sweep, Flank *flank, uint32_t rank) {
  const OchPoint *points = sweep->chains.points;
  const uint32_t *ranks = flank->ranks.at;
  size_t count = flank->ranks.count;
  for (; count > 0; count--) {
    const OchPoint last = points[ranks[count - 1]];
    if (lies_outward(flank, ranks[count - 1], rank) &&
        (count > 1 ? och_orient(points[ranks[count - 2]], points[rank], last) ==
                         flank->inward * sweep->side
                   : !och_same_point(last, points[rank]))) {
      break;
    }
  }
  flank->ranks.count = count;
  if (flank->sealed.count > count / SEALED_VERTICES) {
    flank->sealed.count = count / SEALED_VERTICES;
  }
}

/* Adds `count` points, which start with the highest and are `step` apart in the order. Only their
 * staircase can be on the hull: those further out than every higher one. */
static void raise_flank(const Sweep *sweep, Flank *flank, const uint32_t *top, ptrdiff_t step,
                        uint32_t count) {
  uint32_t stairs[OCH_CHECKPOINT];
  uint32_t height = 1;
  uint32_t outermost = stairs[0] = *top;
  for (ptrdiff_t i = 1; i < (ptrdiff_t)count; i++) {
    if (lies_outward(flank, top[i * step], outermost)) {
      outermost = stairs[height++] = top[i * step];
      OCH_PREFETCH(&sweep->chains.points[outermost]);
    }
  }
  while (height-- > 0) {
    clear_flank_for(sweep, flank, stairs[height]);
    if (height > 0) {
      OCH_PUSH(sweep->chains.writer->task, &flank->ranks, stairs[height]);
    }
  }
}

/* Fills every other item of `roots`, one for each checkpoint of the slab. */
static void sweep_slab(Sweep *sweep, const uint32_t *order, uint32_t size, uint32_t *roots) {
  OchTask *task = sweep->chains.writer->task;
  const uint32_t checkpoints = och_divide_up(size, OCH_CHECKPOINT);
  uint32_t old_top = 0;
  for (uint32_t i = 0; i < checkpoints && och_tick(task, OCH_CHECKPOINT); i++) {
    const uint32_t checkpoint = sweep->side == OCH_UPPER ? i : checkpoints - 1 - i;
    const uint32_t start = checkpoint * OCH_CHECKPOINT;
    const uint32_t count = och_min(size - start, OCH_CHECKPOINT);
    const uint32_t *top = order + start + (sweep->side == OCH_UPPER ? count - 1 : 0);
    for (Flank *flank = sweep->flanks; flank < sweep->flanks + 2; flank++) {
      if (i == 0) {
        flank->ranks.count = 0;
        flank->sealed.count = 0;
      } else {
        OCH_PUSH(task, &flank->ranks, old_top);
      }
      raise_flank(sweep, flank, top, -sweep->side, count);
    }
    old_top = *top;
    roots[(size_t)2 * checkpoint] = write_summary(sweep, old_top);
  }
}

void och_summarize(OchWriter *writer, const OchPoints *points, const uint32_t *order,
                   uint32_t level, OchLevel *sections) {
  OchTask *task = writer->task;
  const uint32_t count = (uint32_t)points->count;
  const size_t root_count = (size_t)2 * och_divide_up(count, OCH_CHECKPOINT);
  uint32_t *roots = och_alloc_zeroed(task, root_count, sizeof *roots);
  sections->nodes = och_writer_flush(writer);
  Sweep sweep = {{writer, points->at, sections->nodes}, OCH_LOWER, {{.inward = 1}, {.inward = -1}}};
  for (uint32_t start = 0; roots && start < count; start += och_slab_span(level)) {
    for (unsigned side = 0; side < 2; side++) {
      sweep.side = och_side_at(side);
      sweep_slab(&sweep, order + start, och_min(count - start, och_slab_span(level)),
                 roots + (size_t)2 * (start / OCH_CHECKPOINT) + side);
    }
  }
  sections->roots = och_writer_flush(writer);
  for (size_t i = 0; roots && i < root_count; i++) {
    och_store_u32(och_writer_room(writer, 4), roots[i]);
  }
  for (size_t i = 0; i < 2; i++) {
    och_free(sweep.flanks[i].ranks.at);
    och_free(sweep.flanks[i].sealed.at);
  }
  och_free(roots);
}
