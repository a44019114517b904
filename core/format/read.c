/* Tells binary from text, and takes off the wrappings: a byte-order mark, UTF-16 and hex. */
#include "core/format/read.h"

#include "core/format/disc_value.h"
#include "core/format/input.h"

#include <string.h>

static bool input_starts_with(const OchInput *in, const char *prefix) {
  const size_t length = strlen(prefix);
  return och_input_left(in) >= length && memcmp(in->at, prefix, length) == 0;
}

/* Goes on in `decoded`, each byte of which stands for two from the present place. */
static void switch_to_decoded(OchInput *in, const uint8_t *decoded, size_t size) {
  in->origin += (size_t)(in->at - in->start) * in->stride;
  in->stride *= 2;
  in->start = in->at = decoded;
  in->end = decoded + size;
}

static bool decode_hex(OchInput *in, uint8_t *decoded) {
  const uint8_t *const first = in->at;
  size_t size = 0;
  for (; in->at < in->end && !och_is_space(*in->at) && *in->at < 0x80 && och_tick(in->task, 1);
       in->at += 2) {
    const int high = och_hex_digit(in->at[0]);
    const int low = och_input_left(in) > 1 ? och_hex_digit(in->at[1]) : -1;
    if (high < 0 || low < 0) {
      return och_malformed(in, in->at + (high >= 0), "expected a hex digit");
    }
    decoded[size++] = (uint8_t)(high << 4 | low);
  }
  if (!och_ok(in->task) || !och_expect_end(in)) {
    return false;
  }
  in->at = first;
  in->is_text = false;
  switch_to_decoded(in, decoded, size);
  return true;
}

static bool read_hex(OchInput *in) {
  in->format = "hex WKB";
  uint8_t *decoded = och_alloc(in->task, och_input_left(in) / 2, 1);
  const bool good = decoded && decode_hex(in, decoded) && och_read_binary(in);
  och_free(decoded);
  return good;
}

static bool read_text(OchInput *in) {
  in->is_text = true;
  const uint8_t first = och_peek(in);
  if (first == '{' || first == '[') {
    return och_read_json(in);
  }
  if ((first >= 'A' && first <= 'Z') || (first >= 'a' && first <= 'z')) {
    return och_read_wkt(in);
  }
  if (och_accept_hex_prefix(in) || input_starts_with(in, "00") || input_starts_with(in, "01") ||
      input_starts_with(in, "4750")) {
    return read_hex(in);
  }
  return och_fail_with_remedy(
      in->task, OCH_INVALID,
      "pass WKB, WKT, GeoJSON, or a GeoPackage, SpatiaLite or geopoly geometry", "%s%s",
      in->at == in->end ? "the geometry is blank"
                        : "no known geometry format starts as this does at offset 0",
      och_invisible_aside(in, in->at).text);
}

static bool read_utf16(OchInput *in) {
  const size_t low = in->at[0] == 0xFF ? 0 : 1;
  in->at += 2;
  const size_t size = och_input_left(in) / 2;
  if (och_input_left(in) % 2) {
    in->format = "UTF-16";
    return och_malformed(in, in->end, "expected the rest of a character");
  }
  uint8_t *narrow = och_alloc(in->task, size, 1);
  if (!narrow) {
    return false;
  }
  for (size_t i = 0; i < size; i++) {
    narrow[i] = och_narrow_character((uint32_t)in->at[2 * i + 1 - low] << 8 | in->at[2 * i + low]);
  }
  switch_to_decoded(in, narrow, size);
  const bool good = read_text(in);
  och_free(narrow);
  return good;
}

static bool read_any(OchInput *in) {
  if ((in->at < in->end && *in->at <= 1) || input_starts_with(in, "GP")) {
    return och_read_binary(in);
  }
  if (input_starts_with(in, "\xFF\xFE") || input_starts_with(in, "\xFE\xFF")) {
    return read_utf16(in);
  }
  if (och_is_disc_value(in->at, och_input_left(in))) {
    return och_fail_with_remedy(in->task, OCH_INVALID,
                                "for a polygon like it, use ochull_regular()",
                                "a disc is not a geometry, and serves only as a region");
  }
  return read_text(in);
}

bool och_geometry_read(OchTask *task, const uint8_t *bytes, size_t size, OchGeometry *geometry) {
  OchInput in = {task, geometry, .start = bytes, .at = bytes, .end = bytes + size, .stride = 1};
  och_geometry_clear(geometry);
  if (!och_ok(task)) {
    return false;
  }
  if (read_any(&in)) {
    return true;
  }
  och_explain_mistake(task, bytes, size);
  return false;
}
