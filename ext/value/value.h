/* SQL values as geometries and coordinates, and geometries as the results of SQL functions. */
#ifndef OCH_VALUE_H
#define OCH_VALUE_H

#include "core/region/region.h"
#include "ext/base/host.h"

/* ---- Arguments ---- */

typedef struct OchValueBytes {
  const uint8_t *at;
  size_t size;
} OchValueBytes;

/* The contents of a value that is not NULL, as SQLITE_BLOB or else as text in UTF-8. */
OCH_INTERNAL bool och_value_bytes(OchTask *task, sqlite3_value *value, int type,
                                  OchValueBytes *bytes);

/* Reads a value that is not NULL, in any encoding, and reuses the memory of `geometry`. */
OCH_INTERNAL bool och_value_geometry(OchTask *task, sqlite3_value *value, OchGeometry *geometry);

/* The same for a region, as och_region_read or och_region_read_on_earth takes it. */
OCH_INTERNAL bool och_value_region(OchTask *task, sqlite3_value *value, bool on_earth,
                                   OchRegion *region, OchGeometry *geometry);

/* Whether the value is NULL or blank text. */
OCH_INTERNAL bool och_value_is_blank(sqlite3_value *value);

/* What a value that should hold a coordinate or a point turned out to be. */
typedef enum OchReading {
  OCH_READ_GOOD,
  OCH_READ_NOTHING, /* NULL, blank text or an empty point */
  OCH_READ_BAD      /* anything else, or the task failed */
} OchReading;

/* A bad value and what is wrong with it, to follow "holds" or "is" in a message:
 * "'12,5', which is not a number (write a decimal point in place of the decimal comma)". */
typedef struct OchComplaint {
  char text[256];
} OchComplaint;

/* Writes the value, its fault, and any detail in parentheses. Returns OCH_READ_BAD. */
OCH_INTERNAL OchReading och_complain(OchTask *task, sqlite3_value *value, OchComplaint *complaint,
                                     const char *fault, const char *detail);

/* A bad value fills in the complaint and leaves the task sound, here and below: the caller may
 * skip it. The task fails only if memory runs out or the host cancels it. */
OCH_INTERNAL OchReading och_value_coordinate(OchTask *task, sqlite3_value *value,
                                             double *coordinate, OchComplaint *complaint);

/* Reads a point, or a multipoint of one. After OCH_READ_GOOD it is geometry->points.at[0], and
 * its SRID is geometry->srid. */
OCH_INTERNAL OchReading och_value_point(OchTask *task, sqlite3_value *value, OchGeometry *geometry,
                                        OchComplaint *complaint);

/* ---- Results ----
 * Each sets the function's result: to the task's error if it has failed or fails now, and
 * otherwise to the value. So a function can end with one of these, and need not call och_report. */

/* These two take over the memory of `bytes`, and leave the array empty. Text has no terminator. */
OCH_INTERNAL void och_result_blob(const OchTask *task, sqlite3_context *context, OchBytes *bytes);
OCH_INTERNAL void och_result_text(const OchTask *task, sqlite3_context *context, OchBytes *bytes);

/* A canonical hull as WKB, or NULL if it has no vertices. */
OCH_INTERNAL void och_result_hull(OchTask *task, sqlite3_context *context, const OchPoints *hull);

/* A box as a WKB polygon. */
OCH_INTERNAL void och_result_box(OchTask *task, sqlite3_context *context, OchBox box);

#endif
