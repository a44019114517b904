/* One piece of work done for the host: its first error, and a way to cancel it.
 *
 * The error is sticky. A function that finds the task failed may return at once, and whatever
 * it returns then means nothing, so a caller may run several steps and check once. */
#ifndef OCH_TASK_H
#define OCH_TASK_H

#include "core/base/base.h"

typedef enum OchStatus {
  OCH_OK,
  OCH_INVALID,   /* the user's input is wrong */
  OCH_TOO_BIG,   /* the input is beyond a documented limit */
  OCH_NO_MEMORY, /* an allocation failed */
  OCH_CORRUPT,   /* stored bytes are damaged */
  OCH_HOST       /* a callback failed or cancelled the task; see host_code */
} OchStatus;

/* The causes that some caller tells apart from others of the same status. */
typedef enum OchReason {
  OCH_ANY_REASON,
  OCH_NEWER_FORMAT,  /* an index is of a later release */
  OCH_NOT_A_GEOMETRY /* text does not even start like one */
} OchReason;

enum { OCH_MESSAGE_SIZE = 512 };

typedef struct OchTask OchTask;
struct OchTask {
  OchStatus status;
  OchReason reason;
  int host_code;                  /* the host's own error code, with OCH_HOST */
  void (*poll)(OchTask *task);    /* may be NULL; cancels by failing the task */
  void *host;                     /* for the callbacks' use */
  void *poll_context;             /* likewise; NULL at the start */
  uint32_t unpolled;              /* steps of work since the last poll */
  uint32_t cause_length;          /* of the message less any remedy that was given apart */
  char message[OCH_MESSAGE_SIZE]; /* the cause and the remedy, without the "ochull:" prefix */
};

OCH_INLINE void och_task_start(OchTask *task, void (*poll)(OchTask *), void *host) {
  task->status = OCH_OK;
  task->reason = OCH_ANY_REASON;
  task->cause_length = 0;
  task->host_code = 0;
  task->poll = poll;
  task->host = host;
  task->poll_context = NULL;
  task->unpolled = 0;
  task->message[0] = '\0';
}

OCH_INLINE bool och_ok(const OchTask *task) {
  return task->status == OCH_OK;
}

/* Records an error, unless there is one already. Returns false, for `return och_fail(...)`. */
OCH_INTERNAL bool och_fail(OchTask *task, OchStatus status, const char *format, ...)
    OCH_PRINTF(3, 4);

/* The same, for a caller that may give another remedy. The message is "cause; remedy". */
OCH_INTERNAL bool och_fail_with_remedy(OchTask *task, OchStatus status, const char *remedy,
                                       const char *format, ...) OCH_PRINTF(4, 5);

OCH_INLINE void och_out_of_memory(OchTask *task) {
  och_fail(task, OCH_NO_MEMORY, "out of memory");
}

/* Accounts for `steps` of work, a step being about one point handled, and polls the host after
 * every few thousand. Returns whether to go on. */
OCH_INLINE bool och_tick(OchTask *task, size_t steps) {
  enum { STEPS_PER_POLL = 8192 };
  if (OCH_LIKELY(steps < STEPS_PER_POLL - task->unpolled)) {
    task->unpolled += (uint32_t)steps;
  } else {
    task->unpolled = 0;
    if (task->poll && och_ok(task)) {
      task->poll(task);
    }
  }
  return och_ok(task);
}

#endif
