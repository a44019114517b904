/* The types of WKB and WKT. A curve or surface whose members are all straight is read as the plain
 * kind that has the same points. */
#ifndef OCH_TYPES_H
#define OCH_TYPES_H

#include "core/format/input.h"

enum { OCH_LAST_TYPE = 17 };

typedef struct OchType {
  const char *name;  /* in WKT */
  OchKind kind;      /* 0 if the type is not read */
  bool curve_holder; /* its members state their types, since they might have been arcs */
} OchType;

/* The type that WKB numbers so, from 1 to OCH_LAST_TYPE. */
OCH_INLINE const OchType *och_type_numbered(uint32_t number) {
  static const OchType types[OCH_LAST_TYPE] = {{"POINT", OCH_POINT, false},
                                               {"LINESTRING", OCH_LINESTRING, false},
                                               {"POLYGON", OCH_POLYGON, false},
                                               {"MULTIPOINT", OCH_MULTIPOINT, false},
                                               {"MULTILINESTRING", OCH_MULTILINESTRING, false},
                                               {"MULTIPOLYGON", OCH_MULTIPOLYGON, false},
                                               {"GEOMETRYCOLLECTION", OCH_COLLECTION, false},
                                               {.name = "CIRCULARSTRING"},
                                               {"COMPOUNDCURVE", OCH_LINESTRING, true},
                                               {"CURVEPOLYGON", OCH_POLYGON, true},
                                               {"MULTICURVE", OCH_MULTILINESTRING, true},
                                               {"MULTISURFACE", OCH_MULTIPOLYGON, true},
                                               {.name = NULL}, /* two abstract types */
                                               {.name = NULL},
                                               {"POLYHEDRALSURFACE", OCH_MULTIPOLYGON, false},
                                               {"TIN", OCH_MULTIPOLYGON, false},
                                               {"TRIANGLE", OCH_POLYGON, false}};
  return &types[number - 1];
}

/* Fails unless a shape of the kind `parent` may hold a member of the type that is at `where`. A
 * compound curve cannot hold another, so nothing but a collection nests without end. */
OCH_INLINE bool och_check_member(OchInput *in, const uint8_t *where, OchKind parent,
                                 const OchType *member) {
  bool fits = true;
  if (parent <= OCH_POLYGON) {
    fits = member->kind == OCH_LINESTRING && (parent == OCH_POLYGON || !member->curve_holder);
  } else if (parent != OCH_COLLECTION) {
    fits = member->kind == och_member_kind(parent);
  }
  return fits || och_malformed(in, where, "a member's type does not match the multi-geometry's");
}

/* Counts the shape `member`, just read from `where`, in the shape `parent`. A line becomes a
 * polygon's ring, or the continuation of a compound curve. */
OCH_INTERNAL bool och_adopt_member(OchInput *in, const uint8_t *where, size_t parent,
                                   size_t member);

#endif
