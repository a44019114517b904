/* Flat pictures of the Earth, in metres. The projection is azimuthal and equidistant, on a sphere:
 * directions and distances from the centre are true to within 0.6%. */
#ifndef OCH_PROJECTION_H
#define OCH_PROJECTION_H

#include "core/earth/disc.h"
#include "core/earth/hull.h"
#include "core/format/geometry.h"

/* The middle of a reduced hull that has a vertex. */
OCH_INTERNAL OchPoint och_earth_hull_middle(const OchEarthHull *hull);

OCH_INTERNAL OchPoint och_project(const OchSpot *centre, OchPoint point);

/* Appends points along the edges of a reduced hull. */
OCH_INTERNAL void och_project_edges(OchTask *task, const OchSpot *centre, const OchEarthHull *hull,
                                    OchPoints *outline);

/* Fills the empty `flat` with a region's geometry, its straight edges divided so that they curve.
 * It returns false if the region comes so near the far side of the Earth that it would tear. */
OCH_INTERNAL bool och_project_region(OchTask *task, const OchSpot *centre,
                                     const OchGeometry *region, OchGeometry *flat);

/* Fills the empty `polygon` with one that looks like the disc. It is not projected. */
OCH_INTERNAL void och_sketch_earth_disc(OchTask *task, const OchEarthDisc *disc,
                                        OchGeometry *polygon);

#endif
