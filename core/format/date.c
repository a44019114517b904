#include "core/format/date.h"

#include "core/format/characters.h"

#include <string.h>

enum { MICROSECONDS = 1000000, DAY_SECONDS = 86400 };

/* A fault is sticky, so that a reader can go on and check once. */
typedef struct DateText {
  const uint8_t *at;
  const uint8_t *end;
  bool is_sound;
} DateText;

/* Moves past the next byte if it is one of these. */
static bool skip_one_of(DateText *text, const char *bytes) {
  const bool found = text->at < text->end && *text->at != 0 && strchr(bytes, *text->at);
  text->at += found;
  return found;
}

static bool is_at_digit(const DateText *text) {
  return text->at < text->end && *text->at >= '0' && *text->at <= '9';
}

static int take_field(DateText *text, int digits, int least, int most) {
  int value = 0;
  for (; digits > 0 && is_at_digit(text); digits--) {
    value = 10 * value + (*text->at++ - '0');
  }
  text->is_sound &= digits == 0 && value >= least && value <= most;
  return text->is_sound ? value : least;
}

/* The days from 1970-01-01, in the Gregorian calendar. */
static int64_t take_day(DateText *text) {
  enum { DAYS_BEFORE_1970 = 719528 };
  static const int before[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
  const int year = take_field(text, 4, 0, 9999);
  const char *separator = text->at < text->end && *text->at == '/' ? "/" : "-";
  text->is_sound &= skip_one_of(text, separator);
  const int month = take_field(text, 2, 1, 12);
  text->is_sound &= skip_one_of(text, separator);
  const bool is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
  const int length = before[month] - before[month - 1] + (is_leap && month == 2);
  const int day = take_field(text, 2, 1, length);
  const int earlier_leap_years = (year + 3) / 4 - (year + 99) / 100 + (year + 399) / 400;
  return 365 * year + earlier_leap_years + before[month - 1] + (is_leap && month > 2) + day - 1 -
         DAYS_BEFORE_1970;
}

/* The microseconds from midnight. */
static int64_t take_time_of_day(DateText *text) {
  const int hour = take_field(text, 2, 0, 24);
  text->is_sound &= skip_one_of(text, ":");
  int seconds = 60 * take_field(text, 2, 0, 59);
  int fraction = 0;
  if (skip_one_of(text, ":")) {
    const int second = take_field(text, 2, 0, 60);
    seconds += second;
    if (skip_one_of(text, ".")) {
      text->is_sound &= is_at_digit(text);
      for (int unit = MICROSECONDS / 10; is_at_digit(text); unit /= 10) {
        fraction += unit * (*text->at++ - '0');
      }
    }
    fraction = second == 60 ? 0 : fraction;
  }
  text->is_sound &= hour < 24 || seconds + fraction == 0;
  return (int64_t)(3600 * hour + seconds) * MICROSECONDS + fraction;
}

/* The minutes east of Greenwich. */
static int take_zone(DateText *text) {
  skip_one_of(text, " ");
  const bool is_west = skip_one_of(text, "-");
  if (is_west || skip_one_of(text, "+")) {
    int minutes = 60 * take_field(text, 2, 0, 23);
    if (skip_one_of(text, ":") || is_at_digit(text)) {
      minutes += take_field(text, 2, 0, 59);
    }
    return is_west ? -minutes : minutes;
  }
  if (skip_one_of(text, "Uu")) {
    text->is_sound &= skip_one_of(text, "Tt") && skip_one_of(text, "Cc");
  } else {
    skip_one_of(text, "Zz");
  }
  return 0;
}

bool och_is_wholly_date(const uint8_t *at, const uint8_t *end, int64_t *instant) {
  DateText text = {och_skip_blanks(at, end), end, true};
  *instant = take_day(&text) * DAY_SECONDS * MICROSECONDS;
  if (skip_one_of(&text, "Tt") || (skip_one_of(&text, " ") && is_at_digit(&text))) {
    *instant += take_time_of_day(&text);
    *instant -= (int64_t)take_zone(&text) * 60 * MICROSECONDS;
  }
  return text.is_sound && och_skip_blanks(text.at, end) == end;
}
