/* The box tree on the Earth, where x is a longitude and y a latitude. */
#ifndef OCH_BOX_EARTH_H
#define OCH_BOX_EARTH_H

#include "core/box_tree/cover.h"
#include "core/earth/disc.h"
#include "core/earth/relief.h"

/* For a relief over a leaf's box, less a level. */
OCH_INLINE void och_relief_gauge(const OchRelief *relief, double level, OchGauge *gauge) {
  och_curve_gauge(relief->middle - level, relief->slope, relief->bend, relief->doubt, gauge);
}

/* ---- A geodesic disc as a region ---- */

/* Classes some children of a node with this box. */
OCH_INTERNAL OchBoxSides och_boxes_by_earth_disc(const uint8_t *node, const OchBox *box,
                                                 OchChildren wanted, const OchEarthDisc *disc);

/* Leaves some leaves with the points that the disc holds, and with gauges whose readings fall
 * toward the rim. */
OCH_INTERNAL void och_cut_by_earth_disc(OchView *view, const OchEarthDisc *disc,
                                        OchChildren children, OchLeaves *leaves);

#endif
