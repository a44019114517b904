/* Sorting and searching. */
#include "core/base/sort.h"
#include "core/base/ids.h"
#include "core/segment/guess.h"
#include "test/unit/support/inputs.h"
#include "test/unit/support/unit.h"

enum { ITEMS_MAX = 30000, KEY_KINDS = 7 };

static uint64_t keys[ITEMS_MAX];
static OchKeyed items[ITEMS_MAX];
static OchKeyed spare[ITEMS_MAX];

static uint64_t key_of_kind(int kind, size_t index) {
  switch (kind) {
  case 0:
    return unit_random();
  case 1:
    return unit_below(3);
  case 2:
    return UINT64_MAX - index / 2;
  case 3:
    return index;
  case 4: /* one far outlier */
    return index == 1 ? UINT64_MAX : unit_below(5000);
  case 5: /* one bucket stays large at every depth */
    return UINT64_C(1) << unit_below(64);
  default:
    return 7;
  }
}

static void fill_items(int kind, size_t count) {
  for (size_t i = 0; i < count; i++) {
    keys[i] = key_of_kind(kind, i);
    items[i] = (OchKeyed){keys[i], (uint32_t)i};
  }
}

static bool key_precedes(const void *context, uint32_t a, uint32_t b) {
  const uint64_t *by_index = context;
  return by_index[a] < by_index[b];
}

static void sort_by_comparing(OchTask *task, OchKeyed *sorted, OchKeyed *room, size_t count) {
  och_sort_by(task, sorted, room, count, key_precedes, keys);
}

static void (*const sorts[])(OchTask *, OchKeyed *, OchKeyed *, size_t) = {och_sort_keys,
                                                                           sort_by_comparing};

/* Items that rise strictly by key and then index are distinct, so none is lost. */
static void sorts_are_stable(void) {
  static const size_t counts[] = {0, 1, 2, 3, 24, 25, 26, 511, 512, 1024, 1025, ITEMS_MAX};
  for (size_t sort = 0; sort < OCH_LENGTH(sorts); sort++) {
    for (int kind = 0; kind < KEY_KINDS; kind++) {
      for (const size_t *count = counts; count < counts + OCH_LENGTH(counts); count++) {
        fill_items(kind, *count);
        sorts[sort](unit_task(), items, spare, *count);
        for (const OchKeyed *item = items; item < items + *count; item++) {
          EXPECT(item->index < *count && item->key == keys[item->index] &&
                     (item == items || item[-1].key < item->key ||
                      (item[-1].key == item->key && item[-1].index < item->index)),
                 "sort %zu of %zu keys of kind %d, at %td", sort, *count, kind, item - items);
        }
      }
    }
  }
}

static void cancel(OchTask *task) {
  och_fail(task, OCH_HOST, "cancelled");
}

static void sorts_can_be_cancelled(void) {
  for (size_t sort = 0; sort < OCH_LENGTH(sorts); sort++) {
    OchTask task;
    och_task_start(&task, cancel, NULL);
    fill_items(0, ITEMS_MAX);
    sorts[sort](&task, items, spare, ITEMS_MAX);
    EXPECT(task.status == OCH_HOST, "sort %zu", sort);
  }
}

static void keys_order_as_doubles(void) {
  EXPECT(och_double_key(-0.0) == och_double_key(0.0), "zeros");
  for (int round = 0; round < 10000; round++) {
    const Scale scale = random_scale();
    const double a = round % 100 ? unit_double(scale.low, scale.high) : 0;
    const double b = round % 3 ? unit_nudge(a, unit_between(-1, 1)) : unit_double(-1074, 1023);
    EXPECT((och_double_key(a) < och_double_key(b)) == (a < b) &&
               och_key_double(och_double_key(a)) == a,
           "%a and %a", a, b);
  }
}

typedef struct Search {
  uint32_t low;
  uint32_t high;
  uint32_t answer;
} Search;

static bool comes_before_answer(const void *target, uint32_t index) {
  const Search *search = target;
  EXPECT(index >= search->low && index < search->high, "read %u", index);
  return index < search->answer;
}

static void gallops_from_any_hint(void) {
  for (uint32_t low = 0; low < 3; low++) {
    for (uint32_t high = low; high < 40; high++) {
      for (uint32_t answer = low; answer <= high; answer++) {
        for (uint32_t hint = 0; hint < high + 2; hint++) {
          const Search search = {low, high, answer};
          EXPECT(och_gallop(&search, comes_before_answer, low, high, hint) == answer,
                 "%u from %u to %u, with the hint %u", answer, low, high, hint);
        }
      }
    }
  }
}

/* A set of the ids -32 to 31, scaled so that their differences overflow. */
static int64_t id_of_bit(int bit) {
  return (bit - 32) * (INT64_C(1) << 58);
}

static OchIds ids_of_bits(uint64_t bits) {
  OchIds ids = {0};
  for (int i = 0; i < 128; i++) {
    if (bits >> i * 37 % 64 & 1) {
      OCH_PUSH(unit_task(), &ids, id_of_bit(i * 37 % 64));
    }
  }
  EXPECT(och_ids_sort(unit_task(), &ids), "sorted");
  return ids;
}

static void ids_are_sets(void) {
  for (int round = 0; round < 300; round++) {
    const uint64_t before = round % 5 ? unit_random() : 0;
    const uint64_t after = round % 7 ? unit_random() : 0;
    OchIds ids = ids_of_bits(before & after);
    const OchIds in = ids_of_bits(after & ~before);
    och_ids_add(unit_task(), &ids, &in);
    EXPECT(ids.count == och_count_bits(after), "round %d", round);
    for (int bit = 0; bit < 64; bit++) {
      EXPECT(och_ids_hold(&ids, id_of_bit(bit)) == (after >> bit & 1), "round %d", round);
    }
    och_free(ids.at);
    och_free(in.at);
  }
}

void unit_tests(void) {
  unit_test("both sorts are stable, however the keys are spread", sorts_are_stable);
  unit_test("both sorts can be cancelled", sorts_can_be_cancelled);
  unit_test("keys order as their doubles do", keys_order_as_doubles);
  unit_test("a galloping search stays in its range, from any hint", gallops_from_any_hint);
  unit_test("sets of ids are sorted, searched and added to", ids_are_sets);
}
