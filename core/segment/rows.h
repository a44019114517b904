/* Writing a segment's rows, which come before its trees. */
#ifndef OCH_ROWS_H
#define OCH_ROWS_H

#include "core/base/sort.h"
#include "core/segment/entry.h"
#include "core/segment/layout.h"
#include "core/store/writer.h"

/* A segment in the making. The rows and then each tree add their sections to it. */
typedef struct OchBuild {
  OchTask *task;
  OchWriter writer;
  OchLayout layout;
  OchPoints points;     /* by rank */
  OchTag *tags;         /* by rank; NULL if rows have neither keys nor times */
  uint32_t *run_starts; /* with keys: the first slot of each, and then the count */
  OchKeyed *items;      /* working space: two arrays, each with an item for every row */
  OchKeyed *spare;
} OchBuild;

/* Ranks one or more rows, writes them, and fills build->points and any build->tags. It may reorder
 * the rows. */
OCH_INTERNAL void och_write_rows(OchBuild *build, OchEntries *rows);

#endif
