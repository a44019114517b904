/* Reading GeoJSON (RFC 7946), and geopoly's JSON, which is a bare ring.
 *
 * An object's members come in any order. The RFC gives each type one member for its content and
 * forbids it the others, so the content is read where it stands and the type is checked at the
 * end. Only coordinates that come before their type are read twice. */
#include "core/format/json.h"

#include <math.h>
#include <string.h>

/* The member that holds an object's content, which also tells the families of types apart. */
typedef enum JsonContent {
  JSON_COORDINATES, /* of the six plain geometries */
  JSON_GEOMETRIES,  /* of a GeometryCollection */
  JSON_GEOMETRY,    /* of a Feature */
  JSON_FEATURES,    /* of a FeatureCollection */
  JSON_NO_CONTENT
} JsonContent;

static const struct {
  const char *key;
  const char *missing;
} json_contents[] = {{"coordinates", "the geometry has no \"coordinates\""},
                     {"geometries", "the GeometryCollection has no \"geometries\""},
                     {"geometry", "the Feature has no \"geometry\""},
                     {"features", "the FeatureCollection has no \"features\""}};

typedef struct JsonObject {
  JsonContent wanted;      /* by its type */
  JsonContent found;       /* among its members */
  OchKind kind;            /* if it wants coordinates */
  const uint8_t *deferred; /* coordinates that were passed over for want of a type */
} JsonObject;

static bool is_json_key(OchInput *in, const OchJsonName *key, const char *word) {
  if (!och_json_name_is(key, word)) {
    return false;
  }
  const bool exact = memcmp(key->text, word, key->length) == 0;
  in->case_mattered |= !exact;
  return exact || in->any_case;
}

/* ---- Coordinates ---- */

/* Programs that make GeoJSON from a CSV file often leave its numbers as strings. */
static bool read_json_ordinate(OchInput *in, double *ordinate) {
  if (och_peek(in) != '"') {
    return och_expect_coordinate(in, ordinate);
  }
  const uint8_t *const where = in->at;
  return och_json_quoted_number(in, ordinate) && (isfinite(*ordinate) || och_not_finite(in, where));
}

/* Passes over Z and M, for which exporters write null, NaN or "" if they are missing. */
static bool finish_json_position(OchInput *in) {
  double ignored;
  while (och_accept(in, ',')) {
    if (och_accept_number(in, &ignored) || och_accept_word(in, "null") ||
        och_accept_non_finite(in) || och_accept_word(in, "\"\"")) {
      continue;
    }
    if (och_peek(in) != '"') {
      return och_malformed(in, in->at, "expected a number");
    }
    if (!och_json_quoted_number(in, &ignored)) {
      return false;
    }
  }
  return och_expect_closing(in, ']');
}

/* The position of a point is empty if it has no numbers, or two NaNs. */
static bool read_json_position(OchInput *in, bool of_point) {
  och_peek(in);
  const uint8_t *const where = in->at;
  if (!och_expect(in, '[')) {
    return false;
  }
  if (of_point && (och_peek(in) == ']' || och_accept_nan_pair(in, ','))) {
    return finish_json_position(in);
  }
  OchPoint point = {0, 0};
  return read_json_ordinate(in, &point.x) && och_expect(in, ',') &&
         read_json_ordinate(in, &point.y) && finish_json_position(in) &&
         och_add_vertex(in, where, point);
}

static bool read_json_coordinates(OchInput *in, OchKind kind) {
  const size_t shape = in->geometry->shapes.count;
  if (!och_add_shape(in, kind, 0)) {
    return false;
  }
  if (kind == OCH_POINT) {
    return read_json_position(in, true);
  }
  for (size_t i = 0; och_json_item(in, i); i++) {
    if (och_kind_owns_points(kind)) {
      read_json_position(in, false);
    } else {
      in->geometry->shapes.at[shape].count++;
      read_json_coordinates(in, och_member_kind(kind));
    }
  }
  return och_ok(in->task);
}

/* Passes over coordinates that are to be read later, and refuses them now if they are past a
 * limit. It looks at brackets only, and leaves text that is plainly wrong to och_json_skip. */
static bool defer_json_coordinates(OchInput *in) {
  const uint8_t *const start = in->at;
  size_t vertices = in->geometry->points.count;
  size_t shapes = in->geometry->shapes.count;
  uint32_t depth = 0;
  for (bool plain = och_peek(in) == '['; plain && in->at < in->end;) {
    const uint8_t *const where = in->at++;
    if (*where == '[') {
      const bool is_position = och_peek(in) != '[' && och_peek(in) != ']';
      if (is_position && ++vertices > OCH_VERTICES_MAX) {
        return och_too_many_vertices(in, where);
      }
      if (!is_position && shapes++ > OCH_PARTS_MAX) {
        return och_too_many_parts(in, where);
      }
      plain = ++depth <= OCH_NESTING_MAX && och_tick(in->task, 1);
    } else if (*where == ']' && --depth == 0) {
      return true;
    } else {
      plain = *where != ':' && *where != '}';
    }
  }
  in->at = start;
  return och_json_skip(in);
}

/* ---- Collections ---- */

static bool read_json_object(OchInput *in);

/* A Feature with a null geometry adds no shape, and so no member. */
static bool read_json_members(OchInput *in) {
  OchGeometry *geometry = in->geometry;
  const size_t shape = geometry->shapes.count;
  och_add_shape(in, OCH_COLLECTION, 0);
  for (size_t i = 0; och_json_item(in, i); i++) {
    const size_t before = geometry->shapes.count;
    read_json_object(in);
    geometry->shapes.at[shape].count += geometry->shapes.count > before;
  }
  return och_ok(in->task);
}

/* The multi-geometry that can hold all the shapes after `first`, or OCH_COLLECTION. */
static OchKind common_multi_kind(const OchGeometry *geometry, size_t first) {
  OchKind common = OCH_MULTIPOLYGON;
  for (size_t i = first + 1; i < geometry->shapes.count; i++) {
    OchKind kind = geometry->shapes.at[i].kind;
    if (kind <= OCH_POLYGON) {
      kind = (OchKind)(kind - OCH_POINT + OCH_MULTIPOINT);
    }
    if (i > first + 1 && kind != common && kind != OCH_RING) {
      return OCH_COLLECTION;
    }
    common = kind == OCH_RING ? common : kind;
  }
  return common;
}

/* Makes the last collection, at `first`, its only member, or one multi-geometry if it can. */
static void unite_features(OchGeometry *geometry, size_t first) {
  OchShape *shapes = geometry->shapes.at;
  const bool alone = shapes[first].count == 1;
  const OchKind multi = common_multi_kind(geometry, first);
  if (!alone && multi == OCH_COLLECTION) {
    return;
  }
  size_t kept = alone ? first : first + 1;
  uint32_t members = 0;
  for (size_t i = first + 1; i < geometry->shapes.count; i++) {
    if (alone || shapes[i].kind != multi) {
      members += shapes[i].kind != OCH_RING;
      shapes[kept++] = shapes[i];
    }
  }
  if (!alone) {
    shapes[first] = (OchShape){multi, members};
  }
  geometry->shapes.count = kept;
}

/* The content of any object that holds other objects. */
static bool read_json_children(OchInput *in, JsonContent content) {
  const size_t first = in->geometry->shapes.count;
  const bool good = och_descend(in) &&
                    (content == JSON_GEOMETRY ? och_accept_word(in, "null") || read_json_object(in)
                                              : read_json_members(in));
  in->depth--;
  if (good && content == JSON_FEATURES) {
    unite_features(in->geometry, first);
  }
  return good;
}

/* ---- The "crs" member of the 2008 specification, which GDAL and PostGIS still write ---- */

/* The SRID of "EPSG:n", or of the OGC's URN or URL for an EPSG code or CRS84, and otherwise 0. */
static int32_t srid_of_crs_name(const OchJsonName *name) {
  enum { LONGITUDE_LATITUDE = 4326 };
  OchInput text = och_json_name_input(name);
  och_accept_word(&text, "urn:ogc:def:crs:");
  och_accept_word(&text, "http://www.opengis.net/def/crs/");
  const bool epsg = och_accept_word(&text, "EPSG:") || och_accept_word(&text, "EPSG/");
  for (const uint8_t *at = text.at; at < text.end; at++) {
    text.at = *at == ':' || *at == '/' ? at + 1 : text.at;
  }
  int32_t srid = LONGITUDE_LATITUDE;
  const bool known = epsg ? och_accept_srid(&text, &srid) : och_accept_word(&text, "CRS84");
  return known && text.at == text.end ? srid : 0;
}

/* Follows the keys in `path`, which ends with NULL, to the name. Passes over all else. */
static bool read_json_crs(OchInput *in, const char *const *path) {
  if (och_peek(in) != (*path ? '{' : '"')) {
    return och_json_skip(in);
  }
  OchJsonName name;
  if (*path) {
    for (size_t i = 0; och_json_key(in, i, &name); i++) {
      if (is_json_key(in, &name, *path)) {
        read_json_crs(in, path + 1);
      } else {
        och_json_skip(in);
      }
    }
    return och_ok(in->task);
  }
  const int32_t srid = och_json_name(in, &name) ? srid_of_crs_name(&name) : 0;
  if (srid != 0 && in->geometry->srid != 0 && srid != in->geometry->srid) {
    return och_malformed(in, name.where, "this \"crs\" differs from an earlier one");
  }
  in->geometry->srid = srid ? srid : in->geometry->srid;
  return och_ok(in->task);
}

/* ---- Objects ---- */

static bool read_json_type(OchInput *in, JsonObject *object) {
  OchJsonName name;
  if (!och_json_name(in, &name)) {
    return false;
  }
  for (OchKind kind = OCH_POINT; kind <= OCH_COLLECTION; kind++) {
    if (och_json_name_is(&name, och_kind_title(kind))) {
      object->kind = kind;
      object->wanted = kind == OCH_COLLECTION ? JSON_GEOMETRIES : JSON_COORDINATES;
      return true;
    }
  }
  if (och_json_name_is(&name, "Feature")) {
    object->wanted = JSON_GEOMETRY;
  } else if (och_json_name_is(&name, "FeatureCollection")) {
    object->wanted = JSON_FEATURES;
  }
  return object->wanted != JSON_NO_CONTENT ||
         och_malformed(in, name.where, "expected a GeoJSON type, such as \"Polygon\"");
}

static bool read_json_content(OchInput *in, JsonObject *object, JsonContent content) {
  object->found = content;
  if (content != JSON_COORDINATES) {
    return read_json_children(in, content);
  }
  if (object->wanted == JSON_COORDINATES) {
    return read_json_coordinates(in, object->kind);
  }
  object->deferred = in->at;
  return defer_json_coordinates(in);
}

static bool read_json_member(OchInput *in, JsonObject *object, const OchJsonName *key) {
  static const char *const crs_path[] = {"properties", "name", NULL};
  if (is_json_key(in, key, "type")) {
    return object->wanted == JSON_NO_CONTENT
               ? read_json_type(in, object)
               : och_malformed(in, key->where, "the object has a second \"type\"");
  }
  for (JsonContent content = JSON_COORDINATES; content < JSON_NO_CONTENT; content++) {
    if (is_json_key(in, key, json_contents[content].key)) {
      return object->found == JSON_NO_CONTENT
                 ? read_json_content(in, object, content)
                 : och_malformed(in, key->where,
                                 "an object may have only one of \"coordinates\", "
                                 "\"geometries\", \"geometry\" and \"features\"");
    }
  }
  return is_json_key(in, key, "crs") ? read_json_crs(in, crs_path) : och_json_skip(in);
}

static bool read_json_object(OchInput *in) {
  och_peek(in);
  const uint8_t *const start = in->at;
  JsonObject object = {.wanted = JSON_NO_CONTENT, .found = JSON_NO_CONTENT};
  OchJsonName key;
  for (size_t i = 0; och_json_key(in, i, &key); i++) {
    read_json_member(in, &object, &key);
  }
  if (!och_ok(in->task)) {
    return false;
  }
  if (object.wanted == JSON_NO_CONTENT) {
    return och_malformed(in, start, "the object has no \"type\"");
  }
  if (object.found != object.wanted) {
    return och_malformed(in, start, json_contents[object.wanted].missing);
  }
  if (object.deferred) {
    const uint8_t *const after = in->at;
    in->at = object.deferred;
    read_json_coordinates(in, object.kind);
    in->at = after;
  }
  return och_ok(in->task);
}

bool och_read_json(OchInput *in) {
  if (och_peek(in) == '[') {
    in->format = "geopoly JSON";
    return och_add_shape(in, OCH_POLYGON, 1) && read_json_coordinates(in, OCH_RING) &&
           och_expect_end(in);
  }
  in->format = "GeoJSON";
  /* To the RFC, "Type" is a foreign member. It stands for "type" only if the text fails as it is.
   */
  const uint8_t *const start = in->at;
  if (!read_json_object(in) && in->case_mattered && och_start_again(in, start)) {
    in->any_case = true;
    read_json_object(in);
  }
  return och_ok(in->task) && och_expect_end(in) &&
         (in->geometry->shapes.count > 0 || och_add_shape(in, OCH_COLLECTION, 0));
}
