/* The report that ochull_info gives. */
#ifndef OCH_INFO_H
#define OCH_INFO_H

#include "ext/vtab/table.h"

/* Sets the function's result, for a table that is up to date. */
OCH_INTERNAL void och_result_info(OchTask *task, sqlite3_context *context, const OchTable *table);

/* For a task that failed to bring the table up to date. If the fault lies with the index or its
 * source, the result is a report that says so, and the task is made sound. */
OCH_INTERNAL void och_result_problem(OchTask *task, sqlite3_context *context,
                                     const OchTable *table);

#endif
