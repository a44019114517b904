/* Allocation and growing arrays. A failure is recorded in the task. */
#ifndef OCH_MEMORY_H
#define OCH_MEMORY_H

#include "core/base/task.h"

/* Whoever links core/ defines these two, with the meanings of realloc and free. */
OCH_INTERNAL void *och_host_realloc(void *memory, size_t bytes);
OCH_INTERNAL void och_free(void *memory);

/* Room for `count` items, or NULL on failure. A count of zero gives a valid pointer. */
OCH_INTERNAL void *och_alloc(OchTask *task, size_t count, size_t size);
OCH_INTERNAL void *och_alloc_zeroed(OchTask *task, size_t count, size_t size);

/* A growing array. All zero is empty; och_free(array.at) releases it. */
#define OCH_ARRAY(Type)                                                                            \
  struct {                                                                                         \
    Type *at; /* NOLINT(bugprone-macro-parentheses): a type */                                     \
    size_t count;                                                                                  \
    size_t capacity;                                                                               \
  }

/* For OCH_RESERVE. On failure it returns `at` and leaves the capacity as it was. */
OCH_INTERNAL void *och_grow(OchTask *task, void *at, size_t *capacity, size_t count, size_t extra,
                            size_t size);

#define OCH_HAS_ROOM(array, extra)                                                                 \
  ((array)->at != NULL && (array)->capacity - (array)->count >= (size_t)(extra))

/* Makes room for `extra` more items, and says whether there is. Then `at` is not NULL, even if
 * `extra` is 0: C allows no offset from NULL. Arguments are evaluated more than once. */
#define OCH_RESERVE(task, array, extra)                                                            \
  (OCH_HAS_ROOM(array, extra) ||                                                                   \
   ((array)->at = och_grow(task, (array)->at, &(array)->capacity, (array)->count, extra,           \
                           sizeof *(array)->at),                                                   \
    OCH_HAS_ROOM(array, extra)))

/* Appends an item, unless memory runs out. */
#define OCH_PUSH(task, array, ...)                                                                 \
  do {                                                                                             \
    if (OCH_RESERVE(task, array, 1)) {                                                             \
      (array)->at[(array)->count] = __VA_ARGS__;                                                   \
      (array)->count++;                                                                            \
    }                                                                                              \
  } while (0)

typedef OCH_ARRAY(uint8_t) OchBytes;

#endif
