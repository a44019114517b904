/* What ochull's modules and functions share on one database connection. */
#ifndef OCH_CONNECTION_H
#define OCH_CONNECTION_H

#include "ext/base/host.h"

typedef struct OchTable OchTable;

typedef struct OchConnection {
  sqlite3 *db;
  size_t holders;    /* the functions and modules registered with it, and its creator */
  OchTable *tables;  /* those that SQLite has connected */
  OchTable *planned; /* the last that SQLite asked for a query plan */
} OchConnection;

/* A connection with one holder, or NULL if memory has run out. */
OCH_INTERNAL OchConnection *och_connection_new(sqlite3 *db);

OCH_INTERNAL OchConnection *och_connection_hold(OchConnection *connection);

/* Drops one hold. It has the type of SQLite's destructors. */
OCH_INTERNAL void och_connection_release(void *connection);

/* Registers the "ochull" module. Returns an SQLite result code. */
OCH_INTERNAL int och_register_module(OchConnection *connection);

#endif
