/* The table-valued function ochull_groups(idx [, region [, from, to]]). Each group is an ordinary
 * query for one key. */
#include "ext/functions/functions.h"
#include "ext/functions/hull.h"
#include "ext/vtab/listing.h"

enum { GROUP_KEY, GROUP_COUNT, GROUP_HULL, GROUP_PERIMETER, GROUP_AREA, GROUP_COLUMNS };

/* Its hull and then its key are among the listing's bytes. */
typedef struct Group {
  size_t start;
  size_t key_size;
  size_t hull_size;
  uint64_t count;
  OchMeasure measure;
  OchAffinity affinity;
} Group;

typedef struct Grouping {
  const OchListingCall *call;
  OchBytes *bytes;
  OchBytes scratch;
  OchPoints vertices;
} Grouping;

static bool is_asked_for(const OchListingCall *call, unsigned column) {
  return call->columns >> column & 1;
}

static void append_group_bytes(const Grouping *grouping, const uint8_t *bytes, size_t size) {
  OchBytes *all = grouping->bytes;
  if (size > 0 && OCH_RESERVE(grouping->call->task, all, size)) {
    memcpy(all->at + all->count, bytes, size);
    all->count += size;
  }
}

/* The key as one of the selected rows spells it. */
static OchKey spell_group_key(Grouping *grouping, const OchSelection *selection) {
  const OchListingCall *call = grouping->call;
  OchSource *source = &call->table->follower.mirror.source;
  OchKey key = *selection->key;
  if (is_asked_for(call, GROUP_KEY) && och_key_is_folded(key, source->key_rules)) {
    OchScan *scan = och_scan_open(call->task, call->index, selection);
    OchRow row;
    if (scan && och_scan_next(call->task, scan, &row)) {
      och_source_spell_key(call->task, source, row.id, &grouping->scratch, &key);
    }
    och_scan_close(scan);
  }
  return key;
}

/* Works out what is asked for, and returns whether the group has any point. */
static bool find_group(Grouping *grouping, const OchSelection *selection, Group *group) {
  const OchListingCall *call = grouping->call;
  const bool measures = is_asked_for(call, GROUP_PERIMETER) || is_asked_for(call, GROUP_AREA);
  const bool draws = is_asked_for(call, GROUP_HULL);
  if (is_asked_for(call, GROUP_COUNT) || (!measures && !draws)) {
    group->count = och_index_count(call->task, call->index, selection);
    if (group->count == 0) {
      return false;
    }
  }
  if (measures && !och_index_measure(call->task, call->index, selection, &group->measure)) {
    return false;
  }
  if (draws) {
    grouping->scratch.count = 0;
    och_index_wkb(call->task, call->index, selection, &grouping->vertices, &grouping->scratch);
    group->hull_size = grouping->scratch.count;
    append_group_bytes(grouping, grouping->scratch.at, group->hull_size);
  }
  return (!draws || group->hull_size > 0) && och_ok(call->task);
}

static void list_partitions(const OchListingCall *call, OchListed *listed) {
  OchTask *task = call->task;
  const OchConfig *config = &call->table->config;
  if (!config->source.partition) {
    och_refuse(task, OCH_INVALID,
               "index \"%w\" has no partition column to group by; create it with partition=COLUMN",
               config->place.name);
    return;
  }
  OchKeys keys = {0};
  OchKeyNumbers order = {0};
  och_index_keys(task, call->index, call->selection, &keys, &order);
  Group *groups = listed->items = och_alloc(task, order.count, sizeof *groups);
  Grouping grouping = {.call = call, .bytes = &listed->bytes};
  for (size_t i = 0; groups && i < order.count && och_tick(task, 1); i++) {
    OchKey key = och_key_at(&keys, order.at[i]);
    const OchSelection selection = {call->selection->region, &key, call->selection->window};
    Group group = {.start = listed->bytes.count,
                   .affinity = call->table->follower.mirror.source.key_rules.affinity};
    if (find_group(&grouping, &selection, &group)) {
      key = spell_group_key(&grouping, &selection);
      group.key_size = key.size;
      append_group_bytes(&grouping, key.bytes, key.size);
      groups[listed->count++] = group;
    }
  }
  och_keys_free(&keys);
  och_free(order.at);
  och_free(grouping.scratch.at);
  och_free(grouping.vertices.at);
}

static void show_group(sqlite3_context *context, const OchListed *listed, size_t position,
                       int column) {
  const Group *group = (const Group *)listed->items + position;
  const uint8_t *hull = listed->bytes.at + group->start;
  if (column == GROUP_KEY) {
    och_result_key(context, (OchKey){hull + group->hull_size, group->key_size}, group->affinity);
  } else if (column == GROUP_COUNT) {
    sqlite3_result_int64(context, (sqlite3_int64)group->count);
  } else if (column == GROUP_HULL) {
    sqlite3_result_blob64(context, hull, group->hull_size, SQLITE_TRANSIENT);
  } else {
    sqlite3_result_double(context,
                          column == GROUP_AREA ? group->measure.area : group->measure.length);
  }
}

int och_register_groups(OchConnection *connection) {
  static const OchListing listing = {.name = "ochull_groups",
                                     .columns =
                                         "key, count INTEGER, hull BLOB, perimeter REAL, area REAL",
                                     .column_count = GROUP_COLUMNS,
                                     .usage = " [, region [, from, to]]",
                                     .region_is_optional = true,
                                     .refuses_key = true,
                                     .fill = list_partitions,
                                     .show = show_group};
  return och_register_listing(connection, &listing);
}
