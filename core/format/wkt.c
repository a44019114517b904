/* Reading WKT, PostGIS's extended form with "SRID=n;" in front, and PostGIS's boxes. */
#include "core/format/types.h"

enum { WKT_MOST_ORDINATES = 4 };

/* What one type name, with its Z or M, says of all the vertices under it. */
typedef struct WktTag {
  const OchType *type;
  int ordinates; /* 0 until a tag or the first vertex settles it */
} WktTag;

/* Whether white space is next, and then something that is not punctuation. */
static bool wkt_ordinate_follows(OchInput *in) {
  const uint8_t *const before = in->at;
  const uint8_t next = och_peek(in);
  return in->at > before && in->at < in->end && next != ',' && next != ')';
}

/* Whether an ordinary space parts every two numbers in the text of a vertex. Hidden spaces may
 * group the digits of one number, which must not be taken for several. */
static bool has_plain_gaps(const uint8_t *at, const uint8_t *end, int ordinates) {
  int plain_gaps = 0;
  while (at < end) {
    const uint8_t *const after = och_skip_blanks(at, end);
    bool plain = false;
    for (; at < after; at++) {
      plain |= och_is_space(*at);
    }
    plain_gaps += plain && at < end;
    at += at < end ? och_character_at(at, end).size : 0;
  }
  return plain_gaps >= ordinates - 1;
}

/* Passes over Z and M. Vertices must agree in length, so that a missing comma is not taken for
 * those. */
OCH_INLINE bool finish_wkt_vertex(OchInput *in, WktTag *tag, const uint8_t *where) {
  int ordinates = 2;
  double ignored;
  while (ordinates < WKT_MOST_ORDINATES && wkt_ordinate_follows(in) &&
         (och_accept_number(in, &ignored) || och_accept_non_finite(in))) {
    ordinates++;
  }
  if (tag->ordinates == 0) {
    if (ordinates > 2 && !has_plain_gaps(where, in->at, ordinates)) {
      return och_malformed(in, where, "a no-break or zero-width space may be inside a number");
    }
    tag->ordinates = ordinates;
  }
  return ordinates == tag->ordinates ||
         och_malformed(in, where,
                       ordinates > tag->ordinates
                           ? "the vertex has too many numbers, or a comma is missing"
                           : "the vertex has too few numbers");
}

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
  return och_expect_coordinate(in, &point.y) && finish_wkt_vertex(in, tag, where) &&
         och_add_vertex(in, where, point);
}

/* The vertex of a point, which two NaNs leave empty. */
static bool read_wkt_point(OchInput *in, WktTag *tag) {
  och_peek(in);
  const uint8_t *const where = in->at;
  return och_accept_nan_pair(in, 0) ? finish_wkt_vertex(in, tag, where) : read_wkt_vertex(in, tag);
}

static bool read_wkt_geometry(OchInput *in, OchKind parent);
static bool read_wkt_body(OchInput *in, WktTag *tag, const OchType *type);

static bool read_wkt_member(OchInput *in, WktTag *tag, const OchType *parent) {
  const uint8_t next = och_peek(in);
  const bool is_body = next == '(' || next == 'E' || next == 'e';
  if (parent->kind == OCH_COLLECTION || (parent->curve_holder && !is_body)) {
    return read_wkt_geometry(in, parent->kind);
  }
  /* The points of a multipoint may come without their own brackets. */
  if (parent->kind == OCH_MULTIPOINT && !is_body) {
    return och_add_shape(in, OCH_POINT, 0) && read_wkt_point(in, tag);
  }
  const bool of_lines = parent->kind == OCH_LINESTRING || parent->kind == OCH_POLYGON;
  return read_wkt_body(
      in, tag, och_type_numbered(of_lines ? OCH_LINESTRING : och_member_kind(parent->kind)));
}

static bool read_wkt_body(OchInput *in, WktTag *tag, const OchType *type) {
  const size_t shape = in->geometry->shapes.count;
  if (!och_add_shape(in, type->kind, 0)) {
    return false;
  }
  if (!och_accept(in, '(')) {
    return och_accept_word(in, "EMPTY") || och_malformed(in, in->at, "expected '(' or EMPTY");
  }
  if (type->kind == OCH_POINT) {
    return read_wkt_point(in, tag) && och_expect(in, ')');
  }
  const bool vertices = type->kind == OCH_LINESTRING && !type->curve_holder;
  do {
    och_peek(in);
    const uint8_t *const where = in->at;
    const size_t member = in->geometry->shapes.count;
    if (!(vertices
              ? read_wkt_vertex(in, tag)
              : read_wkt_member(in, tag, type) && och_adopt_member(in, where, shape, member))) {
      return false;
    }
  } while (och_accept(in, ','));
  return och_expect_closing(in, ')');
}

static WktTag read_wkt_tag(OchInput *in) {
  for (uint32_t number = 1; number <= OCH_LAST_TYPE; number++) {
    const OchType *type = och_type_numbered(number);
    if (type->name && och_accept_word(in, type->name)) {
      int extra = och_accept_word(in, "Z");
      extra += och_accept_word(in, "M");
      return (WktTag){type, extra ? 2 + extra : 0};
    }
  }
  och_malformed(in, in->at, "expected a geometry type, such as POLYGON");
  if (in->at == in->start && in->origin == 0) {
    in->task->reason = OCH_NOT_A_GEOMETRY;
  }
  return (WktTag){NULL, 0};
}

/* A geometry that states its type. The whole text is read as if in a collection. */
static bool read_wkt_geometry(OchInput *in, OchKind parent) {
  och_peek(in);
  const uint8_t *const where = in->at;
  WktTag tag = read_wkt_tag(in);
  if (!tag.type) {
    return false;
  }
  if (!tag.type->kind) {
    return och_unsupported(in, where);
  }
  if (!och_check_member(in, where, parent, tag.type)) {
    return false;
  }
  const bool nests = tag.type->kind == OCH_COLLECTION;
  const bool good = (!nests || och_descend(in)) && read_wkt_body(in, &tag, tag.type);
  in->depth -= nests;
  return good;
}

/* Takes "BOX(" or "BOX3D(", and otherwise nothing. */
static bool accept_wkt_box(OchInput *in, WktTag *tag) {
  const uint8_t *const start = in->at;
  if (och_accept_word(in, "BOX")) {
    tag->ordinates = och_accept_word(in, "3D") ? 0 : 2;
    if (och_accept(in, '(')) {
      return true;
    }
  }
  in->at = start;
  return false;
}

/* Two opposite corners give the polygon that ochull_box would. */
static bool read_wkt_box(OchInput *in, WktTag *tag) {
  if (!och_add_shape(in, OCH_POLYGON, 1) || !och_add_shape(in, OCH_RING, 0) ||
      !read_wkt_vertex(in, tag) || !och_expect(in, ',') || !read_wkt_vertex(in, tag) ||
      !och_expect(in, ')')) {
    return false;
  }
  OchPoint *corners = in->geometry->points.at;
  const OchBox box = och_box_of(corners[0], corners[1]);
  corners[0] = box.min;
  corners[1] = (OchPoint){box.max.x, box.min.y};
  return och_add_vertex(in, in->at, box.max) &&
         och_add_vertex(in, in->at, (OchPoint){box.min.x, box.max.y}) &&
         och_add_vertex(in, in->at, box.min);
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
  if (och_accept_word(in, "SRID") && !read_wkt_srid(in)) {
    return false;
  }
  WktTag box = {NULL, 0};
  return (accept_wkt_box(in, &box) ? read_wkt_box(in, &box)
                                   : read_wkt_geometry(in, OCH_COLLECTION)) &&
         och_expect_end(in);
}
