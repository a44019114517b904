/* Cutting any number of rows into slices, by the numbers of their keys and then from left to right,
 * in bounded memory.
 *
 * Rows that do not fit are sorted and written to the volume as runs, and each slice is merged from
 * those. The volume needs no room for them in the end: a slice's segment is larger than its rows,
 * and takes their place. */
#ifndef OCH_SORTER_H
#define OCH_SORTER_H

#include "core/segment/entry.h"
#include "core/store/volume.h"

/* A file of rows in that order. */
typedef struct OchRun {
  uint64_t name;
  uint32_t count;
  uint32_t next; /* the row after `head` */
  OchEntry head;
  uint8_t *block; /* the one that `head` is from */
} OchRun;

/* Set the first three fields of a zeroed sorter. */
typedef struct OchSorter {
  const OchVolume *volume;
  size_t limit; /* the most rows in memory, and in a slice */
  bool has_tags;
  uint64_t count; /* of the rows that have been added and not taken */
  OchEntries rows;
  OCH_ARRAY(OchRun) runs; /* once slices are taken, a heap with the first row on top */
  bool merging;
} OchSorter;

OCH_INTERNAL void och_sorter_free(OchSorter *sorter);

/* Makes room at once for so many rows. That spares a growing array's copies and its unused end. */
OCH_INTERNAL void och_sorter_expect(OchTask *task, OchSorter *sorter, uint64_t count);

OCH_INTERNAL void och_sorter_add(OchTask *task, OchSorter *sorter, OchEntry row);

/* Gives the next slice, for och_free, in no order. Slices are equal in size. */
OCH_INTERNAL OchEntries och_sorter_take(OchTask *task, OchSorter *sorter);

/* Appends the blocks that the sorter still needs. */
OCH_INTERNAL void och_sorter_list_blocks(OchTask *task, const OchSorter *sorter,
                                         OchExtents *extents);

#endif
