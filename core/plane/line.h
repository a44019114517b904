/* Safe estimates of a line's height. They only narrow a search: an exact predicate checks each. */
#ifndef OCH_LINE_H
#define OCH_LINE_H

#include "core/plane/predicates.h"

/* The line through a point that is parallel to the one from `from` to `to`, with from.x < to.x. */
typedef struct OchLine {
  OchPoint through;
  OchPoint from;
  OchPoint to;
} OchLine;

/* A height at x that is on the line or just beyond it on the given side. It is infinite if
 * doubles cannot give one. */
OCH_INTERNAL double och_line_bound(const OchLine *line, double x, OchSide side);

#endif
