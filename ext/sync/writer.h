/* The statements that are writing on a connection at this instant. A query can be made in the
 * middle of one, from a trigger or a RETURNING clause. */
#ifndef OCH_RUNNING_WRITER_H
#define OCH_RUNNING_WRITER_H

#include "ext/base/host.h"

/* A number for this run of the oldest statement that is writing, or 0 if none is. */
OCH_INTERNAL uint64_t och_running_writer(sqlite3 *db);

/* Whether one of them may have a RETURNING clause. */
OCH_INTERNAL bool och_writer_is_returning(sqlite3 *db);

#endif
