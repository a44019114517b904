/* The characters beyond ASCII that come with numbers copied from spreadsheets and web pages. */
#ifndef OCH_CHARACTERS_H
#define OCH_CHARACTERS_H

#include "core/base/base.h"

enum { OCH_NO_BREAK_SPACE = 0xA0, OCH_DEGREE_SIGN = 0xB0, OCH_MINUS_SIGN = 0x2212 };

typedef struct OchCharacter {
  uint32_t code;
  uint32_t size; /* in bytes */
} OchCharacter;

/* The character at `at`, which is before `end`. A byte that starts no character of UTF-8 stands
 * for itself, as in Latin-1, so the no-break space and degree sign of Windows' code pages count. */
OCH_INTERNAL OchCharacter och_character_at(const uint8_t *at, const uint8_t *end);

OCH_INLINE bool och_is_space(uint8_t byte) {
  return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

/* Whether it is a no-break or zero-width space. The byte-order mark is one. */
OCH_INTERNAL bool och_is_hidden_space(uint32_t code);

/* Whether a message should give its code point, because printing it would show nothing. */
OCH_INTERNAL bool och_is_invisible(uint32_t code);

/* One byte that means to the readers what the character does, or '?' if it means nothing. */
OCH_INTERNAL uint8_t och_narrow_character(uint32_t code);

/* The place after any white space and hidden spaces. */
OCH_INTERNAL const uint8_t *och_skip_blanks(const uint8_t *at, const uint8_t *end);

/* The place after a degree sign and any blanks before it, or `at` if there is no such sign. */
OCH_INTERNAL const uint8_t *och_skip_degree_sign(const uint8_t *at, const uint8_t *end);

/* Whether the text is one number, with at most blanks around it and a degree sign after it. */
OCH_INTERNAL bool och_is_wholly_number(const uint8_t *at, const uint8_t *end, double *number);

#endif
