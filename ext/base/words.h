/* Looking at the text of SQL, where SQLite has no other way to tell what it does. */
#ifndef OCH_WORDS_H
#define OCH_WORDS_H

#include "ext/base/host.h"

/* The text after its first token, which is a word, a quoted name or string, a comment, or any other
 * one character. The text must not be empty. */
OCH_INTERNAL const char *och_skip_token(const char *text);

/* Whether the first token is a space or a comment. */
OCH_INTERNAL bool och_is_blank_token(const char *text);

/* These two ignore case, and do not take part of a longer word for the word. */
OCH_INTERNAL bool och_starts_with_word(const char *text, const char *word);

/* The first place where the word stands, in quotes and comments too, or NULL. */
OCH_INTERNAL const char *och_find_word(const char *text, const char *word);

#endif
