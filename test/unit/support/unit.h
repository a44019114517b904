/* The frame of the C tests. To add some, write test/unit/NAME.c:
 *
 *   #include "core/base/bits.h"
 *   #include "test/unit/support/unit.h"
 *
 *   static void divides_up(void) {
 *     const uint32_t count = (uint32_t)unit_below(1000);
 *     EXPECT(och_divide_up(8 * count + 1, 8) == count + 1, "count %u", count);
 *   }
 *
 *   void unit_tests(void) {
 *     unit_test("division rounds up", divides_up);
 *   }
 *
 * `make test` then runs it, and `make test TESTS=test/unit/NAME.c` runs it alone. OCHULL_ONLY and
 * OCHULL_SEED work as in test/harness.tcl. */
#ifndef UNIT_H
#define UNIT_H

#include "core/base/task.h"

/* Each test file defines this. */
void unit_tests(void);

/* Runs a test, with random numbers seeded from its name. It fails if it expects nothing. */
void unit_test(const char *name, void (*body)(void));

/* Ends the test unless the condition holds. The rest is a printf of the case at hand. */
#define EXPECT(condition, ...)                                                                     \
  ((condition) ? unit_met() : unit_fail(__FILE__, __LINE__, #condition, __VA_ARGS__))

void unit_met(void);
_Noreturn void unit_fail(const char *file, int line, const char *condition, const char *format, ...)
    OCH_PRINTF(4, 5);

/* A task that is started afresh for each test. */
OchTask *unit_task(void);

/* ---- Random numbers ---- */

uint64_t unit_random(void);

/* From 0 to before `limit`. */
uint64_t unit_below(uint64_t limit);

/* From `low` to `high`, both included. */
int unit_between(int low, int high);

/* A double of either sign with random digits, whose size is from 2^low to under 2^(high + 1). */
double unit_double(int low, int high);

/* The double that is `steps` doubles above a value. It stops at the largest finite one. */
double unit_nudge(double value, int steps);

#endif
