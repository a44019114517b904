/* Running SQL for a task, and reading SQL's quoted names.
 *
 * Formats are those of sqlite3_mprintf. Once the task has failed, nothing here runs any SQL. */
#ifndef OCH_SQL_H
#define OCH_SQL_H

#include "ext/base/host.h"

/* As och_fail, with SQLite's formats. */
OCH_INTERNAL bool och_refuse(OchTask *task, OchStatus status, const char *format, ...);

/* Fails the task with an SQLite result code. */
OCH_INTERNAL bool och_fail_with_code(OchTask *task, int code, const char *message);

/* Makes the task sound again if it failed with this status. Returns whether it had. */
OCH_INTERNAL bool och_forgive(OchTask *task, OchStatus status);

/* The same for SQLITE_ERROR, which means that the SQL does not suit the database. */
OCH_INTERNAL bool och_forgive_sql_error(OchTask *task);

/* Text for sqlite3_free, or NULL on failure. */
OCH_INTERNAL char *och_format(OchTask *task, const char *format, ...);

/* Runs one or more statements. */
OCH_INTERNAL bool och_execute(OchTask *task, const char *format, ...);

/* The first value that a statement gives, or 0. */
OCH_INTERNAL int64_t och_select_integer(OchTask *task, const char *format, ...);

/* The value of a PRAGMA that always has one, unless an authorizer ignores it, which is an error. */
OCH_INTERNAL int64_t och_pragma_integer(OchTask *task, const char *schema, const char *pragma);

/* A statement for sqlite3_finalize, or NULL on failure. */
OCH_INTERNAL sqlite3_stmt *och_prepare(OchTask *task, const char *format, ...);

/* Prepares *statement for long use, unless that has been done. It may not use a virtual table,
 * which would keep the connection from closing. */
OCH_INTERNAL bool och_keep(OchTask *task, sqlite3_stmt **statement, const char *format, ...);

/* Whether the statement gave a row. */
OCH_INTERNAL bool och_step(OchTask *task, sqlite3_stmt *statement);

/* A value or column as text, which is empty for NULL and on failure. */
OCH_INTERNAL const char *och_value_text(OchTask *task, sqlite3_value *value);
OCH_INTERNAL const char *och_column_text(OchTask *task, sqlite3_stmt *statement, int column);

/* Reads the name that starts *text, and moves past it and any spaces. The name is quoted in one of
 * SQLite's four ways, or runs to the first character of `stops`, less trailing spaces.
 * Gives text for sqlite3_free, or NULL on failure or if a quote is not closed. */
OCH_INTERNAL char *och_read_name(OchTask *task, const char **text, const char *stops);

#endif
