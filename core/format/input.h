/* What the readers share: a place in the input, its errors, and the geometry being built.
 * A function that returns bool returns false once it has failed the task, unless it says what
 * else false means. */
#ifndef OCH_INPUT_H
#define OCH_INPUT_H

#include "core/format/characters.h"
#include "core/format/geometry.h"

typedef struct OchInput {
  OchTask *task;
  OchGeometry *geometry;
  const char *format; /* its name in messages */
  const uint8_t *start;
  const uint8_t *at;
  const uint8_t *end;
  /* Input may have been decoded from hex or UTF-16. The offset that the user knows for byte i is
   * origin + i * stride. */
  size_t origin;
  size_t stride;
  uint32_t depth; /* collections now open */
  bool is_text;
  bool any_case;      /* JSON's keys are matched in any letter case */
  bool case_mattered; /* a key was passed over that would then have matched */
} OchInput;

/* The readers. Each takes the input from `at` to its end, into an empty geometry. */
OCH_INTERNAL bool och_read_binary(OchInput *in);
OCH_INTERNAL bool och_read_wkt(OchInput *in);
OCH_INTERNAL bool och_read_json(OchInput *in);

/* After they have failed on a value, gives a better error if it is a known mistake. */
OCH_INTERNAL void och_explain_mistake(OchTask *task, const uint8_t *bytes, size_t size);

OCH_INLINE size_t och_input_left(const OchInput *in) {
  return (size_t)(in->end - in->at);
}

/* ---- Errors, at the place `where` ---- */

OCH_INTERNAL bool och_malformed(OchInput *in, const uint8_t *where, const char *problem);

/* Words that name the character at `where` if it is invisible, to end a cause. Otherwise "". */
typedef struct OchAside {
  char text[48];
} OchAside;
OCH_INTERNAL OchAside och_invisible_aside(const OchInput *in, const uint8_t *where);

/* A type that is valid, but has arcs. */
OCH_INTERNAL bool och_unsupported(OchInput *in, const uint8_t *where);

OCH_INTERNAL bool och_not_finite(OchInput *in, const uint8_t *where);
OCH_INTERNAL bool och_too_many_vertices(OchInput *in, const uint8_t *where);
OCH_INTERNAL bool och_too_many_parts(OchInput *in, const uint8_t *where);
OCH_INTERNAL bool och_too_deep(OchInput *in);

/* Forgets an attempt that found the input malformed. Returns false after any other failure. */
OCH_INTERNAL bool och_start_again(OchInput *in, const uint8_t *start);

/* ---- Building ---- */

OCH_INLINE bool och_add_shape(OchInput *in, OchKind kind, uint32_t count) {
  if (in->geometry->shapes.count > OCH_PARTS_MAX) {
    return och_too_many_parts(in, in->at);
  }
  OCH_PUSH(in->task, &in->geometry->shapes, (OchShape){kind, count});
  return och_tick(in->task, 1);
}

/* Checks a vertex that was read at `where`, and adds it to the last shape. */
OCH_INTERNAL bool och_add_vertex(OchInput *in, const uint8_t *where, OchPoint point);

/* Goes into a collection. The caller comes out of it with `in->depth--`. */
OCH_INLINE bool och_descend(OchInput *in) {
  return ++in->depth <= OCH_NESTING_MAX || och_too_deep(in);
}

/* ---- Text ---- */

/* Skips white space, hidden spaces included, and returns the next byte, or 0 at the end. */
OCH_INLINE uint8_t och_peek(OchInput *in) {
  for (; in->at < in->end && *in->at < 0x80; in->at++) {
    if (OCH_LIKELY(*in->at > ' ') || !och_is_space(*in->at)) {
      return *in->at;
    }
  }
  in->at = och_skip_blanks(in->at, in->end);
  return in->at < in->end ? *in->at : 0;
}

/* These skip white space, and then take the symbol, number or word if it is next. False means
 * only that it is not. A word may be in any letter case, and may run on into another. A
 * number may end in a degree sign. */
OCH_INLINE bool och_accept(OchInput *in, char symbol) {
  const bool found = och_peek(in) == (uint8_t)symbol;
  in->at += found;
  return found;
}
OCH_INTERNAL bool och_accept_number(OchInput *in, double *number);
OCH_INTERNAL bool och_accept_word(OchInput *in, const char *word);

/* Takes NaN or Infinity, which many programs write although no format allows them. */
OCH_INTERNAL bool och_accept_non_finite(OchInput *in);

/* Takes x and y if both are NaN, as an empty point's are. `between` parts them, or is 0. */
OCH_INTERNAL bool och_accept_nan_pair(OchInput *in, char between);

/* Takes what may come before hex digits. */
OCH_INLINE bool och_accept_hex_prefix(OchInput *in) {
  return och_accept_word(in, "\\x") || och_accept_word(in, "0x");
}

/* Takes the digits of an SRID. Does not skip white space. */
OCH_INTERNAL bool och_accept_srid(OchInput *in, int32_t *srid);

/* Fails unless the next thing is the symbol, a finite number, or the end. */
OCH_INTERNAL bool och_expect(OchInput *in, char symbol);
OCH_INTERNAL bool och_expect_coordinate(OchInput *in, double *coordinate);
OCH_INTERNAL bool och_expect_end(OchInput *in);

/* Ends a list whose last item was not followed by a comma. */
OCH_INTERNAL bool och_expect_closing(OchInput *in, char bracket);

/* The value of a hex digit, or -1. */
OCH_INTERNAL int och_hex_digit(uint8_t byte);

#endif
