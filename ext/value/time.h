/* SQL values as times. */
#ifndef OCH_VALUE_TIME_H
#define OCH_VALUE_TIME_H

#include "core/base/time.h"
#include "ext/value/value.h"

/* What some times are given as. The numbers are part of the stored format. */
typedef enum OchClock { OCH_NO_CLOCK, OCH_NUMBERS, OCH_DATES } OchClock;

/* "a number" or "a date", and the plural. */
OCH_INLINE const char *och_clock_name(OchClock clock, bool plural) {
  return clock == OCH_DATES ? (plural ? "dates" : "a date") : (plural ? "numbers" : "a number");
}

#define OCH_CLOCK_REMEDY                                                                           \
  "turn dates into seconds with unixepoch(), or seconds into dates with datetime(t, 'unixepoch')"

/* An integer or a real, exactly. */
OCH_INLINE OchTime och_time_of_number(sqlite3_value *value) {
  return sqlite3_value_type(value) == SQLITE_INTEGER
             ? och_time_of_integer(sqlite3_value_int64(value))
             : och_time_of_double(sqlite3_value_double(value));
}

/* As och_value_coordinate. A date is its microseconds from 1970. It sets both results only for
 * OCH_READ_GOOD. */
OCH_INTERNAL OchReading och_value_time(OchTask *task, sqlite3_value *value, OchTime *time,
                                       OchClock *clock, OchComplaint *complaint);

/* Reads the two ends of a window. Returns what they are given as, which is nothing if both are open
 * or on failure. */
OCH_INTERNAL OchClock och_value_window(OchTask *task, sqlite3_value *const ends[2],
                                       OchWindow *window);

#endif
