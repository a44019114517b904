#include "ext/base/words.h"

#include <string.h>

static bool is_word_character(char c) {
  return (uint8_t)c >= 0x80 || c == '_' || c == '$' || (c >= '0' && c <= '9') ||
         ((c | 0x20) >= 'a' && (c | 0x20) <= 'z');
}

/* The text after the first `closing`, or its end. */
static const char *skip_past(const char *text, const char *closing) {
  const char *found = strstr(text, closing);
  return found ? found + strlen(closing) : text + strlen(text);
}

const char *och_skip_token(const char *text) {
  if (strncmp(text, "--", 2) == 0 || strncmp(text, "/*", 2) == 0) {
    return skip_past(text + 2, *text == '-' ? "\n" : "*/");
  }
  if (strchr("\"'`[", *text)) {
    return skip_past(text + 1, (const char[]){(char)(*text == '[' ? ']' : *text), '\0'});
  }
  const bool is_word = is_word_character(*text++);
  while (is_word && is_word_character(*text)) {
    text++;
  }
  return text;
}

bool och_is_blank_token(const char *text) {
  return (*text && strchr(" \t\n\f\r", *text)) || strncmp(text, "--", 2) == 0 ||
         strncmp(text, "/*", 2) == 0;
}

bool och_starts_with_word(const char *text, const char *word) {
  const size_t size = strlen(word);
  return sqlite3_strnicmp(text, word, (int)size) == 0 && !is_word_character(text[size]);
}

const char *och_find_word(const char *text, const char *word) {
  for (const char *at = text; *at; at++) {
    if ((at == text || !is_word_character(at[-1])) && och_starts_with_word(at, word)) {
      return at;
    }
  }
  return NULL;
}
