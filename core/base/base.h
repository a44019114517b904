/* What every file assumes of the compiler. */
#ifndef OCH_BASE_H
#define OCH_BASE_H

#include <float.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The predicates' error bounds assume IEEE 754 doubles, each operation rounded as written. */
#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) ||     \
    (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "ochull cannot be exact under -ffast-math or its parts: compile it without them"
#endif
#if FLT_EVAL_METHOD == 2 || FLT_EVAL_METHOD < 0
#error "ochull cannot be exact with x87 arithmetic: compile it with -msse2 -mfpmath=sse"
#endif

/* Marks a function shared between files. The amalgamation defines it as static. */
#ifndef OCH_INTERNAL
#define OCH_INTERNAL
#endif

#if defined(__GNUC__)
#define OCH_PRINTF(string, first) __attribute__((format(printf, string, first)))
#define OCH_LIKELY(condition) __builtin_expect(!!(condition), 1)
/* Without the empty asm, GCC drops calls to a function that does nothing but prefetch. */
#define OCH_PREFETCH(address)                                                                      \
  do {                                                                                             \
    __builtin_prefetch(address);                                                                   \
    __asm__ volatile("");                                                                          \
  } while (0)
#define OCH_INLINE static inline __attribute__((always_inline, unused))
#else
#define OCH_PRINTF(string, first)
#define OCH_LIKELY(condition) (condition)
#define OCH_PREFETCH(address) ((void)(address))
#define OCH_INLINE static inline
#endif

/* Two kinds of assertion, both compiled only with OCH_DEBUG, as under the sanitizers and fuzzers.
 * OCH_ASSERT holds whatever the input and whatever is stored. OCH_ASSERT_UNLESS_CORRUPT relies on
 * stored bytes, so a program that forges blocks turns it off with OCH_FORGED. */
#ifdef OCH_DEBUG
#include <assert.h>
#define OCH_ASSERT(condition) assert(condition)
#else
#define OCH_ASSERT(condition) ((void)sizeof(!(condition)))
#endif
#if defined(OCH_DEBUG) && !defined(OCH_FORGED)
#define OCH_ASSERT_UNLESS_CORRUPT(task, condition) assert(!och_ok(task) || (condition))
#else
#define OCH_ASSERT_UNLESS_CORRUPT(task, condition) ((void)sizeof(!(task) || !(condition)))
#endif

/* Vector code is chosen at run time, by a branch that always goes the same way: OCH_FASTEST(f, ...)
 * calls f_avx2 if the processor can run it, and otherwise f. OCH_PORTABLE leaves only f. */
#if defined(__x86_64__) && defined(__GNUC__) && !defined(OCH_PORTABLE)
#define OCH_AVX2 __attribute__((target("avx2")))
#define OCH_FASTEST(function, ...)                                                                 \
  (OCH_LIKELY(__builtin_cpu_supports("avx2")) ? function##_avx2(__VA_ARGS__)                       \
                                              : function(__VA_ARGS__))
#else
#define OCH_FASTEST(function, ...) function(__VA_ARGS__)
#endif

#define OCH_LENGTH(array) (sizeof(array) / sizeof((array)[0]))

#endif
