/* Regions that wrap round the Earth, as plane geometry. */
#ifndef OCH_WRAP_H
#define OCH_WRAP_H

#include "core/format/geometry.h"

/* The furthest that a region may reach east or west, in degrees. */
enum { OCH_WRAPPED_REACH = 1080 };

/* Whether a ring was left uncut at the 180th meridian: it has a sloping edge that is wider than 180
 * degrees and narrower than 360. Such a ring takes all its wide edges the short way. */
OCH_INTERNAL bool och_ring_is_uncut(const OchPoint *ring, size_t count);

/* Fills the empty `flat` with a collection that holds, of all points in normal form, just those
 * that the region holds on the Earth. It has copies of the region's parts shifted by whole turns,
 * and each pole that the region touches. */
OCH_INTERNAL bool och_wrap(OchTask *task, const OchGeometry *region, OchGeometry *flat);

#endif
