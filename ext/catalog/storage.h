/* An index's volume, in the table NAME_store.
 *
 * A row holds one block. A file's blocks have consecutive rowids, and only the first has a name.
 * VACUUM or a dump may number the rows afresh, but leaves them in order, so a file is found by its
 * name and its blocks by counting. Format 1 has one file, in the table NAME_blocks. */
#ifndef OCH_STORAGE_H
#define OCH_STORAGE_H

#include "core/store/volume.h"
#include "ext/catalog/tables.h"

typedef struct OchFile {
  uint64_t name;
  int64_t start; /* the rowid of block 0 */
} OchFile;

/* Set the place of a zeroed storage. */
typedef struct OchStorage {
  const OchPlace *place;
  int format;
  OCH_ARRAY(OchFile) files; /* in order of name */
  OchFile written;          /* the newest */
  sqlite3_blob *blob;       /* NULL, or on the block last read: it holds a read transaction */
  sqlite3_stmt *insert;
  sqlite3_stmt *last_rowid;
} OchStorage;

/* Finds where the files are. */
OCH_INTERNAL bool och_storage_open(OchTask *task, OchStorage *storage, int format);

/* The volume keeps the pointer. After any use, release the storage before returning to SQLite. */
OCH_INTERNAL OchVolume och_storage_volume(OchStorage *storage);
OCH_INTERNAL void och_storage_release(OchStorage *storage);

OCH_INTERNAL void och_storage_free(OchStorage *storage);

OCH_INTERNAL uint64_t och_storage_bytes(OchTask *task, const OchStorage *storage);

/* The last rowid in use, and deleting the blocks after it, which undoes the making of files. */
OCH_INTERNAL int64_t och_storage_end(OchTask *task, OchStorage *storage);
OCH_INTERNAL void och_storage_cut(OchTask *task, OchStorage *storage, int64_t end);

/* Adds rows with negative names to a store of few blocks. The next merge deletes them. */
OCH_INTERNAL void och_storage_fill(OchTask *task, const OchStorage *storage);

#endif
