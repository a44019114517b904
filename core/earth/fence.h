/* A hull on the Earth, prepared to tell which of its edges a box may reach past. It only filters:
 * what it does not surely hide goes to the exact hull. */
#ifndef OCH_FENCE_H
#define OCH_FENCE_H

#include "core/earth/hull.h"
#include "core/earth/relief.h"

/* The great circle through two vertices. */
typedef struct OchChord {
  OchVector inward; /* its unit normal */
  double doubt;     /* a bound on that vector's error */
} OchChord;

/* All zero has no edges, and och_free(chords.at) ends it. */
typedef struct OchFence {
  OCH_ARRAY(OchChord) chords;
  size_t edge_count; /* 0 if the hull has no area, and then it hides nothing */
} OchFence;

/* The hull is reduced. */
OCH_INTERNAL void och_fence_set(OchTask *task, OchFence *fence, const OchEarthHull *hull);

enum { OCH_BREACHES_MAX = 24 };

/* An edge that a box may reach past, and the box's relief over it. */
typedef struct OchBreach {
  const OchChord *edge;
  OchRelief relief;
} OchBreach;

/* The edges that matter to a box: a point of it that is strictly over them all is in the hull, and
 * is no vertex. They last as long as the fence is not set again. */
typedef struct OchBreaches {
  OchBox box;
  bool are_known; /* false if there are too many, or if the fence has no edges */
  size_t count;
  OchBreach at[OCH_BREACHES_MAX];
} OchBreaches;

/* Whether the box holds no vertex, and nothing outside the hull. */
OCH_INLINE bool och_is_fenced_in(const OchBreaches *breaches) {
  return breaches->are_known && breaches->count == 0;
}

OCH_INTERNAL void och_fence_breaches(const OchFence *fence, const OchBox *box,
                                     OchBreaches *breaches);

/* The same, and faster, for a box within one whose breaches have been found. */
OCH_INTERNAL void och_narrow_breaches(const OchFence *fence, const OchBreaches *outer,
                                      const OchBox *box, OchBreaches *breaches);

#endif
