/* The tokens of JSON, for the GeoJSON reader.
 *
 * SQLite's JSON functions would not do: they convert numbers as CAST does, which can miss the last
 * bit; before 3.42 they give no offset for an error; and a host may be built without them. */
#ifndef OCH_JSON_H
#define OCH_JSON_H

#include "core/format/input.h"

/* A short string with its escapes decoded, such as a key. One that does not fit is made empty. */
typedef struct OchJsonName {
  const uint8_t *where; /* its opening quote */
  size_t length;
  uint8_t text[64];
} OchJsonName;

OCH_INTERNAL bool och_json_name(OchInput *in, OchJsonName *name);

/* Reads a string that holds a number, in any form that a column of text may have. */
OCH_INTERNAL bool och_json_quoted_number(OchInput *in, double *number);

/* The name's text as an input of its own, for the och_accept functions. */
OCH_INTERNAL OchInput och_json_name_input(const OchJsonName *name);

/* Whether the name is the word, in any letter case. */
OCH_INTERNAL bool och_json_name_is(const OchJsonName *name, const char *word);

/* Steps through an object or array, as in `for (n = 0; och_json_key(in, n, &key); n++)`, with the
 * loop's body reading one value. False means the closing bracket, or that the task has failed. */
OCH_INTERNAL bool och_json_key(OchInput *in, size_t index, OchJsonName *key);
OCH_INTERNAL bool och_json_item(OchInput *in, size_t index);

/* Checks the form of any value and passes over it. */
OCH_INTERNAL bool och_json_skip(OchInput *in);

#endif
