/* The edge directions that an index answers in polylogarithmic time. */
#ifndef OCH_ORIENTATIONS_H
#define OCH_ORIENTATIONS_H

#include "core/plane/point.h"

enum { OCH_ORIENTATIONS_MAX = 32 };

/* Distinct directions, each with x > 0. Vertical is implied, unless there are none. */
typedef struct OchOrientations {
  OchPoint direction[OCH_ORIENTATIONS_MAX];
  uint32_t count;
} OchOrientations;

/* Reads a list such as "0,45,2:1", or the word "none". If `canonical` is not NULL it is given the
 * same list as text with a terminator: in order of angle, without repeats, and with the implied
 * directions. */
OCH_INTERNAL bool och_orientations_read(OchTask *task, const char *text,
                                        OchOrientations *orientations, OchBytes *canonical);

#endif
