/* The forms that a function without an index can take: of numbers, of one geometry, or an
 * aggregate of points. They read the arguments, so that a function has only its answer to give. */
#ifndef OCH_FORMS_H
#define OCH_FORMS_H

#include "ext/value/value.h"

enum { OCH_PURE_FUNCTION = SQLITE_UTF8 | SQLITE_DETERMINISTIC | SQLITE_INNOCUOUS };

/* Reads the arguments that `names` lists, up to its NULL. False means that one holds nothing, or
 * is bad and has failed the task. */
OCH_INTERNAL bool och_number_arguments(OchTask *task, const char *function,
                                       const char *const *names, sqlite3_value **values,
                                       double *numbers);

/* A function of one geometry. A NULL argument gives NULL. */
typedef struct OchGeometryFunction {
  const char *name;
  /* Sets the result, or reports the task's error. It may change the geometry. */
  void (*answer)(OchTask *task, sqlite3_context *context, OchGeometry *geometry);
  bool also_takes_index; /* in a form with two arguments */
} OchGeometryFunction;

/* For an answer: replaces the geometry's points by their canonical hull. False means that the
 * result is settled already, as an error or, for want of points, as NULL. */
OCH_INTERNAL bool och_reduce_argument(OchTask *task, sqlite3_context *context,
                                      OchGeometry *geometry);

/* An aggregate and window function of two coordinates, or of a geometry's vertices. It passes over
 * NULL and blank rows, and refuses two SRIDs. Its state is all zero at first. */
typedef struct OchPointAggregate {
  const char *name;
  const char *coordinates[3]; /* the names of the two arguments, and NULL */
  size_t state_size;
  void (*add)(OchTask *task, void *state, const OchPoint *points, size_t count);
  /* Sets the result, or reports the task's error. More points may be added afterwards. */
  void (*answer)(OchTask *task, sqlite3_context *context, void *state);
  void (*release)(void *state);
} OchPointAggregate;

/* These return an SQLite result code. SQLite keeps the pointers as user data, so they are to
 * static objects that are not const. */
OCH_INTERNAL int och_register_of_geometry(sqlite3 *db, OchGeometryFunction *functions,
                                          size_t count);
OCH_INTERNAL int och_register_aggregate(sqlite3 *db, OchPointAggregate *aggregate);

#endif
