#include "core/index/part.h"

#include "core/segment/lookup.h"
#include "core/store/writer.h"
#include "core/trees/build.h"

enum { PAGE_WORDS = OCH_PAGE_RANKS / 64 };

static void drop_dead_segment(OchPart *part) {
  och_segment_release(part->dead_segment);
  och_free(part->in_dead_segment);
  part->dead_segment = NULL;
  part->in_dead_segment = NULL;
}

void och_part_forget_tombstones(OchPart *part) {
  och_free(part->pages);
  och_free(part->tombstones);
  part->pages = NULL;
  part->tombstones = NULL;
  part->dead = 0;
}

void och_part_free(OchPart *part) {
  och_part_forget_tombstones(part);
  drop_dead_segment(part);
  och_segment_release(part->segment);
}

/* ---- Tombstones ---- */

/* Returns the number of tombstones in the page. */
static uint32_t read_tombstone_page(OchTask *task, const OchPart *part, uint32_t page,
                                    OchBitset *tombstones) {
  uint8_t block[OCH_BLOCK_SIZE];
  OchStore store = part->segment->blocks.store;
  store.salt = part->pages[page];
  if (!och_read_block(task, &store, 0, block)) {
    return 0;
  }
  uint32_t count = 0;
  for (uint32_t i = 0; i < PAGE_WORDS; i++) {
    const uint64_t bits = och_load_u64(block + (size_t)8 * i);
    const uint32_t word = page * PAGE_WORDS + i;
    if (bits && word * 64 + och_highest_bit(bits) >= och_part_ranks(part)) {
      och_fail(task, OCH_CORRUPT, "a tombstone is on no row");
    } else if (bits) {
      och_bitset_add_word(tombstones, word, bits);
      count += och_count_bits(bits);
    }
  }
  return count;
}

static bool holds_all_bits(const OchBitset *set, const OchBitset *members) {
  uint64_t missing = 0;
  for (uint32_t word = 0; word < set->word_count; word++) {
    missing |= members->words[word] & ~set->words[word];
  }
  return missing == 0;
}

static void read_tombstones(OchTask *task, OchPart *part) {
  OchBitset *tombstones = och_bitset_new(task, och_part_ranks(part));
  if (!tombstones) {
    return;
  }
  uint32_t count = 0;
  for (uint32_t page = 0; part->pages && page < och_part_page_count(part); page++) {
    count += part->pages[page] ? read_tombstone_page(task, part, page, tombstones) : 0;
  }
  if (count != part->dead) {
    och_fail(task, OCH_CORRUPT, "a segment has the wrong number of tombstones");
  }
  if (!och_ok(task)) {
    och_free(tombstones);
    return;
  }
  part->tombstones = tombstones;
  /* The trees of the dead rows outlast a merge, but not a rollback that revives one of them. */
  if (part->dead_segment && !holds_all_bits(tombstones, part->in_dead_segment)) {
    drop_dead_segment(part);
  }
}

OchView och_part_view(OchTask *task, OchPart *part) {
  if (part->dead > 0 && !part->tombstones) {
    read_tombstones(task, part);
  }
  return och_view(task, part->segment, part->tombstones);
}

void och_part_remove(OchTask *task, OchPart *part, uint32_t rank) {
  if (!part->tombstones) {
    read_tombstones(task, part);
  }
  if (!part->pages) {
    part->pages = och_alloc_zeroed(task, och_part_page_count(part), sizeof *part->pages);
  }
  if (part->tombstones && part->pages && och_ok(task)) {
    OCH_ASSERT(!och_bitset_has(part->tombstones, rank));
    och_bitset_add(part->tombstones, rank);
    part->pages[rank / OCH_PAGE_RANKS] = 0;
    part->dead++;
  }
}

void och_part_write_tombstones(OchTask *task, OchPart *part, const OchVolume *volume) {
  const OchBitset *tombstones = part->pages ? part->tombstones : NULL;
  for (uint32_t page = 0; tombstones && page < och_part_page_count(part) && och_ok(task); page++) {
    const uint32_t first = page * OCH_PAGE_RANKS;
    const uint32_t last = och_min(first + OCH_PAGE_RANKS, och_part_ranks(part)) - 1;
    if (part->pages[page] == 0 && och_bitset_next(tombstones, first, last) != OCH_NO_BIT) {
      const OchStore store = volume->create(task, volume->context);
      OchWriter writer = {.task = task, .store = &store};
      for (uint32_t word = first / 64; word <= last / 64; word++) {
        och_store_u64(och_writer_room(&writer, 8), tombstones->words[word]);
      }
      och_writer_flush(&writer);
      part->pages[page] = store.salt;
    }
  }
}

/* ---- Counting ---- */

static uint32_t dead_without_trees(const OchPart *part) {
  return part->dead - (part->dead_segment ? part->dead_segment->layout.count : 0);
}

static void build_dead_segment(OchTask *task, OchPart *part, OchRecipe recipe) {
  OchEntryReader reader = {.view = och_view(task, part->segment, NULL), .keys = recipe.keys};
  OchEntries rows = {0};
  const uint32_t last = och_part_ranks(part) - 1;
  for (uint32_t rank = 0; rank <= last && och_tick(task, 1); rank++) {
    rank = och_bitset_next(part->tombstones, rank, last);
    if (rank == OCH_NO_BIT) {
      break;
    }
    OchEntry row = och_entry_at(&reader, rank);
    row.id = rank;
    OCH_PUSH(task, &rows, row);
  }
  och_entry_reader_free(&reader);
  recipe.orientations.count = 0;
  OchBitset *members = och_bitset_copy(task, part->tombstones);
  OchSegment *segment = och_segment_of_rows(task, &rows, &recipe);
  if (segment) {
    drop_dead_segment(part);
    part->dead_segment = segment;
    part->in_dead_segment = members;
  } else {
    och_free(members);
  }
}

/* Tests the dead rows that have no trees and lie between the region's least and greatest x. */
static uint32_t test_dead_rows(OchView *view, OchPart *part, const OchSelection *selection) {
  const OchRegion *region = selection->region;
  OchBox box = view->layout->box;
  if (region && !och_region_box(region, &box)) {
    return 0;
  }
  OchLookup ends[] = {{box.min, OCH_BEFORE_TIES, 0}, {box.max, OCH_AFTER_TIES, 0}};
  och_search_ranks(view, ends, OCH_LENGTH(ends));
  uint32_t count = 0;
  for (uint32_t word = ends[0].rank / 64; word * 64 < ends[1].rank && och_tick(view->task, 1);
       word++) {
    uint64_t bits = part->tombstones->words[word];
    bits &= part->in_dead_segment ? ~part->in_dead_segment->words[word] : UINT64_MAX;
    for (; bits; bits &= bits - 1) {
      const uint32_t rank = word * 64 + och_lowest_bit(bits);
      const OchPoint point = och_point_at(view, rank);
      count += och_box_holds(&box, point) && och_is_selected(view, selection, rank) &&
               (!region || och_region_holds(region, point));
      part->dead_tested++;
    }
  }
  return count;
}

static uint32_t count_by_listing(OchView view, OchQuery *query, const OchRegion *region) {
  OchRemainder rest = och_query_rows(query, view, region);
  uint32_t count = 0;
  while (och_next_rank(&view, &rest) != OCH_NO_RANK) {
    count++;
  }
  och_remainder_free(&rest);
  return count;
}

uint32_t och_share_count(const OchShare *share, const OchSelection *selection, OchQuery *query,
                         const OchRecipe *recipe) {
  enum { FEW_DEAD = 256, BUILD_COST = 16 }; /* the cost of a row, in tests */
  enum { RANKS_PER_LISTED = 1024 };         /* passing so many costs as much as listing a row */
  OchPart *part = share->part;
  OchView view = share->view;
  OchTask *task = view.task;
  view.tombstones = NULL;
  uint32_t count = och_query_count(query, view, selection->region);
  if (count == 0 || part->dead == 0 || !och_ok(task)) {
    return count;
  }
  if (view.order != OCH_BY_PLACE && count < och_part_ranks(part) / RANKS_PER_LISTED) {
    return count_by_listing(share->view, query, selection->region);
  }
  if (dead_without_trees(part) > FEW_DEAD &&
      part->dead_tested > (uint64_t)BUILD_COST * part->dead) {
    part->dead_tested = 0;
    build_dead_segment(task, part, *recipe);
  }
  if (part->dead_segment) {
    OchView dead = och_view(task, part->dead_segment, NULL);
    count -=
        och_view_narrow(&dead, selection, 0) ? och_query_count(query, dead, selection->region) : 0;
  }
  return dead_without_trees(part) > 0 ? count - test_dead_rows(&view, part, selection) : count;
}
