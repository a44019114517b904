#include "core/format/characters.h"

#include "core/format/number.h"

OchCharacter och_character_at(const uint8_t *at, const uint8_t *end) {
  static const uint32_t least_code[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
  const OchCharacter byte = {*at, 1};
  const uint32_t size = *at < 0xE0 ? 2 : *at < 0xF0 ? 3 : 4;
  if (*at < 0xC0 || *at > 0xF4 || size > (size_t)(end - at)) {
    return byte;
  }
  uint32_t code = *at & 0x7FU >> size;
  for (uint32_t i = 1; i < size; i++) {
    if ((at[i] & 0xC0) != 0x80) {
      return byte;
    }
    code = code << 6 | (at[i] & 0x3FU);
  }
  return code < least_code[size] ? byte : (OchCharacter){code, size};
}

bool och_is_hidden_space(uint32_t code) {
  return code == OCH_NO_BREAK_SPACE || code == 0x2007 || code == 0x202F || code == 0x200B ||
         code == 0x2060 || code == 0xFEFF;
}

/* Controls, spaces, marks of direction, fillers and variation selectors. */
bool och_is_invisible(uint32_t code) {
  static const uint32_t ranges[][2] = {
      {0, 0x1F},        {0x7F, 0xA0},     {0xAD, 0xAD},     {0x34F, 0x34F},   {0x61C, 0x61C},
      {0x115F, 0x1160}, {0x1680, 0x1680}, {0x17B4, 0x17B5}, {0x180B, 0x180F}, {0x2000, 0x200F},
      {0x2028, 0x202F}, {0x205F, 0x206F}, {0x2800, 0x2800}, {0x3000, 0x3000}, {0x3164, 0x3164},
      {0xFE00, 0xFE0F}, {0xFEFF, 0xFEFF}, {0xFFA0, 0xFFA0}, {0xFFF0, 0xFFFB}, {0xE0000, 0xE0FFF}};
  for (size_t i = 0; i < OCH_LENGTH(ranges); i++) {
    if (code >= ranges[i][0] && code <= ranges[i][1]) {
      return true;
    }
  }
  return false;
}

uint8_t och_narrow_character(uint32_t code) {
  if (code < 0x80 || code == OCH_DEGREE_SIGN) {
    return (uint8_t)code;
  }
  if (och_is_hidden_space(code)) {
    return OCH_NO_BREAK_SPACE;
  }
  return code == OCH_MINUS_SIGN ? '-' : '?';
}

const uint8_t *och_skip_blanks(const uint8_t *at, const uint8_t *end) {
  for (;;) {
    while (at < end && och_is_space(*at)) {
      at++;
    }
    if (at == end || *at < 0x80) {
      return at;
    }
    const OchCharacter next = och_character_at(at, end);
    if (!och_is_hidden_space(next.code)) {
      return at;
    }
    at += next.size;
  }
}

const uint8_t *och_skip_degree_sign(const uint8_t *at, const uint8_t *end) {
  const uint8_t *const sign = och_skip_blanks(at, end);
  if (sign == end) {
    return at;
  }
  const OchCharacter next = och_character_at(sign, end);
  return next.code == OCH_DEGREE_SIGN ? sign + next.size : at;
}

bool och_is_wholly_number(const uint8_t *at, const uint8_t *end, double *number) {
  at = och_skip_blanks(at, end);
  const size_t length = och_number_read((const char *)at, (size_t)(end - at), number);
  at += length;
  return length > 0 && (at == end || och_skip_blanks(och_skip_degree_sign(at, end), end) == end);
}
