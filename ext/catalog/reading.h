/* Reading the source's rows as points.
 *
 * The functions that fill a batch take the SRID that the points so far have stated, or 0. They fail
 * on a point that states another. */
#ifndef OCH_READING_H
#define OCH_READING_H

#include "core/base/ids.h"
#include "core/index/batch.h"
#include "ext/catalog/source.h"

OCH_INTERNAL uint64_t och_source_count(OchTask *task, OchSource *source);

/* Replaces the batch by the rows that have these ids. */
OCH_INTERNAL bool och_source_read(OchTask *task, OchSource *source, const OchIds *ids,
                                  OchBatch *batch, int32_t *srid);

/* Replaces the batch by the first `limit` rows from an id on. Returns the last id that it covers,
 * which is INT64_MAX at the end of the table and on failure. */
OCH_INTERNAL int64_t och_source_slice(OchTask *task, OchSource *source, int64_t first, size_t limit,
                                      OchBatch *batch, int32_t *srid);

/* The digest of all the rows. */
OCH_INTERNAL uint64_t och_source_digest(OchTask *task, OchSource *source, int32_t *srid);

/* Adds to a set the `count` largest rowids of the source that it lacks. */
OCH_INTERNAL bool och_source_add_largest(OchTask *task, OchSource *source, size_t count,
                                         OchIds *ids);

/* A slice of this many rows stays in the processor's cache. */
enum { OCH_SLICE_ROWS = 4096 };

#endif
