/* Rows on their way into a segment, and what the segment is to be made of. */
#ifndef OCH_ENTRY_H
#define OCH_ENTRY_H

#include "core/base/keys.h"
#include "core/base/time.h"
#include "core/segment/orientations.h"

/* A row's time and key. Each is zero in an index that has no such column. The time's two parts are
 * fields of their own, which saves the padding of an OchTime. */
typedef struct OchTag {
  double time_floor;
  uint32_t time_rest;
  uint32_t key; /* its number in a table of keys */
} OchTag;

typedef struct OchEntry {
  OchPoint point;
  int64_t id;
  OchTag tag;
} OchEntry;

typedef OCH_ARRAY(OchEntry) OchEntries;

OCH_INLINE OchTime och_tag_time(OchTag tag) {
  return (OchTime){tag.time_floor, tag.time_rest};
}

OCH_INLINE bool och_same_tag(OchTag a, OchTag b) {
  return a.time_floor == b.time_floor && a.time_rest == b.time_rest && a.key == b.key;
}

/* All zero makes a segment of points alone, with no range trees. */
typedef struct OchRecipe {
  OchOrientations orientations;
  OchKeys *keys; /* the table that the rows' keys are in, or NULL if they have none */
  bool has_times;
  bool is_on_earth;
} OchRecipe;

OCH_INLINE bool och_recipe_has_tags(const OchRecipe *recipe) {
  return recipe->keys || recipe->has_times;
}

#endif
