/* Registering the SQL functions, a file's at a time. Each returns an SQLite result code. */
#ifndef OCH_FUNCTIONS_H
#define OCH_FUNCTIONS_H

#include "ext/vtab/connection.h"

/* Those that need no index. */
OCH_INTERNAL int och_register_geometry_functions(sqlite3 *db);
OCH_INTERNAL int och_register_extent_functions(sqlite3 *db); /* which the above calls */
OCH_INTERNAL int och_register_earth_functions(sqlite3 *db);

/* Those that take an index's name. */
OCH_INTERNAL int och_register_index_functions(OchConnection *connection);
OCH_INTERNAL int och_register_groups(OchConnection *connection);
OCH_INTERNAL int och_register_bipartition(OchConnection *connection);

#endif
