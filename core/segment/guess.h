/* Searching one of a segment's orders. Guides, which are the rounded keys of every so many places,
 * give a guess. A search with exact comparisons then starts there. */
#ifndef OCH_GUESS_H
#define OCH_GUESS_H

#include "core/segment/view.h"

#include <math.h>

/* Where a search stops among the items that equal its target. */
typedef enum OchTies { OCH_BEFORE_TIES, OCH_AFTER_TIES } OchTies;

enum {
  OCH_BATCH_MAX = 80,  /* searches come in batches, so that their waits for memory overlap */
  OCH_LIKELY_ERROR = 3 /* of a guessed place */
};

typedef bool (*OchComesBefore)(const void *target, uint32_t index);

/* The first index from low to high that does not come before the target. Steps double away from
 * the hint, so the cost is logarithmic in its error. Inlining makes the calls direct. */
OCH_INLINE uint32_t och_gallop(const void *target, OchComesBefore before, uint32_t low,
                               uint32_t high, uint32_t hint) {
  if (low >= high) {
    return low;
  }
  hint = och_min(och_max(hint, low), high - 1);
  if (before(target, hint)) {
    uint32_t step = 1;
    for (low = hint + 1; step < high - hint && before(target, hint + step); step *= 2) {
      low = hint + step + 1;
    }
    high = och_min(high, hint + step);
  } else {
    uint32_t step = 1;
    for (high = hint; step <= hint - low && !before(target, hint - step); step *= 2) {
      high = hint - step;
    }
    low = step <= hint - low ? hint - step + 1 : low;
  }
  while (low < high) {
    const uint32_t middle = low + (high - low) / 2;
    if (before(target, middle)) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

/* The same share of `steps` as `part` is of `whole`, or none if that makes no sense. */
OCH_INLINE uint32_t och_share_of(uint32_t steps, double part, double whole) {
  const double share = part / whole;
  return share > 0 && share <= 1 ? (uint32_t)(share * steps + 0.5) : 0;
}

/* A key that falls on the wanted side of its equals. */
OCH_INLINE double och_key_beside(double key, OchTies ties) {
  return ties == OCH_AFTER_TIES ? key : key - (fabs(key) * DBL_EPSILON + DBL_MIN);
}

/* A search among the guides in a section. */
typedef struct OchGuess {
  double key;
  uint32_t section;
  uint32_t index; /* the guides still in question */
  uint32_t count;
} OchGuess;

/* For the places from `low` to before `high`. */
OCH_INLINE OchGuess och_start_guess(double key, uint32_t section, uint32_t low, uint32_t high) {
  const uint32_t index = low / OCH_GUIDE_STEP;
  return (OchGuess){key, section, index, (high - 1) / OCH_GUIDE_STEP - index + 1};
}

/* Narrows each guess to one guide. */
OCH_INTERNAL void och_narrow_guesses(OchView *view, OchGuess *guesses, size_t count);

/* Interpolates between a narrowed guess's guide and the next. */
OCH_INTERNAL uint32_t och_guessed_place(OchView *view, const OchGuess *guess);

#endif
