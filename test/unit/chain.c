/* Stored chains of any shape: what the check accepts, a query can read. */
#include "core/hull/chain.h"
#include "core/hull/verify.h"
#include "test/unit/support/unit.h"

enum { VERTICES_MAX = 120, POINTS_BLOCK = 1, NODES_BLOCK = 2, BLOCK_COUNT = 5 };

/* Points on a parabola, and a chain of them all. */
typedef struct Stored {
  OchPoint points[VERTICES_MAX];
  uint8_t bytes[BLOCK_COUNT][OCH_BLOCK_SIZE];
  const uint8_t *blocks[BLOCK_COUNT];
  OchLayout layout;
  OchView view;
  uint32_t node_count;
  uint32_t root;
} Stored;

static Stored stored;

typedef enum Shape { RANDOM_SHAPE, DEEPEST_SHAPE } Shape;

/* A leaf has four vertices at most, so every node fits in ten words. */
static uint32_t store_subtree(uint32_t first, uint32_t last, Shape shape) {
  const uint32_t name = 10 * stored.node_count++;
  uint8_t *at = &stored.bytes[NODES_BLOCK + name / 1000][(size_t)(name % 1000) * 4];
  const OchMeasure measure = och_arc_along(stored.points + first, last - first + 1).measure;
  och_store_f64(at + 4, measure.length);
  och_store_f64(at + 12, measure.area);
  uint32_t words[4] = {first, first + 1, first + 2, first + 3};
  if (last - first <= (shape == DEEPEST_SHAPE ? 0 : unit_below(4))) {
    och_store_u32(at, last - first + 1);
  } else {
    words[2] = first + (shape == DEEPEST_SHAPE ? 0 : (uint32_t)unit_below(last - first));
    words[3] = words[2] + 1;
    words[0] = store_subtree(first, words[2], shape);
    words[1] = store_subtree(words[3], last, shape);
  }
  for (size_t i = 0; i < 4; i++) {
    och_store_u32(at + OCH_NODE_HEAD + 4 * i, words[i]);
  }
  return name;
}

static void store_chain(uint32_t count, Shape shape) {
  memset(&stored, 0, sizeof stored);
  for (size_t i = 0; i < count; i++) {
    stored.points[i] = (OchPoint){(double)i, (double)(i * i)};
    och_store_f64(&stored.bytes[POINTS_BLOCK][16 * i], stored.points[i].x);
    och_store_f64(&stored.bytes[POINTS_BLOCK][16 * i + 8], stored.points[i].y);
  }
  for (size_t i = 0; i < BLOCK_COUNT; i++) {
    stored.blocks[i] = stored.bytes[i];
  }
  stored.layout = (OchLayout){.count = count, .block_count = BLOCK_COUNT, .points = POINTS_BLOCK};
  stored.view = (OchView){.task = unit_task(), .layout = &stored.layout, .blocks = stored.blocks};
  stored.root = store_subtree(0, count - 1, shape);
}

static bool passes_for(const OchPoint *vertices, size_t count) {
  const bool passed = och_chain_verify(&stored.view, NODES_BLOCK, stored.root, vertices, count);
  EXPECT(unit_task()->status == (passed ? OCH_OK : OCH_CORRUPT), "%s", unit_task()->message);
  och_task_start(unit_task(), NULL, NULL);
  return passed;
}

static void only_its_own_vertices_pass(void) {
  for (uint32_t count = 1; count <= VERTICES_MAX; count++) {
    store_chain(count, RANDOM_SHAPE);
    EXPECT(passes_for(stored.points, count), "%u vertices", count);
    EXPECT(!passes_for(stored.points, count - 1) && !passes_for(stored.points + 1, count - 1),
           "%u vertices less an end", count);
    for (OchPoint *point = stored.points; point < stored.points + count; point++) {
      const double y = point->y;
      point->y = unit_nudge(y, 1);
      EXPECT(!passes_for(stored.points, count), "%u vertices, moved at %g", count, point->x);
      point->y = y;
    }
  }
}

/* On y = x^2, the area under the chord of m edges is (m^3 - m) / 6, which doubles hold exactly. */
static void expect_stretch(uint32_t first, uint32_t last) {
  const OchChain chain = {NODES_BLOCK, stored.root, first, last};
  const double edges = last - first;
  OchArc arc = och_arc_at(stored.points[first]);
  och_chain_measure(&stored.view, &chain, &arc);
  EXPECT(6 * arc.measure.area == edges * edges * edges - edges, "from %u to %u", first, last);
  OchPoint listed[VERTICES_MAX];
  OchPoints vertices = {listed, 0, VERTICES_MAX};
  och_chain_list(&stored.view, &chain, &vertices);
  EXPECT(vertices.count == last - first + 1, "from %u to %u", first, last);
  for (size_t i = 0; i < vertices.count; i++) {
    EXPECT(och_same_point(listed[i], stored.points[first + i]), "from %u to %u", first, last);
  }
  const OchLink link = och_chain_link(&stored.view, &chain, first);
  EXPECT(link.left == (first ? first - 1 : OCH_NO_RANK) && link.right == first, "at %u", first);
}

static void every_stretch_is_read(void) {
  enum { COUNT = 50 };
  store_chain(COUNT, RANDOM_SHAPE);
  for (uint32_t first = 0; first < COUNT; first++) {
    for (uint32_t last = first; last < COUNT; last++) {
      expect_stretch(first, last);
    }
  }
}

static void deep_chains_are_refused(void) {
  uint32_t count = 1;
  for (store_chain(count, DEEPEST_SHAPE); passes_for(stored.points, count);
       store_chain(++count, DEEPEST_SHAPE)) {
    expect_stretch(0, count - 1);
    EXPECT(count < VERTICES_MAX, "no depth is refused");
  }
  EXPECT(count > 70, "a depth of %u is refused", count);
}

void unit_tests(void) {
  unit_test("a chain passes for its own vertices and no others", only_its_own_vertices_pass);
  unit_test("every stretch of a chain is measured and listed", every_stretch_is_read);
  unit_test("a chain too deep for a query does not pass", deep_chains_are_refused);
}
