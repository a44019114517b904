/* The points within a geodesic distance of a centre, on the WGS 84 ellipsoid. */
#ifndef OCH_EARTH_DISC_H
#define OCH_EARTH_DISC_H

#include "core/earth/relief.h"
#include "core/earth/wgs84.h"

enum { OCH_EARTH_RADIUS_MAX = 10000000 }; /* of a disc, in metres */

typedef struct OchEarthDisc {
  OchPoint centre;
  double radius;
  OchBox box; /* holds all its points whose longitudes are in normal form */

  /* Through the ellipsoid, a point that is no further from the centre than the first chord is in
   * the disc, and one that is further than the second is not. */
  OchPoint section; /* the centre's distances from the polar axis and from the equator's plane */
  double inner_chord;
  double outer_chord;
} OchEarthDisc;

/* The centre is a longitude and a latitude, and the radius is from 0 to the most. */
OCH_INTERNAL OchEarthDisc och_earth_disc(OchPoint centre, double radius);

/* It is right for any point that is over a millimetre from the rim. */
OCH_INTERNAL bool och_earth_disc_holds(const OchEarthDisc *disc, OchPoint point);

/* The filters' view of a chord: less half its square, in units of the equator's radius. */
OCH_INLINE double och_chord_level(double metres) {
  return metres * metres * (-0.5 / (OCH_EQUATOR_RADIUS * OCH_EQUATOR_RADIUS));
}

/* The levels of the chords from the centre to the points of a box. */
OCH_INTERNAL OchRelief och_earth_disc_relief(const OchEarthDisc *disc, const OchBox *box);

/* The length of the geodesic in metres, to a fifth of a millimetre. The points must be far from
 * opposite: within 15,000 km is enough. */
OCH_INTERNAL double och_earth_distance(OchPoint from, OchPoint to);

#endif
