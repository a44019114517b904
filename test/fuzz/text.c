/* Fuzzes the readers of WKT, JSON and hex. It compares the reading of numbers with strtod's, and
 * checks that of dates by gmtime. */
#include "test/fuzz/reader.h"

#include "core/base/bytes.h"
#include "core/format/date.h"
#include "core/format/number.h"

#include <stdio.h>
#include <time.h>

static void check_numbers(const char *text, size_t size) {
  for (size_t at = 0; at < size; at++) {
    double value;
    const size_t length = och_number_read(text + at, size - at, &value);
    if (length > 0) {
      char *copy = calloc(length + 1, 1);
      require(copy != NULL);
      /* The only bytes beyond ASCII are the three of each typeset minus. */
      size_t copied = 0;
      for (size_t i = 0; i < length; i++) {
        const bool minus = length - i >= 3 && memcmp(text + at + i, "\xE2\x88\x92", 3) == 0;
        copy[copied++] = (char)(minus ? '-' : text[at + i]);
        i += minus ? 2 : 0;
      }
      char *end;
      const double expected = strtod(copy, &end);
      require(end == copy + copied && och_double_bits(value) == och_double_bits(expected));
      free(copy);
      at += length - 1;
    }
  }
}

/* A date's day must come back from its instant, and the rest can move that by two days at most. */
static void check_date(const uint8_t *text, size_t size) {
  enum { DAY_SIZE = sizeof "2024-05-31" - 1, MICROSECONDS = 1000000 };
  const int64_t day_length = INT64_C(86400) * MICROSECONDS;
  int64_t instant = 0;
  int64_t day = 0;
  if (!och_is_wholly_date(text, text + size, &instant) || text[0] < '0' || text[0] > '9') {
    return;
  }
  require(size >= DAY_SIZE && och_is_wholly_date(text, text + DAY_SIZE, &day));
  require(day % day_length == 0 && instant > day - day_length && instant < day + 2 * day_length);
  const struct tm *parts = gmtime(&(time_t){day / MICROSECONDS});
  char spelt[64];
  require(parts && snprintf(spelt, sizeof spelt, "%04d%c%02d%c%02d", parts->tm_year + 1900, text[4],
                            parts->tm_mon + 1, text[4], parts->tm_mday) == DAY_SIZE);
  require(memcmp(spelt, text, DAY_SIZE) == 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  if (size == 0 || data[0] > 1) {
    check_reader(data, size);
    check_numbers((const char *)data, size);
    check_date(data, size);
  }
  return 0;
}
