/* What joins core/ to SQLite: memory, cancellation and errors. */
#ifndef OCH_HOST_H
#define OCH_HOST_H

#include "core/base/bits.h"
#include "core/base/memory.h"

#include <sqlite3ext.h>

/* The pointer to SQLite's routines is not exported, whatever flags the amalgamation is given. */
#ifdef __ELF__
#pragma GCC visibility push(hidden)
#endif
SQLITE_EXTENSION_INIT3
#ifdef __ELF__
#pragma GCC visibility pop
#endif

#define OCH_AUTHORIZER_REMEDY "an index needs the authorizer to allow what docs/sql.md lists"

/* Starts a task that stops when the connection is interrupted and lets its progress handler run.
 * The task needs no cleaning up. Its poll_context may be pointed at an sqlite3_stmt pointer, NULL
 * at first, in which polling then keeps a statement for the owner to finalize. */
OCH_INTERNAL void och_task_for(OchTask *task, sqlite3 *db);

/* Fails the task with the connection's error, unless `code` is SQLITE_OK, SQLITE_ROW or
 * SQLITE_DONE. Returns whether the task is still sound. */
OCH_INTERNAL bool och_check(OchTask *task, int code);

/* If the task failed, makes that the function's result. Returns whether the task is sound. */
OCH_INTERNAL bool och_report(const OchTask *task, sqlite3_context *context);

/* The task's SQLite result code. If it failed, *message is replaced by its message. */
OCH_INTERNAL int och_result_code(const OchTask *task, char **message);

#endif
