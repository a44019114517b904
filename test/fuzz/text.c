/* Fuzzes the readers of WKT, JSON and hex, and compares the reading of numbers with strtod's. */
#include "test/fuzz/reader.h"

#include "core/base/bytes.h"
#include "core/format/number.h"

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

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  if (size == 0 || data[0] > 1) {
    check_reader(data, size);
    check_numbers((const char *)data, size);
  }
  return 0;
}
