/* Points, their order, and rows of the source table. */
#ifndef OCH_POINT_H
#define OCH_POINT_H

#include "core/base/memory.h"

typedef struct OchPoint {
  double x;
  double y;
} OchPoint;

typedef OCH_ARRAY(OchPoint) OchPoints;

typedef struct OchBox {
  OchPoint min;
  OchPoint max;
} OchBox;

typedef struct OchRow {
  OchPoint point;
  int64_t id;
} OchRow;

typedef OCH_ARRAY(OchRow) OchRows;

/* The upper or the lower half of a hull. Code that serves both says "under" and "top" as if
 * for the upper one. The value is the sign of "outward" in y. */
typedef enum OchSide { OCH_LOWER = -1, OCH_UPPER = 1 } OchSide;

/* An end of a chain, or of a range of ranks. */
typedef enum OchHand { OCH_LEFT, OCH_RIGHT } OchHand;

/* For arrays that hold something for each side, the lower one first. */
OCH_INLINE unsigned och_side_index(OchSide side) {
  return side == OCH_UPPER;
}

OCH_INLINE OchSide och_side_at(unsigned index) {
  return index ? OCH_UPPER : OCH_LOWER;
}

OCH_INLINE bool och_same_point(OchPoint a, OchPoint b) {
  return a.x == b.x && a.y == b.y;
}

/* The order by x and then y. "Left" and "right" mean this order everywhere. */
OCH_INLINE bool och_left_of(OchPoint a, OchPoint b) {
  return a.x < b.x || (a.x == b.x && a.y < b.y);
}

/* How many of some points, which run from left to right, are to the left of another. */
OCH_INLINE size_t och_points_left_of(const OchPoint *points, size_t count, OchPoint point) {
  size_t low = 0;
  for (size_t high = count; low < high;) {
    const size_t middle = low + (high - low) / 2;
    if (och_left_of(points[middle], point)) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

OCH_INLINE OchBox och_box_join(OchBox a, OchBox b) {
  return (OchBox){{a.min.x < b.min.x ? a.min.x : b.min.x, a.min.y < b.min.y ? a.min.y : b.min.y},
                  {a.max.x > b.max.x ? a.max.x : b.max.x, a.max.y > b.max.y ? a.max.y : b.max.y}};
}

OCH_INLINE OchBox och_box_of(OchPoint a, OchPoint b) {
  return och_box_join((OchBox){a, a}, (OchBox){b, b});
}

OCH_INLINE OchPoint och_box_centre(const OchBox *box) {
  return (OchPoint){box->min.x / 2 + box->max.x / 2, box->min.y / 2 + box->max.y / 2};
}

OCH_INLINE bool och_boxes_meet(const OchBox *a, const OchBox *b) {
  return (a->min.x <= b->max.x) & (b->min.x <= a->max.x) & (a->min.y <= b->max.y) &
         (b->min.y <= a->max.y);
}

OCH_INLINE bool och_box_holds(const OchBox *box, OchPoint p) {
  return p.x >= box->min.x && p.x <= box->max.x && p.y >= box->min.y && p.y <= box->max.y;
}

#endif
