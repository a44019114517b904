/* SQL values as keys. Two values get the same bytes just when "column IS value" holds between them,
 * and the bytes are in SQL's order. They are part of the stored format. */
#ifndef OCH_KEY_H
#define OCH_KEY_H

#include "core/base/keys.h"
#include "ext/base/host.h"

typedef enum OchAffinity {
  OCH_NO_AFFINITY,
  OCH_TEXT_AFFINITY,
  OCH_NUMERIC_AFFINITY, /* or INTEGER, which compares alike */
  OCH_REAL_AFFINITY
} OchAffinity;

typedef enum OchCollation { OCH_BINARY, OCH_NOCASE, OCH_RTRIM } OchCollation;

/* How a column compares. All zero leaves a value as it is. */
typedef struct OchKeyRules {
  OchAffinity affinity;
  OchCollation collation;
} OchKeyRules;

/* Replaces `bytes` by the value's key, and returns it. It means nothing on failure. Text stays
 * text, whatever the affinity. */
OCH_INTERNAL OchKey och_value_key(OchTask *task, sqlite3_value *value, OchKeyRules rules,
                                  OchBytes *bytes);

/* Whether the key has lost its value's spelling, as text does under NOCASE or RTRIM. */
OCH_INTERNAL bool och_key_is_folded(OchKey key, OchKeyRules rules);

/* Sets the result to the key's value, as a column with this affinity holds it. */
OCH_INTERNAL void och_result_key(sqlite3_context *context, OchKey key, OchAffinity affinity);

#endif
