#ifndef SHIM_HOST_H
#define SHIM_HOST_H

#include <sqlite3.h>

/* Adds the SQL functions that host.c describes. Returns zero on success. */
int register_host_functions(sqlite3 *db);

#endif
