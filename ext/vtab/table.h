/* An index as SQLite has connected it, and finding one by name.
 *
 * SQLite may disconnect a table during any SQL, ours included, and may connect another of the same
 * name while the first is in use. So tables are counted references, and SQLite resolves names. */
#ifndef OCH_TABLE_H
#define OCH_TABLE_H

#include "ext/sync/follow.h"
#include "ext/vtab/connection.h"

struct OchTable {
  sqlite3_vtab base;
  OchConnection *connection;
  OchTable *next; /* in the connection's list */
  size_t holders; /* SQLite until it disconnects, and each OchAccess */
  OchConfig config;
  char *unusable; /* NULL, or what is wrong with the arguments: the table can still be dropped */
  OchFollower follower;
  sqlite3_stmt *poll;
  OchRegion *spare_region;    /* NULL, or memory that one statement has left for the next, */
  OchGeometry spare_geometry; /* with this */
  bool entered;
  bool has_replaced;  /* with automerge: the transaction has used REPLACE */
  int64_t failed_at;  /* and the length of the log when a merge last failed, or 0 */
  uint64_t resolved;  /* the follower's schema_serial when SQLite last resolved a name to it */
  bool resolved_bare; /* and that was its own name, with no schema or quotes */
};

/* A connected table with one holder, or NULL on failure. */
OCH_INTERNAL OchTable *och_table_new(OchTask *task, OchConnection *connection, int count,
                                     const char *const *arguments);

/* Ends SQLite's hold. */
OCH_INTERNAL void och_table_disconnect(OchTable *table);

/* Ends any other hold. The table may be NULL. */
OCH_INTERNAL void och_table_release(OchTable *table);

/* All work on a table is done between these two. Leave only if entering succeeded, and before
 * returning to SQLite. Leaving adds the remedy to a report of damage. */
OCH_INTERNAL bool och_table_enter(OchTask *task, OchTable *table);
OCH_INTERNAL void och_table_leave(OchTask *task, OchTable *table);

/* These two give a new hold. The first gives the table that the name means in the schema as
 * SQLite last read it, and fails if there is none. The second is a quick guess, or NULL. Either
 * is sure to be right once it is up to date and och_table_is_resolved. */
OCH_INTERNAL OchTable *och_table_resolve(OchTask *task, OchConnection *connection,
                                         const char *name);
OCH_INTERNAL OchTable *och_table_guess(OchConnection *connection, const char *name);

/* A new hold on the table with this very name, or NULL if there is none. `schema` may be NULL. */
OCH_INTERNAL OchTable *och_table_at(OchTask *task, OchConnection *connection, const char *schema,
                                    const char *name);

/* Whether the schema is still the one in which a name was resolved to the table. */
OCH_INLINE bool och_table_is_resolved(const OchTable *table) {
  return table->resolved == table->follower.schema_serial;
}

#endif
