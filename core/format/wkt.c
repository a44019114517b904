/* Reading WKT, and PostGIS's extended form with "SRID=n;" in front. */
#include "core/format/input.h"

enum { WKT_MOST_ORDINATES = 4 };

/* What one type name, with its Z or M, says of all the vertices under it. */
typedef struct WktTag {
  OchKind kind;
  int ordinates; /* 0 until a tag or the first vertex settles it */
} WktTag;

/* Whether white space is next, and then something that is not punctuation. */
static bool wkt_ordinate_follows(OchInput *in) {
  const uint8_t *const before = in->at;
  const uint8_t next = och_peek(in);
  return in->at > before && in->at < in->end && next != ',' && next != ')';
}

/* Vertices must agree in length, so that a missing comma is not taken for Z and M. */
static bool read_wkt_vertex(OchInput *in, WktTag *tag) {
  OchPoint point = {0, 0};
  och_peek(in);
  const uint8_t *const where = in->at;
  if (!och_expect_coordinate(in, &point.x)) {
    return false;
  }
  if (!wkt_ordinate_follows(in)) {
    return och_malformed(in, in->at, "expected a space and then y");
  }
  if (!och_expect_coordinate(in, &point.y)) {
    return false;
  }
  int ordinates = 2;
  double ignored;
  while (ordinates < WKT_MOST_ORDINATES && wkt_ordinate_follows(in) &&
         (och_accept_number(in, &ignored) || och_accept_non_finite(in))) {
    ordinates++;
  }
  if (tag->ordinates == 0) {
    tag->ordinates = ordinates;
  }
  if (ordinates != tag->ordinates) {
    return och_malformed(in, where,
                         ordinates > tag->ordinates
                             ? "the vertex has too many numbers, or a comma is missing"
                             : "the vertex has too few numbers");
  }
  return och_add_vertex(in, where, point);
}

static bool read_wkt_geometry(OchInput *in);
static bool read_wkt_body(OchInput *in, WktTag *tag, OchKind kind);

static bool read_wkt_member(OchInput *in, WktTag *tag, OchKind parent) {
  if (parent == OCH_COLLECTION) {
    return read_wkt_geometry(in);
  }
  /* The points of a multipoint may come without their own brackets. */
  const uint8_t next = och_peek(in);
  if (parent == OCH_MULTIPOINT && next != '(' && next != 'E' && next != 'e') {
    return och_add_shape(in, OCH_POINT, 0) && read_wkt_vertex(in, tag);
  }
  return read_wkt_body(in, tag, och_member_kind(parent));
}

static bool read_wkt_body(OchInput *in, WktTag *tag, OchKind kind) {
  const size_t shape = in->geometry->shapes.count;
  if (!och_add_shape(in, kind, 0)) {
    return false;
  }
  if (!och_accept(in, '(')) {
    return och_accept_word(in, "EMPTY") || och_malformed(in, in->at, "expected '(' or EMPTY");
  }
  if (kind == OCH_POINT) {
    return read_wkt_vertex(in, tag) && och_expect(in, ')');
  }
  const bool vertices = och_kind_owns_points(kind);
  do {
    if (!(vertices ? read_wkt_vertex(in, tag) : read_wkt_member(in, tag, kind))) {
      return false;
    }
    in->geometry->shapes.at[shape].count += !vertices;
  } while (och_accept(in, ','));
  return och_expect_closing(in, ')');
}

static bool refuse_wkt_type(OchInput *in) {
  static const char *const others[] = {
      "CIRCULARSTRING", "COMPOUNDCURVE",     "CURVEPOLYGON", "MULTICURVE",
      "MULTISURFACE",   "POLYHEDRALSURFACE", "TIN",          "TRIANGLE"};
  const uint8_t *const where = in->at;
  for (size_t i = 0; i < OCH_LENGTH(others); i++) {
    if (och_accept_word(in, others[i])) {
      return och_unsupported(in, where);
    }
  }
  och_malformed(in, where, "expected a geometry type, such as POLYGON");
  if (where == in->start && in->origin == 0) {
    in->task->reason = OCH_NOT_A_GEOMETRY;
  }
  return false;
}

static bool read_wkt_tag(OchInput *in, WktTag *tag) {
  for (OchKind kind = OCH_POINT; kind <= OCH_COLLECTION; kind++) {
    if (och_accept_word(in, och_kind_name(kind))) {
      int extra = och_accept_word(in, "Z");
      extra += och_accept_word(in, "M");
      *tag = (WktTag){kind, extra ? 2 + extra : 0};
      return true;
    }
  }
  return refuse_wkt_type(in);
}

static bool read_wkt_geometry(OchInput *in) {
  WktTag tag = {0};
  if (!read_wkt_tag(in, &tag)) {
    return false;
  }
  const bool nests = tag.kind == OCH_COLLECTION;
  const bool good = (!nests || och_descend(in)) && read_wkt_body(in, &tag, tag.kind);
  in->depth -= nests;
  return good;
}

static bool read_wkt_srid(OchInput *in) {
  if (!och_expect(in, '=')) {
    return false;
  }
  const bool negative = och_accept(in, '-');
  int32_t srid;
  if (!och_accept_srid(in, &srid)) {
    return och_malformed(in, in->at, "expected an SRID, a whole number of 32 bits");
  }
  in->geometry->srid = negative ? 0 : srid;
  return och_expect(in, ';');
}

bool och_read_wkt(OchInput *in) {
  in->format = "WKT";
  return (!och_accept_word(in, "SRID") || read_wkt_srid(in)) && read_wkt_geometry(in) &&
         och_expect_end(in);
}
