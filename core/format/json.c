#include "core/format/json.h"

#include <string.h>

/* Takes what follows a backslash. Gives the character's narrow form. */
static bool read_json_escape(OchInput *in, uint8_t *byte) {
  static const char letters[] = "\"\\/bfnrt";
  static const char meanings[] = "\"\\/\b\f\n\r\t";
  const char *letter = in->at < in->end ? memchr(letters, *in->at, sizeof letters - 1) : NULL;
  if (letter) {
    in->at++;
    *byte = (uint8_t)meanings[letter - letters];
    return true;
  }
  if (in->at == in->end || *in->at != 'u') {
    return och_malformed(in, in->at, "unknown escape in a string");
  }
  in->at++;
  int code = 0;
  for (int i = 0; i < 4; i++, in->at++) {
    const int digit = in->at < in->end ? och_hex_digit(*in->at) : -1;
    if (digit < 0) {
      return och_malformed(in, in->at, "expected a hex digit");
    }
    code = code * 16 + digit;
  }
  *byte = och_narrow_character((uint32_t)code);
  return true;
}

bool och_json_name(OchInput *in, OchJsonName *name) {
  och_peek(in);
  name->where = in->at;
  name->length = 0;
  if (!och_accept(in, '"')) {
    return och_malformed(in, in->at, "expected a string in double quotes");
  }
  size_t length = 0;
  for (; in->at < in->end && *in->at != '"'; length++) {
    uint8_t byte = *in->at++;
    if (byte == '\\' && !read_json_escape(in, &byte)) {
      return false;
    }
    name->text[length % sizeof name->text] = byte;
  }
  name->length = length <= sizeof name->text ? length : 0;
  return och_expect(in, '"');
}

bool och_json_quoted_number(OchInput *in, double *number) {
  OchJsonName name;
  if (!och_json_name(in, &name)) {
    return false;
  }
  /* A number may be too long for a name, but not if it needs escapes. */
  return och_is_wholly_number(name.where + 1, in->at - 1, number) ||
         och_is_wholly_number(name.text, name.text + name.length, number) ||
         och_malformed(in, name.where, "expected a number");
}

OchInput och_json_name_input(const OchJsonName *name) {
  return (OchInput){.start = name->text, .at = name->text, .end = name->text + name->length};
}

bool och_json_name_is(const OchJsonName *name, const char *word) {
  OchInput text = och_json_name_input(name);
  return name->length == strlen(word) && och_accept_word(&text, word);
}

static bool step_json_list(OchInput *in, size_t index, char opening, char closing) {
  if (!och_tick(in->task, 1)) {
    return false;
  }
  if (index == 0) {
    return och_expect(in, opening) && !och_accept(in, closing);
  }
  if (och_accept(in, ',')) {
    return true;
  }
  och_expect_closing(in, closing);
  return false;
}

bool och_json_key(OchInput *in, size_t index, OchJsonName *key) {
  return step_json_list(in, index, '{', '}') && och_json_name(in, key) && och_expect(in, ':');
}

bool och_json_item(OchInput *in, size_t index) {
  return step_json_list(in, index, '[', ']');
}

static bool skip_json_value(OchInput *in, uint32_t depth) {
  const uint8_t first = och_peek(in);
  OchJsonName name;
  if (first == '{' || first == '[') {
    if (depth == OCH_NESTING_MAX) {
      return och_too_deep(in);
    }
    for (size_t i = 0; first == '{' ? och_json_key(in, i, &name) : och_json_item(in, i); i++) {
      skip_json_value(in, depth + 1);
    }
    return och_ok(in->task);
  }
  if (first == '"') {
    return och_json_name(in, &name);
  }
  double number;
  return och_accept_number(in, &number) || och_accept_word(in, "null") ||
         och_accept_word(in, "true") || och_accept_word(in, "false") || och_accept_non_finite(in) ||
         och_malformed(in, in->at, "expected a value");
}

bool och_json_skip(OchInput *in) {
  return skip_json_value(in, 0);
}
