/* The option automerge=on. The source's triggers write to the index, which takes it into the
 * transaction, and it merges as that commits, when no statement is half done. */
#ifndef OCH_AUTOMERGE_H
#define OCH_AUTOMERGE_H

#include "ext/vtab/table.h"

/* For each such write. The table need not have been entered, here and below. */
OCH_INTERNAL bool och_automerge_signal(OchTask *task, OchTable *table);

/* For after a command, which may have emptied the log. */
OCH_INTERNAL void och_automerge_resume(OchTask *task, OchTable *table);

/* For xSync. It fails only where the commit itself would have. */
OCH_INTERNAL bool och_automerge_commit(OchTask *task, OchTable *table);

#endif
