#include "core/segment/guess.h"

OCH_INLINE double guide_at(OchView *view, uint32_t section, uint32_t index) {
  return och_load_f64(och_record(view, section, 8, index));
}

/* The searches go in step and without branches, so that they all wait for memory together. Each
 * step reads three guides at once and keeps a quarter, until so few are left that it keeps a half.
 */
void och_narrow_guesses(OchView *view, OchGuess *guesses, size_t count) {
  uint32_t most = 0;
  for (size_t i = 0; i < count; i++) {
    most = och_max(most, guesses[i].count);
  }
  for (; most >= 16; most = most / 4 + 3) {
    for (OchGuess *guess = guesses; guess < guesses + count; guess++) {
      const uint32_t quarter = guess->count / 4;
      uint32_t passed = 0;
      for (uint32_t i = 1; i < 4; i++) {
        passed += guide_at(view, guess->section, guess->index + i * quarter) <= guess->key;
      }
      guess->index += passed * quarter;
      guess->count -= 3 * quarter;
    }
  }
  for (; most > 1; most -= most / 2) {
    for (OchGuess *guess = guesses; guess < guesses + count; guess++) {
      const uint32_t half = guess->count / 2;
      guess->index += half * (guide_at(view, guess->section, guess->index + half) <= guess->key);
      guess->count -= half;
    }
  }
}

uint32_t och_guessed_place(OchView *view, const OchGuess *guess) {
  const uint32_t place = guess->index * OCH_GUIDE_STEP;
  if (place + OCH_GUIDE_STEP >= view->layout->count) { /* the last guide */
    return place;
  }
  const double guide = guide_at(view, guess->section, guess->index);
  const double next = guide_at(view, guess->section, guess->index + 1);
  return place + och_share_of(OCH_GUIDE_STEP, guess->key - guide, next - guide);
}
