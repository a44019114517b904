/* Times, which are numbers: any double or any 64-bit integer, in their exact order. */
#ifndef OCH_TIME_H
#define OCH_TIME_H

#include "core/base/base.h"

#include <math.h>

/* The number `floor` + `rest`. Only an integer that no double equals has a rest. */
typedef struct OchTime {
  double floor; /* the greatest double that is no greater; never -0.0 */
  uint32_t rest;
} OchTime;

enum { OCH_REST_BITS = 10 }; /* doubles below 2^63 are at most 1,024 apart */

/* A row with no time comes before every window. */
#define OCH_NO_TIME ((OchTime){-HUGE_VAL, 0})

/* It holds `from` and not `to`. */
typedef struct OchWindow {
  OchTime from;
  OchTime to;
} OchWindow;

#define OCH_ALL_TIMES ((OchWindow){{-DBL_MAX, 0}, {HUGE_VAL, 0}})

OCH_INLINE OchTime och_time_of_double(double value) {
  return (OchTime){value + 0.0, 0};
}

OCH_INLINE OchTime och_time_of_integer(int64_t value) {
  double floor = (double)value;
  if (floor >= 0x1p63 || (int64_t)floor > value) {
    floor = nextafter(floor, -HUGE_VAL);
  }
  return (OchTime){floor, (uint32_t)(value - (int64_t)floor)};
}

OCH_INLINE bool och_is_earlier(OchTime a, OchTime b) {
  return a.floor < b.floor || (a.floor == b.floor && a.rest < b.rest);
}

OCH_INLINE bool och_window_holds(const OchWindow *window, OchTime time) {
  return !och_is_earlier(time, window->from) && och_is_earlier(time, window->to);
}

#endif
