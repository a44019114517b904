/* Reports to test/run.tcl in the same lines as the Tcl tests. */
#include "test/unit/support/unit.h"

#include <fnmatch.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static struct {
  const char *name;
  jmp_buf failure;
  bool has_expected;
  uint64_t random;
  OchTask task;
} current;

static const char *setting(const char *name, const char *otherwise) {
  const char *value = getenv(name);
  return value && *value ? value : otherwise;
}

void unit_test(const char *name, void (*body)(void)) {
  if (fnmatch(setting("OCHULL_ONLY", "*"), name, 0) != 0) {
    return;
  }
  printf("@start %s\n", name);
  (void)fflush(stdout);
  current.name = name;
  current.has_expected = false;
  current.random = strtoull(setting("OCHULL_SEED", "0"), NULL, 10);
  for (const char *letter = name; *letter; letter++) {
    current.random = unit_random() + (uint8_t)*letter;
  }
  och_task_start(&current.task, NULL, NULL);
  if (setjmp(current.failure) == 0) {
    body();
    EXPECT(current.has_expected, "the test expects nothing");
    puts("@pass");
  }
}

void unit_met(void) {
  current.has_expected = true;
}

void unit_fail(const char *file, int line, const char *condition, const char *format, ...) {
  printf("@fail %s\n  %s:%d: false: %s\n  ", current.name, file, line, condition);
  va_list arguments;
  va_start(arguments, format);
  vprintf(format, arguments);
  va_end(arguments);
  putchar('\n');
  longjmp(current.failure, 1);
}

OchTask *unit_task(void) {
  return &current.task;
}

/* The high halves of two steps of a linear congruential generator. */
uint64_t unit_random(void) {
  uint64_t bits = 0;
  for (int half = 0; half < 2; half++) {
    current.random = current.random * UINT64_C(6364136223846793005) + 1;
    bits = bits << 32 | current.random >> 32;
  }
  return bits;
}

uint64_t unit_below(uint64_t limit) {
  return unit_random() % limit;
}

int unit_between(int low, int high) {
  return low + (int)unit_below((uint64_t)((int64_t)high - low + 1));
}

double unit_double(int low, int high) {
  const uint64_t bits = unit_random();
  const double size = ldexp(1 + (double)(bits >> 12) * 0x1p-52, unit_between(low, high));
  return bits >> 11 & 1 ? -size : size;
}

double unit_nudge(double value, int steps) {
  for (int i = 0; i < abs(steps); i++) {
    value = nextafter(value, steps > 0 ? DBL_MAX : -DBL_MAX);
  }
  return value;
}

int main(void) {
  unit_tests();
  puts("@end");
  return fflush(stdout) != 0;
}
