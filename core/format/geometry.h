/* A geometry in memory, whatever encoding it came in. */
#ifndef OCH_GEOMETRY_H
#define OCH_GEOMETRY_H

#include "core/plane/point.h"

/* The first seven have WKB's numbers. */
typedef enum OchKind {
  OCH_POINT = 1,
  OCH_LINESTRING,
  OCH_POLYGON,
  OCH_MULTIPOINT,
  OCH_MULTILINESTRING,
  OCH_MULTIPOLYGON,
  OCH_COLLECTION,
  OCH_RING
} OchKind;

/* A point, linestring or ring owns the next `count` points. Any other shape is followed by its
 * `count` members, a polygon's being its rings. An empty shape has a count of zero. */
typedef struct OchShape {
  OchKind kind;
  uint32_t count;
} OchShape;

/* Limits on what is read. A part is any shape but the first. Only collections count as nesting. */
enum { OCH_VERTICES_MAX = 10000000, OCH_PARTS_MAX = 10000000, OCH_NESTING_MAX = 64 };

/* All zero is ready for reading into, and reading into it again reuses its memory. */
typedef struct OchGeometry {
  OCH_ARRAY(OchShape) shapes; /* in preorder: the first is the whole geometry */
  OchPoints points;           /* all finite, in the order written; rings may be unclosed */
  int32_t srid;               /* 0 if none is stated */
} OchGeometry;

OCH_INTERNAL void och_geometry_free(OchGeometry *geometry);

/* Empties the geometry and keeps its memory. */
OCH_INLINE void och_geometry_clear(OchGeometry *geometry) {
  geometry->shapes.count = 0;
  geometry->points.count = 0;
  geometry->srid = 0;
}

/* The name that WKT uses, such as "POLYGON". */
OCH_INTERNAL const char *och_kind_name(OchKind kind);

/* The name that GeoJSON uses, such as "Polygon". */
OCH_INTERNAL const char *och_kind_title(OchKind kind);

OCH_INLINE bool och_kind_owns_points(OchKind kind) {
  return kind == OCH_POINT || kind == OCH_LINESTRING || kind == OCH_RING;
}

/* The kind of the members of a polygon or of a multi-geometry. */
OCH_INLINE OchKind och_member_kind(OchKind kind) {
  return kind == OCH_POLYGON ? OCH_RING : (OchKind)(kind - OCH_MULTIPOINT + OCH_POINT);
}

#endif
