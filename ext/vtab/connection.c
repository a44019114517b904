#include "ext/vtab/connection.h"

OchConnection *och_connection_new(sqlite3 *db) {
  OchConnection *connection = sqlite3_malloc(sizeof *connection);
  if (connection) {
    *connection = (OchConnection){.db = db, .holders = 1};
  }
  return connection;
}

OchConnection *och_connection_hold(OchConnection *connection) {
  connection->holders++;
  return connection;
}

void och_connection_release(void *connection) {
  if (--((OchConnection *)connection)->holders == 0) {
    sqlite3_free(connection);
  }
}
