/* Reading the source's rows as points.
 *
 * The functions that fill a batch take the traits that the points so far have had. They fail on a
 * point that has another. */
#ifndef OCH_READING_H
#define OCH_READING_H

#include "core/base/ids.h"
#include "core/index/batch.h"
#include "ext/catalog/source.h"
#include "ext/value/time.h"

/* What all the points must agree on. Each is 0 until some point states it. */
typedef struct OchTraits {
  int32_t srid;
  OchClock clock;
} OchTraits;

OCH_INLINE bool och_traits_conflict(OchTraits a, OchTraits b) {
  return (a.srid && b.srid && a.srid != b.srid) || (a.clock && b.clock && a.clock != b.clock);
}

/* Those of the first, and of the second where the first has none. */
OCH_INLINE OchTraits och_traits_join(OchTraits a, OchTraits b) {
  return (OchTraits){a.srid ? a.srid : b.srid, a.clock ? a.clock : b.clock};
}

OCH_INTERNAL uint64_t och_source_count(OchTask *task, OchSource *source);

/* Replaces the batch by the rows that have these ids. */
OCH_INTERNAL bool och_source_read(OchTask *task, OchSource *source, const OchIds *ids,
                                  OchBatch *batch, OchTraits *traits);

/* Reads the rows from an id on, in slices. Each slice replaces the batch by the next `limit` rows
 * and returns the last id that it covers, which is INT64_MAX at the end of the table and on
 * failure. The end frees the batch. */
OCH_INTERNAL void och_source_start_slices(OchTask *task, OchSource *source, int64_t first);
OCH_INTERNAL int64_t och_source_slice(OchTask *task, OchSource *source, size_t limit,
                                      OchBatch *batch, OchTraits *traits);
OCH_INTERNAL void och_source_end_slices(OchSource *source, OchBatch *batch);

/* The key that an argument selects in the partition column, in `bytes`. */
OCH_INTERNAL OchKey och_source_key(OchTask *task, OchSource *source, sqlite3_value *value,
                                   OchBytes *bytes);

/* Gives the key of a row as it is spelt there, in `bytes`. If there is no such row it leaves *key.
 */
OCH_INTERNAL void och_source_spell_key(OchTask *task, OchSource *source, int64_t id,
                                       OchBytes *bytes, OchKey *key);

/* The digest of all the rows. */
OCH_INTERNAL uint64_t och_source_digest(OchTask *task, OchSource *source, OchTraits *traits);

/* Adds to a set the `count` largest rowids of the source that it lacks. */
OCH_INTERNAL bool och_source_add_largest(OchTask *task, OchSource *source, size_t count,
                                         OchIds *ids);

/* A slice of this many rows stays in the processor's cache. */
enum { OCH_SLICE_ROWS = 4096 };

#endif
