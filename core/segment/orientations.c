#include "core/segment/orientations.h"

#include "core/format/number.h"
#include "core/plane/predicates.h"

#include <string.h>

typedef struct Orientation {
  OchPoint direction; /* x > 0, or (0, 0.5) for vertical */
  double written[2];  /* degrees, or dx and dy */
  bool is_vector;
} Orientation;

/* Distinct orientations in order of angle, vertical among them, with room for one too many. */
typedef struct OrientationList {
  Orientation at[OCH_ORIENTATIONS_MAX + 2];
  size_t count;
} OrientationList;

/* Scales by a power of two so that neither part exceeds one half: projections cannot overflow. */
static OchPoint normal_direction(double dx, double dy) {
  int exponent = 0;
  const double largest = frexp(fmax(fabs(dx), fabs(dy)), &exponent);
  exponent += largest > 0.5;
  const double sign = dx < 0 ? -1 : 1;
  const OchPoint direction = {ldexp(sign * dx, -exponent), ldexp(sign * dy, -exponent) + 0.0};
  return direction.x == 0 ? (OchPoint){0, 0.5} : direction;
}

static Orientation from_degrees(double degrees) {
  static const OchPoint exact[] = {{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {1, 0}};
  const double radians_per_degree = 0.017453292519943295;
  degrees = fmod(degrees, 180) + 0.0;
  degrees += degrees < 0 ? 180 : 0;
  const OchPoint vector = fmod(degrees, 45) == 0 ? exact[(int)(degrees / 45)]
                                                 : (OchPoint){cos(degrees * radians_per_degree),
                                                              sin(degrees * radians_per_degree)};
  return (Orientation){normal_direction(vector.x, vector.y), {fmod(degrees, 180), 0}, false};
}

/* Compares angles in [0, 180). */
static int compare_angles(OchPoint a, OchPoint b) {
  const OchPoint origin = {0, 0};
  const int turn = och_orient(origin, b, a);
  return (a.y < 0) == (b.y < 0) ? turn : -turn;
}

static void add_orientation(OrientationList *list, Orientation added) {
  size_t place = 0;
  int order = 1;
  while (place < list->count &&
         (order = compare_angles(added.direction, list->at[place].direction)) > 0) {
    place++;
  }
  if (order != 0) {
    memmove(&list->at[place + 1], &list->at[place], (list->count++ - place) * sizeof added);
    list->at[place] = added;
  }
}

/* Reads a finite number and the spaces around it. */
static bool take_number(const char **text, const char *end, double *value) {
  *text += strspn(*text, " \t\r\n");
  const size_t length = och_number_read(*text, (size_t)(end - *text), value);
  *text += length;
  *text += strspn(*text, " \t\r\n");
  return length > 0 && isfinite(*value);
}

static bool take_orientation(const char **text, const char *end, Orientation *orientation) {
  double first = 0;
  double second = 0;
  if (!take_number(text, end, &first)) {
    return false;
  }
  if (**text != ':') {
    *orientation = from_degrees(first);
    return true;
  }
  ++*text;
  if (!take_number(text, end, &second) || (first == 0 && second == 0)) {
    return false;
  }
  *orientation = (Orientation){normal_direction(first, second), {first, second}, true};
  return true;
}

static void write_orientations(OchTask *task, const OrientationList *list, OchBytes *out) {
  out->count = 0;
  if (!OCH_RESERVE(task, out, list->count * 2 * OCH_NUMBER_SIZE)) {
    return;
  }
  for (const Orientation *item = list->at; item < list->at + list->count; item++) {
    out->count += och_number_write(item->written[0], (char *)out->at + out->count);
    if (item->is_vector) {
      out->at[out->count++] = ':';
      out->count += och_number_write(item->written[1], (char *)out->at + out->count);
    }
    out->at[out->count++] = item + 1 < list->at + list->count ? ',' : '\0';
  }
}

static const char no_orientations[] = "none";

/* Whether the text is that word, in any letter case. */
static bool is_none(const char *text) {
  size_t i = 0;
  while (no_orientations[i] && (text[i] | 0x20) == no_orientations[i]) {
    i++;
  }
  return !no_orientations[i] && !text[i];
}

bool och_orientations_read(OchTask *task, const char *text, OchOrientations *orientations,
                           OchBytes *canonical) {
  const char *end = text + strlen(text);
  if (is_none(text)) {
    orientations->count = 0;
    if (canonical) {
      canonical->count = 0;
      if (OCH_RESERVE(task, canonical, sizeof no_orientations)) {
        memcpy(canonical->at, no_orientations, sizeof no_orientations);
        canonical->count = sizeof no_orientations;
      }
    }
    return och_ok(task);
  }
  OrientationList list = {{from_degrees(90)}, 1};
  for (const char *at = text; at <= end; at++) {
    const char *start = at;
    Orientation orientation;
    if (!take_orientation(&at, end, &orientation) || (*at != ',' && at != end)) {
      return och_fail(task, OCH_INVALID,
                      "cannot read the orientation at offset %lu of '%.200s'; give degrees or "
                      "non-zero dx:dy vectors between commas, such as '0,90,2:1', or none",
                      (unsigned long)(start - text), text);
    }
    add_orientation(&list, orientation);
    if (list.count > OCH_ORIENTATIONS_MAX + 1U) {
      return och_fail(task, OCH_INVALID, "there are too many orientations; give %d at most",
                      OCH_ORIENTATIONS_MAX);
    }
  }
  if (list.count == 1) {
    add_orientation(&list, from_degrees(0));
  }
  orientations->count = 0;
  for (size_t i = 0; i < list.count; i++) {
    if (list.at[i].direction.x != 0) {
      orientations->direction[orientations->count++] = list.at[i].direction;
    }
  }
  if (canonical) {
    write_orientations(task, &list, canonical);
  }
  return och_ok(task);
}
