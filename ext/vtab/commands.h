/* What changes an index in the database, and checking it. Tables must have been entered. */
#ifndef OCH_COMMANDS_H
#define OCH_COMMANDS_H

#include "ext/vtab/table.h"

/* Makes the tables and triggers of a new index, and builds it. */
OCH_INTERNAL bool och_table_create(OchTask *task, OchTable *table);

/* Runs 'merge', 'optimize', 'rebuild' or 'integrity-check'. */
OCH_INTERNAL bool och_table_command(OchTask *task, OchTable *table, const char *command);

/* Checks the stored blocks and nothing else. */
OCH_INTERNAL bool och_table_check_blocks(OchTask *task, OchTable *table);

/* Checks the stored blocks, and that queries see the rows of the source. */
OCH_INTERNAL bool och_table_check(OchTask *task, OchTable *table);

OCH_INTERNAL bool och_table_rename(OchTask *task, OchTable *table, const char *name);

/* Removes the tables and triggers. The table need not have been entered. */
OCH_INTERNAL bool och_table_drop(OchTask *task, OchTable *table);

#endif
