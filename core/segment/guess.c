#include "core/segment/guess.h"

static double guide_at(OchView *view, uint32_t section, uint32_t index) {
  return och_load_f64(och_record(view, section, 8, index));
}

/* Bisects in step and without branches, so that all the searches wait for memory together. */
void och_narrow_guesses(OchView *view, OchGuess *guesses, size_t count) {
  uint32_t most = 0;
  for (size_t i = 0; i < count; i++) {
    most = och_max(most, guesses[i].count);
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
