#include "ext/value/time.h"

#include "core/format/characters.h"
#include "core/format/date.h"
#include "core/format/number.h"
#include "ext/base/sql.h"

/* Gives the value of a number's text, if that is an integer which fits. */
static bool read_exact_integer(const uint8_t *at, const uint8_t *end, bool is_negative,
                               int64_t *integer) {
  while (*at < '0' || *at > '9') { /* a sign, in either spelling */
    if (*at++ == '.') {
      return false;
    }
  }
  const uint64_t most = (uint64_t)INT64_MAX + is_negative;
  uint64_t size = 0;
  for (; at < end; at++) {
    const unsigned digit = (unsigned)(*at - '0');
    if (digit > 9 || size > (most - digit) / 10) {
      return false;
    }
    size = 10 * size + digit;
  }
  *integer = (int64_t)(is_negative ? 0 - size : size);
  return true;
}

static OchClock read_text_time(OchValueBytes text, OchTime *time) {
  const uint8_t *end = text.at + text.size;
  int64_t integer = 0;
  if (och_is_wholly_date(text.at, end, &integer)) {
    *time = och_time_of_integer(integer);
    return OCH_DATES;
  }
  const uint8_t *at = och_skip_blanks(text.at, end);
  double number = 0;
  const size_t length = och_number_read((const char *)at, (size_t)(end - at), &number);
  if (length == 0 || och_skip_blanks(at + length, end) != end) {
    return OCH_NO_CLOCK;
  }
  *time = read_exact_integer(at, at + length, number < 0, &integer) ? och_time_of_integer(integer)
                                                                    : och_time_of_double(number);
  return OCH_NUMBERS;
}

OchReading och_value_time(OchTask *task, sqlite3_value *value, OchTime *time, OchClock *clock,
                          OchComplaint *complaint) {
  const int type = sqlite3_value_type(value);
  OchTime found = {0, 0};
  OchClock kind = OCH_NO_CLOCK;
  OchValueBytes text;
  if (type == SQLITE_INTEGER || type == SQLITE_FLOAT) {
    kind = OCH_NUMBERS;
    found = och_time_of_number(value);
  } else if (type == SQLITE_TEXT && och_value_bytes(task, value, type, &text)) {
    kind = read_text_time(text, &found);
  }
  if (kind == OCH_NO_CLOCK) {
    return och_value_is_blank(value)
               ? OCH_READ_NOTHING
               : och_complain(task, value, complaint, "which is not a time",
                              "write a number, or a date like 2024-05-31 or 2024-05-31 14:30:00");
  }
  if (!isfinite(found.floor)) {
    return och_complain(task, value, complaint, "which is not finite", "");
  }
  *time = found;
  *clock = kind;
  return OCH_READ_GOOD;
}

OchClock och_value_window(OchTask *task, sqlite3_value *const ends[2], OchWindow *window) {
  OchClock clocks[2] = {OCH_NO_CLOCK, OCH_NO_CLOCK};
  *window = OCH_ALL_TIMES;
  for (size_t i = 0; i < 2; i++) {
    OchComplaint complaint;
    if (och_value_time(task, ends[i], i ? &window->to : &window->from, &clocks[i], &complaint) ==
        OCH_READ_BAD) {
      och_refuse(task, OCH_INVALID, "the window's %s is %s; correct it, or give NULL for no %s",
                 i ? "end" : "start", complaint.text, i ? "end" : "start");
    }
  }
  if (clocks[0] && clocks[1] && clocks[0] != clocks[1]) {
    och_refuse(task, OCH_INVALID, "the window runs from %s to %s; %s",
               och_clock_name(clocks[0], false), och_clock_name(clocks[1], false),
               OCH_CLOCK_REMEDY);
  }
  return !och_ok(task) ? OCH_NO_CLOCK : clocks[0] ? clocks[0] : clocks[1];
}
