/* Table-valued functions of an index and a region, whose rows are worked out all at once. */
#ifndef OCH_LISTING_H
#define OCH_LISTING_H

#include "core/index/index.h"
#include "ext/vtab/connection.h"

/* Such a function has the columns id, x and y, with one column of integers before or after them,
 * and then its two arguments as hidden columns. */
typedef struct OchListing {
  const char *name;
  const char *columns; /* the four visible columns, as in CREATE TABLE */
  int id_column;       /* 0 or 1 */
  bool region_is_optional;
  bool is_planar_only;

  /* Fills the empty `rows`, from an index that is up to date. `region` is NULL if it was left out.
   * The fourth column shows `labels`, one to a row, or if they stay empty the row's position.
   * The caller frees both arrays. */
  void (*fill)(OchTask *task, OchIndex *index, const OchRegion *region, OchRows *rows,
               OchBytes *labels);
} OchListing;

/* Registers the function. `listing` must be static. Returns an SQLite result code. */
OCH_INTERNAL int och_register_listing(OchConnection *connection, const OchListing *listing);

#endif
