/* The walk goes down from the root with a stretch of the expected vertices, which each bridge
 * splits in two. No stretch is empty, so the walk ends even if the nodes form a loop. */
#include "core/hull/verify.h"

#include "core/plane/measure.h"

#include <math.h>

enum {
  NAMES_PER_BLOCK = OCH_BLOCK_DATA / 4,
  SOUND_HEIGHT_MAX = 80 /* more than any chain needs, and less than a query gives up at */
};

/* A copy of a node, which outlasts its block's stay in the cache. */
typedef struct CopiedNode {
  uint32_t count; /* of a leaf's vertices; 0 for an inner node */
  OchMeasure measure;
  uint32_t words[OCH_NODE_VERTICES]; /* a leaf's ranks, or two children and then a bridge */
} CopiedNode;

enum { BRIDGE_WORD = 2 };

typedef struct ChainCheck {
  OchView *view;
  uint32_t section;
  uint64_t names;         /* every node's name is below this */
  const OchPoint *left;   /* the first of the expected vertices */
  size_t left_count;      /* how many those are */
  const OchPoint *right;  /* the rest, from right to left */
  size_t count;           /* of both together */
  OchChainSeries *series; /* may be NULL */
} ChainCheck;

/* What a parent needs to know of a node that has passed. */
typedef struct SoundNode {
  uint32_t ends[2]; /* ranks, by hand */
  OchMeasure measure;
  uint32_t height;
} SoundNode;

static bool chain_fault(const ChainCheck *check, const char *what) {
  och_fail(check->view->task, OCH_CORRUPT, "a stored hull has %s", what);
  return false;
}

static bool copy_node(const ChainCheck *check, uint32_t name, CopiedNode *node) {
  if (name >= check->names) {
    return chain_fault(check, "a node out of bounds");
  }
  const uint32_t offset = name % NAMES_PER_BLOCK * 4;
  const uint8_t *at = och_block(check->view, check->section + name / NAMES_PER_BLOCK) + offset;
  node->count = och_load_u32(at);
  const uint32_t words = node->count ? node->count : OCH_NODE_BRIDGE / 4;
  if (words > OCH_NODE_VERTICES || offset + OCH_NODE_HEAD + 4 * words > OCH_BLOCK_DATA) {
    return chain_fault(check, "a node out of bounds");
  }
  node->measure = (OchMeasure){och_load_f64(at + 4), och_load_f64(at + 12)};
  for (size_t i = 0; i < words; i++) {
    node->words[i] = och_load_u32(at + OCH_NODE_HEAD + 4 * i);
  }
  return och_tick(check->view->task, words);
}

static OchPoint expected_vertex(const ChainCheck *check, size_t index) {
  return index < check->left_count ? check->left[index] : check->right[check->count - 1 - index];
}

static bool check_vertex(const ChainCheck *check, uint32_t rank, size_t index) {
  return (rank < check->view->layout->count &&
          och_same_point(och_point_at(check->view, rank), expected_vertex(check, index))) ||
         chain_fault(check, "the wrong vertices");
}

/* Infinity is near the largest doubles, since a sum may overflow on one build and not another. */
static bool measure_is_near(double stored, double computed, double slack) {
  computed = fmin(computed, DBL_MAX);
  return stored >= 0 && fabs(fmin(stored, DBL_MAX) - computed) <= 1e-13 * computed + slack;
}

/* Another build may have rounded otherwise. A node adds 62 positive terms at most, so two builds
 * differ by well under 1e-13 of the sum, besides the errors of the terms. A triangle's area is off
 * by 2 DBL_EPSILON |chord| |edge| at most (measure.c). No chord is longer than the chain, and the
 * edges add up to it, so each build is within 2 DBL_EPSILON length^2. DBL_MIN covers underflow. */
static bool check_measure(const ChainCheck *check, OchMeasure stored, OchMeasure computed) {
  if (!measure_is_near(stored.length, computed.length, DBL_MIN)) {
    return chain_fault(check, "a wrong length");
  }
  const double slack = 4 * DBL_EPSILON * computed.length * computed.length + DBL_MIN;
  return measure_is_near(stored.area, computed.area, slack) || chain_fault(check, "a wrong area");
}

/* Here and below, the node should have the expected vertices from `first` to `last`. */
static bool check_leaf_node(const ChainCheck *check, const CopiedNode *node, size_t first,
                            size_t last, SoundNode *sound) {
  if (node->count != last - first + 1) {
    return chain_fault(check, "the wrong vertices");
  }
  OchArc arc = och_arc_at(expected_vertex(check, first));
  for (size_t i = 0; i < node->count; i++) {
    if (!check_vertex(check, node->words[i], first + i)) {
      return false;
    }
    och_arc_extend(&arc, expected_vertex(check, first + i));
  }
  *sound = (SoundNode){{node->words[0], node->words[node->count - 1]}, node->measure, 1};
  return check_measure(check, node->measure, arc.measure);
}

/* The first expected vertex that is not left of a row, or `last`. */
static size_t find_expected(const ChainCheck *check, uint32_t rank, size_t first, size_t last) {
  const OchPoint point = och_point_at(check->view, och_min(rank, check->view->layout->count - 1));
  while (first < last) {
    const size_t middle = first + (last - first) / 2;
    if (och_left_of(expected_vertex(check, middle), point)) {
      first = middle + 1;
    } else {
      last = middle;
    }
  }
  return first;
}

static bool check_subtree(const ChainCheck *check, uint32_t name, size_t first, size_t last,
                          uint32_t depth, SoundNode *sound);

static bool check_inner_node(const ChainCheck *check, const CopiedNode *node, size_t first,
                             size_t last, uint32_t depth, SoundNode *sound) {
  const uint32_t *bridge = node->words + BRIDGE_WORD;
  const size_t split = find_expected(check, bridge[OCH_LEFT], first, last);
  if (split == last) {
    return chain_fault(check, "a wrong bridge");
  }
  SoundNode left;
  SoundNode right;
  if (!check_subtree(check, node->words[OCH_LEFT], first, split, depth + 1, &left) ||
      !check_subtree(check, node->words[OCH_RIGHT], split + 1, last, depth + 1, &right)) {
    return false;
  }
  if (bridge[OCH_LEFT] != left.ends[OCH_RIGHT] || bridge[OCH_RIGHT] != right.ends[OCH_LEFT]) {
    return chain_fault(check, "a wrong bridge");
  }
  OchArc arc = {expected_vertex(check, first), expected_vertex(check, split), left.measure};
  const OchArc rest = {expected_vertex(check, split + 1), expected_vertex(check, last),
                       right.measure};
  och_arc_join(&arc, &rest);
  *sound = (SoundNode){{left.ends[OCH_LEFT], right.ends[OCH_RIGHT]},
                       node->measure,
                       1 + och_max(left.height, right.height)};
  return check_measure(check, node->measure, arc.measure);
}

/* A node that has passed before is right if its two ends are. */
static bool check_known_node(const ChainCheck *check, const CopiedNode *node, size_t first,
                             size_t last, SoundNode *sound) {
  sound->measure = node->measure;
  for (size_t hand = OCH_LEFT; hand <= OCH_RIGHT; hand++) {
    CopiedNode outer = *node;
    while (outer.count == 0) {
      if (!copy_node(check, outer.words[hand], &outer)) {
        return false;
      }
    }
    sound->ends[hand] = outer.words[hand == OCH_LEFT ? 0 : outer.count - 1];
  }
  return check_vertex(check, sound->ends[OCH_LEFT], first) &&
         check_vertex(check, sound->ends[OCH_RIGHT], last);
}

static bool check_subtree(const ChainCheck *check, uint32_t name, size_t first, size_t last,
                          uint32_t depth, SoundNode *sound) {
  OchChainSeries *series = check->series;
  CopiedNode node = {0};
  if (!copy_node(check, name, &node)) {
    return false;
  }
  const uint32_t known_height = series ? series->heights.at[name] : 0;
  if (depth + och_max(known_height, 1) > SOUND_HEIGHT_MAX) {
    return chain_fault(check, "too many levels");
  }
  if (known_height > 0 && (last < check->left_count || first >= check->left_count)) {
    sound->height = known_height;
    return check_known_node(check, &node, first, last, sound);
  }
  if (node.count > 0 ? !check_leaf_node(check, &node, first, last, sound)
                     : !check_inner_node(check, &node, first, last, depth, sound)) {
    return false;
  }
  if (series && known_height == 0 && OCH_RESERVE(check->view->task, &series->checked, 1)) {
    series->checked.at[series->checked.count++] = name;
    series->heights.at[name] = (uint8_t)sound->height;
  }
  return och_ok(check->view->task);
}

static bool check_whole_chain(const ChainCheck *check, uint32_t root) {
  SoundNode sound;
  return check->count > 0 ? check_subtree(check, root, 0, check->count - 1, 0, &sound)
                          : chain_fault(check, "the wrong vertices");
}

bool och_chain_verify(OchView *view, uint32_t section, uint32_t root, const OchPoint *vertices,
                      size_t count) {
  const uint64_t names = (uint64_t)(view->layout->block_count - section) * NAMES_PER_BLOCK;
  const ChainCheck check = {view, section, names, vertices, count, vertices, count, NULL};
  return check_whole_chain(&check, root);
}

bool och_series_start(OchTask *task, OchChainSeries *series, uint32_t section, uint32_t blocks) {
  series->flanks[OCH_LEFT].count = series->flanks[OCH_RIGHT].count = 0;
  while (series->checked.count > 0) {
    series->heights.at[series->checked.at[--series->checked.count]] = 0;
  }
  if (series->section != section) {
    och_free(series->heights.at);
    series->heights.at = och_alloc_zeroed(task, blocks, NAMES_PER_BLOCK);
    series->heights.count = series->heights.at ? (size_t)blocks * NAMES_PER_BLOCK : 0;
    series->section = section;
  }
  return och_ok(task);
}

bool och_series_verify(OchView *view, OchChainSeries *series, uint32_t root) {
  const OchPoints *left = &series->flanks[OCH_LEFT];
  const OchPoints *right = &series->flanks[OCH_RIGHT];
  const ChainCheck check = {.view = view,
                            .section = series->section,
                            .names = series->heights.count,
                            .left = left->at,
                            .left_count = left->count,
                            .right = right->at,
                            .count = left->count + right->count,
                            .series = series};
  return check_whole_chain(&check, root);
}

void och_series_free(OchChainSeries *series) {
  och_free(series->flanks[OCH_LEFT].at);
  och_free(series->flanks[OCH_RIGHT].at);
  och_free(series->heights.at);
  och_free(series->checked.at);
  *series = (OchChainSeries){0};
}
