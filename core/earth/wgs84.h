/* The WGS 84 ellipsoid, in metres. */
#ifndef OCH_WGS84_H
#define OCH_WGS84_H

#define OCH_EQUATOR_RADIUS 6378137.0
#define OCH_FLATTENING (1 / 298.257223563)
#define OCH_POLAR_RADIUS (OCH_EQUATOR_RADIUS * (1 - OCH_FLATTENING))
#define OCH_ECCENTRICITY_SQUARED (OCH_FLATTENING * (2 - OCH_FLATTENING))

/* The radius of curvature is greatest at the poles. */
#define OCH_FLATTEST_RADIUS (OCH_EQUATOR_RADIUS / (1 - OCH_FLATTENING))

#endif
