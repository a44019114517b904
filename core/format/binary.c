/* The binary encodings. "Order" is a byte: 1 for little-endian, 0 for big-endian.
 *
 *   WKB         order, u32 type, [i32 SRID], body. Each member is again WKB.
 *   GeoPackage  "GP", version, flags, i32 SRID, envelope, WKB.
 *   SpatiaLite  0, order, i32 SRID, four f64 of a box, 0x7C, u32 type, body, 0xFE.
 *               Each member is 0x69, u32 type, body.
 *   TinyPoint   0, 0x80 + order, i32 SRID, a byte for the dimensions, one vertex, 0xFE.
 *   geopoly     order, a big-endian u24 count, and that many pairs of f32.
 *
 * The body of a point is a vertex. Any other is a u32 count of vertices, rings or members. */
#include "core/format/types.h"

#include "core/base/bytes.h"

#include <math.h>

enum {
  SPATIALITE_BOX_MARK = 0x7C,
  SPATIALITE_BOX_MARK_AT = 38,
  SPATIALITE_MEMBER_MARK = 0x69,
  SPATIALITE_END_MARK = 0xFE,
  SPATIALITE_COMPRESSED = 1000000, /* added to the type */
  TINYPOINT_MARK = 0x80,
  TINYPOINT_HEADER = 7,
  ISO_DIMENSION_STEP = 1000 /* the type has this added once for Z, twice for M */
};

/* How the body that follows a type is written. */
typedef struct BodyForm {
  OchType type;
  bool little;
  bool spatialite;
  bool compressed; /* vertices but the first and last are f32 steps, with an f64 M */
  bool has_z;
  bool has_m;
} BodyForm;

/* ---- Numbers ---- */

OCH_INLINE uint32_t ordered_u32(const uint8_t *at, bool little) {
  return little ? och_load_u32(at)
                : (uint32_t)at[0] << 24 | (uint32_t)at[1] << 16 | (uint32_t)at[2] << 8 | at[3];
}

OCH_INLINE double ordered_f64(const uint8_t *at, bool little) {
  return little
             ? och_load_f64(at)
             : och_bits_double((uint64_t)ordered_u32(at, false) << 32 | ordered_u32(at + 4, false));
}

OCH_INLINE OchPoint ordered_point(const uint8_t *at, bool little) {
  return (OchPoint){ordered_f64(at, little), ordered_f64(at + 8, little)};
}

static OchPoint ordered_float_pair(const uint8_t *at, bool little) {
  const uint32_t bits[2] = {ordered_u32(at, little), ordered_u32(at + 4, little)};
  float pair[2];
  memcpy(pair, bits, sizeof pair);
  return (OchPoint){pair[0], pair[1]};
}

/* The next bytes, or NULL if the input ends first. */
OCH_INLINE const uint8_t *take_bytes(OchInput *in, size_t size) {
  if (OCH_LIKELY(size <= och_input_left(in))) {
    in->at += size;
    return in->at - size;
  }
  in->at = in->end;
  och_malformed(in, in->end, "expected more bytes");
  return NULL;
}

OCH_INLINE bool take_u32(OchInput *in, bool little, uint32_t *value) {
  const uint8_t *at = take_bytes(in, 4);
  *value = at ? ordered_u32(at, little) : 0;
  return at != NULL;
}

static bool take_mark(OchInput *in, uint8_t mark, const char *problem) {
  const uint8_t *at = take_bytes(in, 1);
  return at && (*at == mark || och_malformed(in, at, problem));
}

/* The outermost positive SRID counts. */
static void note_srid(OchInput *in, uint32_t srid) {
  if (in->geometry->srid == 0 && srid <= INT32_MAX) {
    in->geometry->srid = (int32_t)srid;
  }
}

static bool take_srid(OchInput *in, bool little) {
  uint32_t srid;
  const bool good = take_u32(in, little, &srid);
  note_srid(in, srid);
  return good;
}

/* ---- Bodies ---- */

OCH_INLINE size_t vertex_bytes(const BodyForm *form) {
  return sizeof(double) * (2U + form->has_z + form->has_m);
}

/* An empty point is written as two NaNs. */
OCH_INLINE bool read_point_body(OchInput *in, const BodyForm *form) {
  const uint8_t *at = take_bytes(in, vertex_bytes(form));
  if (!at || !och_add_shape(in, OCH_POINT, 0)) {
    return false;
  }
  const OchPoint point = ordered_point(at, form->little);
  return (isnan(point.x) && isnan(point.y)) || och_add_vertex(in, at, point);
}

static bool read_compressed_vertices(OchInput *in, const BodyForm *form, uint32_t count) {
  const size_t step_bytes = sizeof(float) * (2U + form->has_z) + sizeof(double) * form->has_m;
  OchPoint point = {0, 0};
  for (uint32_t i = 0; i < count; i++) {
    const bool whole = i == 0 || i == count - 1;
    const uint8_t *at = take_bytes(in, whole ? vertex_bytes(form) : step_bytes);
    if (!at) {
      return false;
    }
    if (whole) {
      point = ordered_point(at, form->little);
    } else {
      const OchPoint step = ordered_float_pair(at, form->little);
      point = (OchPoint){point.x + step.x, point.y + step.y};
    }
    if (!och_add_vertex(in, at, point)) {
      return false;
    }
  }
  return true;
}

/* Room is made only for vertices that the input really holds. */
static bool read_plain_vertices(OchInput *in, const BodyForm *form, uint32_t count) {
  OchPoints *points = &in->geometry->points;
  const size_t size = vertex_bytes(form);
  const bool little = form->little;
  const uint8_t *at = take_bytes(in, count * size);
  if (!at || !OCH_RESERVE(in->task, points, count)) {
    return false;
  }
  for (size_t i = points->count, end = i + count; i < end; i++, at += size) {
    const OchPoint point = ordered_point(at, little);
    if (!isfinite(point.x) || !isfinite(point.y)) {
      return och_not_finite(in, at);
    }
    points->at[i] = point;
  }
  points->count += count;
  return och_tick(in->task, count);
}

static bool read_line_body(OchInput *in, const BodyForm *form, OchKind kind) {
  uint32_t count;
  if (!take_u32(in, form->little, &count)) {
    return false;
  }
  if (count > OCH_VERTICES_MAX - in->geometry->points.count) {
    return och_too_many_vertices(in, in->at - 4);
  }
  return form->compressed ? och_add_shape(in, kind, 0) && read_compressed_vertices(in, form, count)
                          : och_add_shape(in, kind, count) && read_plain_vertices(in, form, count);
}

static bool read_binary_member(OchInput *in, const BodyForm *parent);

static bool read_curve_members(OchInput *in, const BodyForm *form, uint32_t count) {
  const size_t shape = in->geometry->shapes.count;
  bool good = och_add_shape(in, form->type.kind, 0);
  for (uint32_t i = 0; i < count && good; i++) {
    const uint8_t *const where = in->at;
    const size_t member = in->geometry->shapes.count;
    good = read_binary_member(in, form) && och_adopt_member(in, where, shape, member);
  }
  return good;
}

static bool read_binary_body(OchInput *in, const BodyForm *form) {
  enum { LEAST_MEMBER_BYTES = 4 };
  const OchKind kind = form->type.kind;
  if (kind == OCH_POINT) {
    return read_point_body(in, form);
  }
  if (kind == OCH_LINESTRING && !form->type.curve_holder) {
    return read_line_body(in, form, OCH_LINESTRING);
  }
  const bool nests = kind == OCH_COLLECTION;
  uint32_t count;
  if ((nests && !och_descend(in)) || !take_u32(in, form->little, &count)) {
    return false;
  }
  if (count > och_input_left(in) / LEAST_MEMBER_BYTES) {
    return och_malformed(in, in->at - 4, "the count is more than the remaining bytes can hold");
  }
  if (count > OCH_PARTS_MAX) {
    return och_too_many_parts(in, in->at - 4);
  }
  if (form->type.curve_holder) {
    return read_curve_members(in, form, count);
  }
  bool good = och_add_shape(in, kind, count);
  for (uint32_t i = 0; i < count && good; i++) {
    good = kind == OCH_POLYGON ? read_line_body(in, form, OCH_RING) : read_binary_member(in, form);
  }
  in->depth -= nests;
  return good;
}

/* ---- Types ---- */

/* Extended WKB keeps flags for Z, M and an SRID in the type's top bits. */
static const uint32_t ewkb_z = UINT32_C(1) << 31;
static const uint32_t ewkb_m = UINT32_C(1) << 30;
static const uint32_t ewkb_srid = UINT32_C(1) << 29;

OCH_INLINE uint32_t without_ewkb_flags(uint32_t type) {
  return type & ~(ewkb_z | ewkb_m | ewkb_srid);
}

OCH_INLINE bool is_iso_type(uint32_t type) {
  const uint32_t kind = type % ISO_DIMENSION_STEP;
  return type / ISO_DIMENSION_STEP <= 3 && kind >= OCH_POINT && kind <= OCH_LAST_TYPE;
}

/* Takes in the type that was just read. */
OCH_INLINE bool set_iso_type(OchInput *in, uint32_t type, BodyForm *form) {
  if (!is_iso_type(type)) {
    return och_malformed(in, in->at - 4, "unknown geometry type");
  }
  form->type = *och_type_numbered(type % ISO_DIMENSION_STEP);
  if (!form->type.kind) {
    return och_unsupported(in, in->at - 4);
  }
  form->has_z |= (type / ISO_DIMENSION_STEP & 1) != 0;
  form->has_m |= (type / ISO_DIMENSION_STEP & 2) != 0;
  return true;
}

OCH_INLINE bool read_wkb_type(OchInput *in, BodyForm *form) {
  const uint8_t *at = take_bytes(in, 5);
  if (!at) {
    return false;
  }
  if (*at > 1) {
    return och_malformed(in, at, "the byte order is neither 0 nor 1");
  }
  const uint32_t type = ordered_u32(at + 1, *at);
  *form = (BodyForm){.little = *at, .has_z = type & ewkb_z, .has_m = type & ewkb_m};
  return set_iso_type(in, without_ewkb_flags(type), form) &&
         (!(type & ewkb_srid) || take_srid(in, form->little));
}

static bool read_spatialite_type(OchInput *in, bool little, BodyForm *form) {
  uint32_t type;
  if (!take_u32(in, little, &type)) {
    return false;
  }
  const bool compressed = type >= SPATIALITE_COMPRESSED;
  *form = (BodyForm){.little = little, .spatialite = true, .compressed = compressed};
  return set_iso_type(in, compressed ? type - SPATIALITE_COMPRESSED : type, form);
}

static bool read_binary_member(OchInput *in, const BodyForm *parent) {
  const uint8_t *const where = in->at;
  BodyForm form = {0};
  const bool typed = parent->spatialite
                         ? take_mark(in, SPATIALITE_MEMBER_MARK, "expected the mark 0x69") &&
                               read_spatialite_type(in, parent->little, &form)
                         : read_wkb_type(in, &form);
  return typed && och_check_member(in, where, parent->type.kind, &form.type) &&
         read_binary_body(in, &form);
}

/* ---- Encodings ---- */

static bool expect_no_more_bytes(OchInput *in) {
  return in->at == in->end || och_malformed(in, in->at, "bytes follow the geometry");
}

static bool read_wkb(OchInput *in) {
  BodyForm form = {0};
  return read_wkb_type(in, &form) && read_binary_body(in, &form) && expect_no_more_bytes(in);
}

static bool read_geopackage(OchInput *in) {
  enum { EMPTY_FLAG = 0x10, EXTENDED_FLAG = 0x20, GDAL_UNDEFINED_SRID = 99999 };
  static const uint8_t envelope_bytes[] = {0, 32, 48, 48, 64};
  in->format = "GeoPackage geometry";
  const uint8_t *header = take_bytes(in, 8);
  if (!header) {
    return false;
  }
  const uint8_t flags = header[3];
  const size_t envelope = flags >> 1 & 7;
  if (header[2] != 0) {
    return och_malformed(in, header + 2, "unknown version");
  }
  if (flags & EXTENDED_FLAG) {
    return och_unsupported(in, header + 3);
  }
  if (envelope >= OCH_LENGTH(envelope_bytes)) {
    return och_malformed(in, header + 3, "unknown kind of envelope");
  }
  const uint32_t srid = ordered_u32(header + 4, flags & 1);
  note_srid(in, srid == GDAL_UNDEFINED_SRID ? 0 : srid);
  return take_bytes(in, envelope_bytes[envelope]) && read_wkb(in) &&
         (!(flags & EMPTY_FLAG) || in->geometry->points.count == 0 ||
          och_malformed(in, header + 3, "the geometry is flagged as empty but has vertices"));
}

static bool read_tinypoint_type(OchInput *in, bool little, BodyForm *form) {
  const uint8_t *at = take_bytes(in, 1);
  if (!at) {
    return false;
  }
  *form = (BodyForm){*och_type_numbered(OCH_POINT), little, .has_z = *at == 2 || *at == 4,
                     .has_m = *at >= 3};
  return (*at >= 1 && *at <= 4) || och_malformed(in, at, "unknown type of TinyPoint");
}

/* The input has two bytes at least. */
static bool read_spatialite(OchInput *in) {
  const bool tiny = in->at[1] & TINYPOINT_MARK;
  const bool little = in->at[1] & 1;
  in->format = "SpatiaLite geometry";
  in->at += 2;
  BodyForm form = {0};
  return take_srid(in, little) &&
         (tiny ? read_tinypoint_type(in, little, &form)
               : take_bytes(in, 4 * sizeof(double)) &&
                     take_mark(in, SPATIALITE_BOX_MARK, "expected the mark 0x7C") &&
                     read_spatialite_type(in, little, &form)) &&
         read_binary_body(in, &form) &&
         take_mark(in, SPATIALITE_END_MARK, "expected the mark 0xFE") && expect_no_more_bytes(in);
}

/* The size has been checked against the count. */
static bool read_geopoly(OchInput *in) {
  const bool little = *in->at;
  in->format = "geopoly blob";
  if (och_input_left(in) / 8 > OCH_VERTICES_MAX) {
    return och_too_many_vertices(in, in->at + 1);
  }
  bool good = och_add_shape(in, OCH_POLYGON, 1) && och_add_shape(in, OCH_RING, 0);
  for (in->at += 4; in->at < in->end && good; in->at += 8) {
    good = och_add_vertex(in, in->at, ordered_float_pair(in->at, little));
  }
  return good;
}

/* ---- Detection ---- */

static bool starts_as_wkb(const uint8_t *bytes, size_t size) {
  return size >= 5 && is_iso_type(without_ewkb_flags(ordered_u32(bytes + 1, bytes[0])));
}

static bool starts_as_spatialite(const uint8_t *bytes, size_t size) {
  return size >= 2 && bytes[0] == 0 && (bytes[1] & ~(TINYPOINT_MARK | 1)) == 0;
}

static bool has_spatialite_marks(const uint8_t *bytes, size_t size) {
  if (!starts_as_spatialite(bytes, size)) {
    return false;
  }
  return bytes[1] & TINYPOINT_MARK ? size <= TINYPOINT_HEADER + 4 * sizeof(double) + 1 &&
                                         size % 8 == 0 && bytes[size - 1] == SPATIALITE_END_MARK
                                   : size > SPATIALITE_BOX_MARK_AT &&
                                         bytes[SPATIALITE_BOX_MARK_AT] == SPATIALITE_BOX_MARK;
}

static bool has_geopoly_size(const uint8_t *bytes, size_t size) {
  enum { LEAST_VERTICES = 3, COUNT_MASK = 0xFFFFFF };
  return size >= 4 + 8 * LEAST_VERTICES &&
         size == 4 + 8 * (size_t)(ordered_u32(bytes, false) & COUNT_MASK);
}

/* All but GeoPackage start with 0 or 1, and a few values carry the signs of two encodings. The
 * first one in which such a value is wholly well formed is taken. */
bool och_read_binary(OchInput *in) {
  const uint8_t *const bytes = in->at;
  const size_t size = och_input_left(in);
  in->format = "WKB";
  if (size >= 2 && bytes[0] == 'G' && bytes[1] == 'P') {
    return read_geopackage(in);
  }
  if (size == 0 || bytes[0] > 1) {
    return read_wkb(in);
  }
  const bool wkb = starts_as_wkb(bytes, size);
  if (OCH_LIKELY(wkb && read_wkb(in))) {
    return true;
  }
  if (has_spatialite_marks(bytes, size) && och_start_again(in, bytes) && read_spatialite(in)) {
    return true;
  }
  /* Geopoly has no marks, so another encoding that was cut short can pass for it. */
  const bool cut_short = in->at == in->end;
  if (!cut_short && has_geopoly_size(bytes, size) && och_start_again(in, bytes)) {
    return read_geopoly(in);
  }
  /* If none was tried, the nearest gives the error. */
  return och_ok(in->task) &&
         (starts_as_spatialite(bytes, size) && bytes[1] & 1 ? read_spatialite(in) : read_wkb(in));
}
