#include "test/unit/support/inputs.h"

#include "test/unit/support/unit.h"

#include <math.h>

Scale random_scale(void) {
  static const Scale scales[] = {{-1, 1},        {-1, 1},        {-30, 30},    {20, 20},
                                 {-1074, -1060}, {-1030, -1015}, {-540, -530}, {-516, -508},
                                 {-360, -338},   {338, 343},     {508, 513},   {1021, 1023},
                                 {-1074, 1023}};
  return scales[unit_below(OCH_LENGTH(scales))];
}

OchPoint random_point(Scale x, Scale y) {
  const double first = unit_double(x.low, x.high);
  return (OchPoint){first, unit_double(y.low, y.high)};
}

static double number_between(double a, double b, double share) {
  const double number = fmin(fmax(a * (1 - share) + b * share, -DBL_MAX), DBL_MAX);
  return unit_nudge(number, unit_between(-2, 2));
}

OchPoint point_near_segment(OchPoint a, OchPoint b) {
  const double share = fabs(unit_double(-2, -1));
  const double x = number_between(a.x, b.x, share);
  return (OchPoint){x, number_between(a.y, b.y, share)};
}

OchPoint lattice_point(int side) {
  const double x = unit_between(0, side - 1);
  return (OchPoint){x, unit_between(0, side - 1)};
}

/* Points of a small square, or of the rim of a disc, which has a long hull. */
size_t sorted_lattice_points(OchPoint *points, size_t most) {
  const bool on_rim = unit_below(2);
  const int radius = unit_between(1, on_rim ? 12 : 3);
  size_t count = 0;
  while (count == 0) {
    for (int x = -radius; x <= radius; x++) {
      for (int y = -radius; y <= radius && count < most; y++) {
        const int excess = x * x + y * y - radius * radius;
        if ((!on_rim || (excess <= radius && excess > -radius)) && unit_below(3) == 0) {
          points[count++] = (OchPoint){x, y};
        }
      }
    }
  }
  return count;
}

/* A vertex is strictly beyond every segment from a point before it to a point after it. */
size_t lattice_hull(const OchPoint *points, size_t count, OchSide side, OchPoint *hull) {
  size_t size = 0;
  for (const OchPoint *p = points; p < points + count; p++) {
    bool is_vertex = true;
    for (const OchPoint *a = points; a < p && is_vertex; a++) {
      for (const OchPoint *b = p + 1; b < points + count && is_vertex; b++) {
        is_vertex =
            ((b->x - a->x) * (p->y - a->y) - (b->y - a->y) * (p->x - a->x)) * (double)side > 0;
      }
    }
    if (is_vertex) {
      hull[size++] = *p;
    }
  }
  return size;
}

OchDisc random_disc(Scale scale) {
  const OchPoint centre = unit_below(4) ? random_point(scale, scale) : (OchPoint){0, 0};
  return (OchDisc){centre, unit_below(16) ? fabs(unit_double(scale.low, scale.high)) : 0};
}

OchPoint point_at_angle(const OchDisc *disc, double angle) {
  const double x = disc->centre.x + disc->radius * cos(angle);
  const double y = disc->centre.y + disc->radius * sin(angle);
  return (OchPoint){unit_nudge(fmax(-DBL_MAX, fmin(x, DBL_MAX)), unit_between(-2, 2)),
                    unit_nudge(fmax(-DBL_MAX, fmin(y, DBL_MAX)), unit_between(-2, 2))};
}

OchPoint point_near_rim(const OchDisc *disc) {
  return point_at_angle(disc, unit_below(4) ? unit_double(0, 2) : 0);
}
