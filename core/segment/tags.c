#include "core/segment/tags.h"

/* ---- Writing ---- */

static void write_times(OchBuild *build) {
  OchWriter *writer = &build->writer;
  OchTagSections *sections = &build->layout.tags;
  for (uint32_t rank = 0; rank < build->layout.count && och_ok(build->task); rank++) {
    och_store_f64(och_writer_room(writer, 8), build->tags[rank].time_floor);
    sections->has_rests |= build->tags[rank].time_rest != 0;
  }
  och_writer_flush(writer);
  OchPacker packer = och_packer(writer, OCH_REST_BITS);
  for (uint32_t rank = 0; sections->has_rests && rank < build->layout.count; rank++) {
    och_pack(&packer, build->tags[rank].time_rest);
  }
  och_writer_flush(writer);
}

/* Lists the rows' keys in their order, and leaves each row with its key's place in the list. */
static void renumber_keys(OchBuild *build, const OchKeys *keys, OchKeyNumbers *listed) {
  OchTask *task = build->task;
  const uint32_t count = build->layout.count;
  uint32_t *places = och_alloc_zeroed(task, keys->records.count, sizeof *places);
  for (uint32_t rank = 0; places && rank < count; rank++) {
    if (places[build->tags[rank].key]++ == 0) {
      OCH_PUSH(task, listed, build->tags[rank].key);
    }
  }
  och_keys_sort(task, keys, listed);
  build->run_starts = och_alloc_zeroed(task, listed->count + 1, sizeof *build->run_starts);
  if (places && build->run_starts && och_ok(task)) {
    for (uint32_t i = 0; i < listed->count; i++) {
      build->run_starts[i + 1] = build->run_starts[i] + places[listed->at[i]];
      places[listed->at[i]] = i;
    }
    for (uint32_t rank = 0; rank < count; rank++) {
      build->tags[rank].key = places[build->tags[rank].key];
    }
  }
  och_free(places);
}

static void write_keys(OchBuild *build, const OchKeys *keys, const OchKeyNumbers *listed) {
  OchWriter *writer = &build->writer;
  OchTagSections *sections = &build->layout.tags;
  sections->key_count = (uint32_t)listed->count;
  och_layout_measure(&build->layout);
  OchPacker packer = och_packer(writer, sections->key_bits);
  for (uint32_t rank = 0; listed->count > 1 && rank < build->layout.count; rank++) {
    och_pack(&packer, build->tags[rank].key);
  }
  och_writer_flush(writer);
  for (size_t i = 0; i < listed->count; i++) {
    sections->key_size += (uint32_t)och_key_at(keys, listed->at[i]).size;
    uint8_t *record = och_writer_room(writer, OCH_KEY_RECORD);
    och_store_u32(record, build->run_starts[i + 1]);
    och_store_u32(record + 4, sections->key_size);
  }
  och_writer_flush(writer);
  for (size_t i = 0; i < listed->count && och_tick(build->task, 1); i++) {
    const OchKey key = och_key_at(keys, listed->at[i]);
    for (size_t j = 0; j < key.size; j++) {
      *och_writer_room(writer, 1) = key.bytes[j];
    }
  }
  och_writer_flush(writer);
  sections->only_key_hash = listed->count == 1 ? och_key_hash(och_key_at(keys, listed->at[0])) : 0;
}

void och_write_tags(OchBuild *build, const OchKeys *keys) {
  och_writer_flush(&build->writer);
  if (build->layout.tags.has_times && och_ok(build->task)) {
    write_times(build);
  }
  OchKeyNumbers listed = {0};
  if (keys && och_ok(build->task)) {
    renumber_keys(build, keys, &listed);
  }
  if (keys && och_ok(build->task)) {
    write_keys(build, keys, &listed);
  }
  och_free(listed.at);
}

/* ---- The directory ---- */

typedef enum KeyField { RUN_END = 0, BYTES_END = 4 } KeyField;

/* A key's record says where its run and its bytes end, and so where the next key's start. */
static OchSlots key_span(OchView *view, uint32_t number, KeyField field, uint32_t limit) {
  const uint32_t section = view->layout->tags.directory;
  const uint32_t end =
      och_min(och_load_u32(och_record(view, section, OCH_KEY_RECORD, number) + field), limit);
  const uint32_t first =
      number > 0 ? och_load_u32(och_record(view, section, OCH_KEY_RECORD, number - 1) + field) : 0;
  return (OchSlots){och_min(first, end), end};
}

OchSlots och_key_run(OchView *view, uint32_t number) {
  return key_span(view, number, RUN_END, view->layout->count);
}

/* Takes from the front of a span of bytes as many as one block holds. */
static OchKey take_key_piece(OchView *view, OchSlots *span) {
  const uint32_t size =
      och_min(span->end - span->first, OCH_BLOCK_DATA - span->first % OCH_BLOCK_DATA);
  const uint8_t *bytes = och_record(view, view->layout->tags.key_bytes, 1, span->first);
  span->first += size;
  return (OchKey){bytes, size};
}

static int compare_stored_key(OchView *view, uint32_t number, OchKey key) {
  OchSlots span = key_span(view, number, BYTES_END, view->layout->tags.key_size);
  while (span.first < span.end) {
    const OchKey piece = take_key_piece(view, &span);
    const OchKey start = {key.bytes, key.size < piece.size ? key.size : piece.size};
    const int order = och_compare_keys(piece, start);
    if (order != 0) {
      return order;
    }
    key = (OchKey){key.bytes + piece.size, key.size - piece.size};
  }
  return key.size > 0 ? -1 : 0;
}

uint32_t och_search_key(OchView *view, OchKey key, uint32_t hint) {
  uint32_t low = 0;
  uint32_t high = view->layout->tags.key_count;
  /* A call often asks for the key of the call before, or for the next. */
  for (uint32_t step = 0; low < high; step++) {
    const bool is_hinted = step < 2 && hint + step >= low && hint + step < high;
    const uint32_t middle = is_hinted ? hint + step : low + (high - low) / 2;
    const int order = compare_stored_key(view, middle, key);
    if (order == 0) {
      return middle;
    }
    low = order < 0 ? middle + 1 : low;
    high = order < 0 ? high : middle;
  }
  return OCH_NO_KEY;
}

OchKey och_read_key(OchView *view, uint32_t number, OchBytes *bytes) {
  static const uint8_t zero = 0;
  OchSlots span = key_span(view, number, BYTES_END, view->layout->tags.key_size);
  if (span.first == span.end) {
    och_view_damaged(view);
  }
  for (bytes->count = 0; span.first < span.end && och_ok(view->task);) {
    const OchKey piece = take_key_piece(view, &span);
    if (OCH_RESERVE(view->task, bytes, piece.size)) {
      memcpy(bytes->at + bytes->count, piece.bytes, piece.size);
      bytes->count += piece.size;
    }
  }
  const bool is_read = bytes->count > 0 && och_ok(view->task);
  return is_read ? (OchKey){bytes->at, bytes->count} : (OchKey){&zero, 1};
}

/* ---- Whole rows ---- */

static uint32_t translate_key(OchEntryReader *reader, uint32_t number) {
  OchView *view = &reader->view;
  if (!reader->numbers) {
    reader->numbers =
        och_alloc_zeroed(view->task, view->layout->tags.key_count, sizeof *reader->numbers);
  }
  if (reader->numbers && reader->numbers[number] == 0) {
    const OchKey key = och_read_key(view, number, &reader->bytes);
    reader->numbers[number] = och_keys_add(view->task, reader->keys, key) + 1;
  }
  return reader->numbers ? reader->numbers[number] - 1 : OCH_NO_KEY;
}

OchEntry och_entry_at(OchEntryReader *reader, uint32_t rank) {
  OchView *view = &reader->view;
  OchEntry entry = {.point = och_point_at(view, rank), .id = och_id_at(view, rank)};
  if (view->layout->tags.has_times) {
    const OchTime time = och_time_at(view, rank);
    entry.tag = (OchTag){time.floor, time.rest, 0};
  }
  if (view->layout->tags.key_count > 0) {
    entry.tag.key = translate_key(reader, och_key_of_rank(view, rank));
  }
  return entry;
}

void och_entry_reader_free(OchEntryReader *reader) {
  och_free(reader->numbers);
  och_free(reader->bytes.at);
}

/* ---- Checking ---- */

static bool is_stored_time(OchTime time) {
  if (time.rest > 0) {
    return fabs(time.floor) <= 0x1p63 && time.floor < 0x1p63 &&
           time.rest < nextafter(time.floor, HUGE_VAL) - time.floor;
  }
  return time.floor < HUGE_VAL && (time.floor != 0 || !signbit(time.floor));
}

static bool directory_is_sound(OchView *view, OchBytes *bytes) {
  const OchTagSections *tags = &view->layout->tags;
  OchSlots run = {0, 0};
  for (uint32_t number = 0; number < tags->key_count && och_tick(view->task, 1); number++) {
    const OchKey key = och_read_key(view, number, bytes);
    run = och_key_run(view, number);
    if (run.first == run.end || (number > 0 && compare_stored_key(view, number - 1, key) >= 0) ||
        tags->only_key_hash != (tags->key_count == 1 ? och_key_hash(key) : 0)) {
      return false;
    }
  }
  return tags->key_count == 0 || run.end == view->layout->count;
}

bool och_tags_verify(OchView *view) {
  const OchLayout *layout = view->layout;
  OchBytes bytes = {0};
  if (!directory_is_sound(view, &bytes)) {
    och_fail(view->task, OCH_CORRUPT, "its directory of keys is wrong");
  }
  och_free(bytes.at);
  for (uint32_t rank = 0; layout->tags.has_times && rank < layout->count && och_tick(view->task, 1);
       rank++) {
    if (!is_stored_time(och_time_at(view, rank))) {
      och_fail(view->task, OCH_CORRUPT, "a row has a time that cannot be stored");
    }
  }
  return och_ok(view->task);
}
