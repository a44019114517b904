/* Reading an index as a table: the methods of sqlite3_module that have these names. */
#ifndef OCH_CURSOR_H
#define OCH_CURSOR_H

#include "ext/base/host.h"

/* The first hidden column has the table's name. It takes a region in a query, a command in an
 * INSERT. Three more take the arguments after the region. */
enum { OCH_COLUMN_ID, OCH_COLUMN_X, OCH_COLUMN_Y, OCH_COLUMN_HIDDEN };

OCH_INTERNAL int och_cursor_best_index(sqlite3_vtab *vtab, sqlite3_index_info *info);
OCH_INTERNAL int och_cursor_open(sqlite3_vtab *vtab, sqlite3_vtab_cursor **opened);
OCH_INTERNAL int och_cursor_close(sqlite3_vtab_cursor *base);
OCH_INTERNAL int och_cursor_filter(sqlite3_vtab_cursor *base, int plan, const char *plan_text,
                                   int count, sqlite3_value **values);
OCH_INTERNAL int och_cursor_next(sqlite3_vtab_cursor *base);
OCH_INTERNAL int och_cursor_eof(sqlite3_vtab_cursor *base);
OCH_INTERNAL int och_cursor_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column);
OCH_INTERNAL int och_cursor_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid);

#endif
