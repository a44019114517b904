/* What ochull's virtual tables have in common. */
#ifndef OCH_VTAB_H
#define OCH_VTAB_H

#include "core/plane/point.h"
#include "ext/base/host.h"

/* The type of a column that is an argument. With HIDDEN alone it would have numeric affinity, and
 * IN would turn a name or a hex geometry that is all digits into a number. */
#define OCH_ARGUMENT_TYPE "BLOB HIDDEN"

typedef enum OchEquality {
  OCH_EQUALITY_ABSENT,
  OCH_EQUALITY_UNUSABLE, /* the query has one, but not for this order of joins */
  OCH_EQUALITY_PASSED
} OchEquality;

/* Looks for "column = value", and makes the value the next of xFilter's *count arguments. A hidden
 * column is an argument, so SQLite is told not to test it, and MATCH serves as "=". */
OCH_INTERNAL OchEquality och_plan_equality(sqlite3_index_info *info, int column, bool hidden,
                                           int *count);

/* Passes the hidden columns from `first` on, up to `most` of them, for as long as each is given.
 * Returns how the last that it looked at is given. */
OCH_INTERNAL OchEquality och_plan_arguments(sqlite3_index_info *info, int first, int most,
                                            int *count);

/* Gives a row's id, x or y for `part` 0, 1 or 2. */
OCH_INTERNAL void och_result_row_part(sqlite3_context *context, const OchRow *row, int part);

/* Gives a hidden column's argument. If it has none, SQLite is about to test the column against an
 * argument that it could not pass, which would silently match no row; so that is an error.
 * Returns xColumn's result code. */
OCH_INTERNAL int och_result_argument(sqlite3_context *context, sqlite3_value *argument,
                                     bool follows_region);

/* Mixes an argument's bytes into `hash`. The argument may be a null pointer. */
OCH_INTERNAL uint64_t och_hash_argument(OchTask *task, uint64_t hash, sqlite3_value *argument);

/* Keeps a copy of a cursor's argument in *kept. Returns whether that was the same already. The
 * value is a null pointer if the argument is absent. */
OCH_INTERNAL bool och_keep_argument(OchTask *task, sqlite3_value **kept, sqlite3_value *value);

#endif
