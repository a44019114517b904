/* The extent of a canonical hull of one or more vertices, in time linear in their number.
 *
 * Which vertices decide an answer is settled by exact signs. The answer is then worked out from
 * their differences, so it is good to a few roundings of the diameter wherever the hull lies. */
#ifndef OCH_EXTENT_H
#define OCH_EXTENT_H

#include "core/plane/disc.h"

/* The greatest distance between two vertices. */
OCH_INTERNAL double och_hull_diameter(OchTask *task, const OchPoints *hull);

/* The least distance between two parallel lines that enclose the hull. */
OCH_INTERNAL double och_hull_width(OchTask *task, const OchPoints *hull);

/* The rectangle of least area round a hull of three or more vertices, counter-clockwise from its
 * leftmost corner. A corner beyond a double's range fails the task. */
OCH_INTERNAL void och_enclosing_rectangle(OchTask *task, const OchPoints *hull,
                                          OchPoint corners[4]);

/* The smallest circle round the hull, in expected linear time. Its radius may be infinite. It
 * shuffles the vertices. */
OCH_INTERNAL OchDisc och_enclosing_circle(OchTask *task, OchPoints *hull);

#endif
