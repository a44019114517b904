/* How high the points of a box lie over a plane through the Earth's centre, as a quadratic in their
 * longitude and latitude. This is how the box tree's filters see a great circle. */
#ifndef OCH_RELIEF_H
#define OCH_RELIEF_H

#include "core/earth/spot.h"

/* A box of longitudes and latitudes, prepared for several planes. */
typedef struct OchTile {
  OchSinCos lon; /* of its middle */
  OchSinCos lat;
  OchPoint half; /* half its width and height, in radians */
  double doubt;
} OchTile;

/* At the point (x, y) of the box, where each runs from -1 to 1, the height on the unit sphere is
 * within `doubt` of middle + (slope.x + bend.x x) x + (slope.y + bend.y y) y. */
typedef struct OchRelief {
  double middle;
  OchPoint slope;
  OchPoint bend;
  double doubt;
} OchRelief;

/* No third derivative of a unit vector by its angles is longer than 1, so Taylor's remainder is at
 * most (half.x + half.y)^3 / 6. The factor here is 8% more, to serve the ellipsoid too.
 *
 * The rest is rounding, with u = 2^-53. The box's middle is off by up to 7 u radians each way.
 * Each of the height's six terms has two or three sines within 3.5 u and a few roundings, under
 * 16 u of a factor that is at most 2 while the remainder is under 1/2. A point's ray is within 7 u
 * of its rounded angles, and those are within 4.5 u each way of the point. That is under 250 u. */
OCH_INLINE OchTile och_tile(const OchBox *box, double first_meridian) {
  const OchPoint half = {(box->max.x - box->min.x) * (OCH_DEGREE / 2),
                         (box->max.y - box->min.y) * (OCH_DEGREE / 2)};
  const double reach = half.x + half.y;
  return (OchTile){och_sincos((box->min.x + box->max.x) / 2 - first_meridian),
                   och_sincos((box->min.y + box->max.y) / 2), half,
                   reach * reach * reach * 0.18 + 125 * DBL_EPSILON};
}

/* The plane's normal is a unit vector. The term in x y is left to the doubt. */
OCH_INLINE OchRelief och_relief(const OchTile *tile, OchVector normal) {
  const OchPoint half = tile->half;
  const double outward = normal.x * tile->lon.cos + normal.y * tile->lon.sin;
  const double east = normal.y * tile->lon.cos - normal.x * tile->lon.sin;
  const double north = normal.z * tile->lat.cos - outward * tile->lat.sin;
  const double middle = outward * tile->lat.cos + normal.z * tile->lat.sin;
  return (OchRelief){
      middle,
      {east * tile->lat.cos * half.x, north * half.y},
      {-outward * tile->lat.cos * (half.x * half.x / 2), -middle * (half.y * half.y / 2)},
      tile->doubt + fabs(east * tile->lat.sin) * (half.x * half.y)};
}

/* A box within a tile's, in the x and y of a relief. */
typedef struct OchTilePart {
  OchPoint middle;
  OchPoint half;
} OchTilePart;

/* Rounding here moves a height by under 30 u. A box with no width is all at x = 0. */
OCH_INLINE OchTilePart och_tile_part(const OchBox *whole, const OchBox *part) {
  const OchPoint size = {whole->max.x - whole->min.x, whole->max.y - whole->min.y};
  const OchPoint scale = {size.x > 0 ? 1 / size.x : 0, size.y > 0 ? 1 / size.y : 0};
  return (OchTilePart){
      {((part->min.x - whole->min.x) + (part->max.x - whole->max.x)) * scale.x,
       ((part->min.y - whole->min.y) + (part->max.y - whole->max.y)) * scale.y},
      {(part->max.x - part->min.x) * scale.x, (part->max.y - part->min.y) * scale.y}};
}

/* Bounds on the heights in a box. They may be NaN, which settles nothing. */
typedef struct OchHeights {
  double low;
  double high;
} OchHeights;

OCH_INLINE OchHeights och_heights(const OchRelief *relief) {
  const double spread = (fabs(relief->slope.x) + fabs(relief->slope.y)) +
                        (fabs(relief->bend.x) + fabs(relief->bend.y)) + relief->doubt;
  return (OchHeights){relief->middle - spread, relief->middle + spread};
}

/* Looser than the heights of the part's own relief, but it needs no sines. */
OCH_INLINE OchHeights och_heights_in_part(const OchRelief *relief, const OchTilePart *part) {
  const OchPoint slope = relief->slope;
  return och_heights(
      &(OchRelief){relief->middle + slope.x * part->middle.x + slope.y * part->middle.y,
                   {slope.x * part->half.x, slope.y * part->half.y},
                   relief->bend,
                   relief->doubt});
}

#endif
