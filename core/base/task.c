#include "core/base/task.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* `remedy` may be NULL. */
OCH_PRINTF(4, 0)
static void record_failure(OchTask *task, OchStatus status, const char *remedy, const char *format,
                           va_list arguments) {
  if (!och_ok(task)) {
    return;
  }
  (void)vsnprintf(task->message, sizeof task->message, format, arguments);
  const size_t length = strlen(task->message);
  if (remedy) {
    (void)snprintf(task->message + length, sizeof task->message - length, "; %s", remedy);
  }
  task->status = status;
  task->reason = OCH_ANY_REASON;
  task->cause_length = (uint32_t)length;
}

bool och_fail(OchTask *task, OchStatus status, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  record_failure(task, status, NULL, format, arguments);
  va_end(arguments);
  return false;
}

bool och_fail_with_remedy(OchTask *task, OchStatus status, const char *remedy, const char *format,
                          ...) {
  va_list arguments;
  va_start(arguments, format);
  record_failure(task, status, remedy, format, arguments);
  va_end(arguments);
  return false;
}
