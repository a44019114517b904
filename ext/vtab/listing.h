/* Table-valued functions of an index and a selection, whose rows are worked out all at once. */
#ifndef OCH_LISTING_H
#define OCH_LISTING_H

#include "ext/vtab/table.h"

/* What a function has to list. All zero is nothing, and the caller frees both arrays. */
typedef struct OchListed {
  size_t count;
  void *items; /* one for each row, of the function's own type */
  OchBytes bytes;
} OchListed;

/* A call whose index is up to date. */
typedef struct OchListingCall {
  OchTask *task;
  OchTable *table;
  OchIndex *index;
  const OchSelection *selection;
  unsigned columns; /* a bit for each that the statement uses */
} OchListingCall;

/* After its own columns, such a function has its arguments as hidden ones. */
typedef struct OchListing {
  const char *name;
  const char *columns; /* as in CREATE TABLE */
  int column_count;
  const char *usage; /* of the arguments after the index's name */
  bool region_is_optional;
  bool refuses_key;
  bool is_planar_only;
  void (*fill)(const OchListingCall *call, OchListed *listed);
  void (*show)(sqlite3_context *context, const OchListed *listed, size_t position, int column);
} OchListing;

/* Registers the function. `listing` must be static. Returns an SQLite result code. */
OCH_INTERNAL int och_register_listing(OchConnection *connection, const OchListing *listing);

#endif
