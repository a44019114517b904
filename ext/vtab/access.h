/* One use of an index in a statement: a call of a function, or a cursor, over all its repeats. */
#ifndef OCH_ACCESS_H
#define OCH_ACCESS_H

#include "ext/vtab/table.h"

/* All zero is ready for use. */
typedef struct OchAccess {
  OchTable *table; /* held */
  uint64_t serial; /* for och_follow */
  OchGeometry geometry;
  OchRegion *region;
  bool has_region; /* the two above hold the last region that was read */
  OchBytes key_bytes;
  OchKey key;
  OchWindow window;
} OchAccess;

OCH_INTERNAL void och_access_free(OchAccess *access);

/* Lets go of the table, so that the next och_access_begin_named looks its name up. */
OCH_INTERNAL void och_access_forget_table(OchAccess *access);

/* Enter the access's table and bring it up to date. If they give an index, it serves until
 * och_access_end. The second finds the table by name, unless it has one from the same name. */
OCH_INTERNAL OchIndex *och_access_begin(OchTask *task, OchAccess *access);
OCH_INTERNAL OchIndex *och_access_begin_named(OchTask *task, OchAccess *access,
                                              OchConnection *connection, sqlite3_value *name);
OCH_INTERNAL void och_access_end(OchTask *task, OchAccess *access);

/* The arguments that select rows: a region, and then a key, a window's two ends, or all three. */
enum { OCH_SELECTING_ARGUMENTS = 4 };

/* Reads so many of those. With none it selects all rows. The region is not read if `has_region` is
 * still set. Returns false for a NULL region, and on failure. The selection lasts until the next.
 */
OCH_INTERNAL bool och_access_select(OchTask *task, OchAccess *access, int count,
                                    sqlite3_value *const *values, OchSelection *selection);

#endif
