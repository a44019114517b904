#include "core/format/input.h"

#include "core/format/number.h"
#include "core/format/read.h"

#include <math.h>
#include <stdio.h>

static unsigned long user_offset(const OchInput *in, const uint8_t *where) {
  return (unsigned long)(in->origin + (size_t)(where - in->start) * in->stride);
}

OchAside och_invisible_aside(const OchInput *in, const uint8_t *where) {
  OchAside aside = {""};
  if (in->is_text && where < in->end) {
    const OchCharacter next = och_character_at(where, in->end);
    if (och_is_invisible(next.code) && (next.size > 1 || next.code < 0x80)) {
      (void)snprintf(aside.text, sizeof aside.text, " (there is an invisible U+%04X)",
                     (unsigned)next.code);
    }
  }
  return aside;
}

bool och_malformed(OchInput *in, const uint8_t *where, const char *problem) {
  return och_fail_with_remedy(in->task, OCH_INVALID,
                              where == in->end ? "check whether the value was cut short"
                                               : "correct the value or export it again",
                              "malformed %s at offset %lu: %s%s", in->format,
                              user_offset(in, where), problem, och_invisible_aside(in, where).text);
}

bool och_unsupported(OchInput *in, const uint8_t *where) {
  return och_fail_with_remedy(
      in->task, OCH_INVALID,
      "convert it to points, linestrings or polygons (ogr2ogr -nlt CONVERT_TO_LINEAR "
      "does so for curves)",
      "unsupported geometry type in %s at offset %lu", in->format, user_offset(in, where));
}

bool och_not_finite(OchInput *in, const uint8_t *where) {
  return och_malformed(in, where, "a coordinate is NaN or infinite");
}

bool och_too_many_vertices(OchInput *in, const uint8_t *where) {
  return och_fail_with_remedy(in->task, OCH_TOO_BIG, "simplify or split it",
                              "%s at offset %lu has more than 10 million vertices", in->format,
                              user_offset(in, where));
}

bool och_too_many_parts(OchInput *in, const uint8_t *where) {
  return och_fail_with_remedy(
      in->task, OCH_TOO_BIG, "simplify or split it", "%s at offset %lu has more than 10 million %s",
      in->format, user_offset(in, where),
      in->geometry->points.count == OCH_VERTICES_MAX ? "vertices" : "parts");
}

bool och_too_deep(OchInput *in) {
  return och_fail_with_remedy(in->task, OCH_TOO_BIG, "flatten it",
                              "%s at offset %lu is nested deeper than %d", in->format,
                              user_offset(in, in->at), OCH_NESTING_MAX);
}

bool och_start_again(OchInput *in, const uint8_t *start) {
  if (!och_forgive_input(in->task)) {
    return false;
  }
  in->at = start;
  in->depth = 0;
  och_geometry_clear(in->geometry);
  return true;
}

bool och_add_vertex(OchInput *in, const uint8_t *where, OchPoint point) {
  OchGeometry *geometry = in->geometry;
  if (!isfinite(point.x) || !isfinite(point.y)) {
    return och_not_finite(in, where);
  }
  if (geometry->points.count == OCH_VERTICES_MAX) {
    return och_too_many_vertices(in, where);
  }
  OCH_PUSH(in->task, &geometry->points, point);
  geometry->shapes.at[geometry->shapes.count - 1].count++;
  return och_tick(in->task, 1);
}

bool och_accept_number(OchInput *in, double *number) {
  och_peek(in);
  const size_t length = och_number_read((const char *)in->at, och_input_left(in), number);
  in->at += length;
  if (length > 0 && in->at < in->end && *in->at >= 0x80) {
    in->at = och_skip_degree_sign(in->at, in->end);
  }
  return length > 0;
}

/* tolower follows the locale, where 'I' need not become 'i'. */
static int ascii_lower(int byte) {
  return byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte;
}

bool och_accept_word(OchInput *in, const char *word) {
  och_peek(in);
  const uint8_t *at = in->at;
  for (; *word; word++, at++) {
    if (at == in->end || ascii_lower(*at) != ascii_lower(*word)) {
      return false;
    }
  }
  in->at = at;
  return true;
}

/* The C library of Windows writes the first of these. */
static bool accept_nan(OchInput *in) {
  return och_accept_word(in, "-nan(ind)") || och_accept_word(in, "-nan") ||
         och_accept_word(in, "nan");
}

bool och_accept_non_finite(OchInput *in) {
  static const char *const words[] = {"infinity", "-infinity", "inf", "-inf"};
  for (size_t i = 0; i < OCH_LENGTH(words); i++) {
    if (och_accept_word(in, words[i])) {
      return true;
    }
  }
  return accept_nan(in);
}

bool och_accept_nan_pair(OchInput *in, char between) {
  const uint8_t first = och_peek(in);
  const uint8_t *const start = in->at;
  if (OCH_LIKELY(first >= '0' && first <= '9') || !accept_nan(in)) {
    return false;
  }
  const bool parted = between ? och_accept(in, between) : och_skip_blanks(in->at, in->end) > in->at;
  if (parted && accept_nan(in)) {
    return true;
  }
  in->at = start;
  return false;
}

bool och_accept_srid(OchInput *in, int32_t *srid) {
  const uint8_t *at = in->at;
  int64_t value = 0;
  for (; at < in->end && *at >= '0' && *at <= '9' && value <= INT32_MAX; at++) {
    value = value * 10 + (*at - '0');
  }
  if (at == in->at || value > INT32_MAX) {
    return false;
  }
  in->at = at;
  *srid = (int32_t)value;
  return true;
}

static bool expect_symbol(OchInput *in, const char *alternative, char symbol) {
  if (och_accept(in, symbol)) {
    return true;
  }
  char problem[32];
  (void)snprintf(problem, sizeof problem, "expected %s'%c'", alternative, symbol);
  return och_malformed(in, in->at, problem);
}

bool och_expect(OchInput *in, char symbol) {
  return expect_symbol(in, "", symbol);
}

bool och_expect_closing(OchInput *in, char bracket) {
  return expect_symbol(in, "',' or ", bracket);
}

bool och_expect_coordinate(OchInput *in, double *coordinate) {
  och_peek(in);
  const uint8_t *const where = in->at;
  if (och_accept_number(in, coordinate)) {
    return isfinite(*coordinate) || och_not_finite(in, where);
  }
  return och_accept_non_finite(in) ? och_not_finite(in, where)
                                   : och_malformed(in, where, "expected a number");
}

bool och_expect_end(OchInput *in) {
  och_peek(in);
  return in->at == in->end || och_malformed(in, in->at, "text follows the geometry");
}

int och_hex_digit(uint8_t byte) {
  const int letter = ascii_lower(byte);
  if (letter >= 'a' && letter <= 'f') {
    return letter - 'a' + 10;
  }
  return byte >= '0' && byte <= '9' ? byte - '0' : -1;
}
