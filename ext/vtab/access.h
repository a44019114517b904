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

/* Gives the region that a value holds, which is not read if `has_region` is still set.
 * Gives NULL for a NULL value, and on failure. */
OCH_INTERNAL const OchRegion *och_access_region(OchTask *task, OchAccess *access,
                                                sqlite3_value *value);

#endif
