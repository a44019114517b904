#include "ext/value/value.h"

#include "core/format/characters.h"
#include "core/format/read.h"
#include "core/format/write.h"

#include <math.h>
#include <string.h>

bool och_value_bytes(OchTask *task, sqlite3_value *value, int type, OchValueBytes *bytes) {
  /* A zeroblob has a size, and may yet fail to get its memory. An empty blob has no address. */
  const bool empty = type == SQLITE_BLOB && sqlite3_value_bytes(value) == 0;
  if (empty) {
    *bytes = (OchValueBytes){(const uint8_t *)"", 0};
    return true;
  }
  bytes->at = type == SQLITE_BLOB ? sqlite3_value_blob(value) : sqlite3_value_text(value);
  if (!bytes->at) {
    och_out_of_memory(task);
    return false;
  }
  bytes->size = (size_t)sqlite3_value_bytes(value);
  return true;
}

static bool is_blank_text(OchValueBytes text) {
  return och_skip_blanks(text.at, text.at + text.size) == text.at + text.size;
}

/* ---- Complaints ---- */

/* Long text is cut between two characters. What would not show is given by its number: a code
 * point, or a byte that is not UTF-8. */
static void describe_text(OchValueBytes text, OchComplaint *complaint) {
  enum { MOST_SHOWN = 40, MOST_SPELT = 80, SPELLING_SIZE = sizeof "<U+10FFFF>" };
  char shown[MOST_SPELT + SPELLING_SIZE] = "";
  size_t used = 0;
  for (size_t length = 0; used < text.size && length < MOST_SPELT; length = strlen(shown)) {
    const OchCharacter next = och_character_at(text.at + used, text.at + text.size);
    if (used + next.size > MOST_SHOWN) {
      break;
    }
    if (next.size == 1 && next.code >= 0x80) {
      sqlite3_snprintf(SPELLING_SIZE, shown + length, "<0x%02X>", next.code);
    } else if (och_is_invisible(next.code)) {
      sqlite3_snprintf(SPELLING_SIZE, shown + length, "<U+%04X>", next.code);
    } else {
      memcpy(shown + length, text.at + used, next.size);
    }
    used += next.size;
  }
  sqlite3_snprintf(sizeof complaint->text, complaint->text, "'%q%s'", shown,
                   used < text.size ? "..." : "");
}

OchReading och_complain(OchTask *task, sqlite3_value *value, OchComplaint *complaint,
                        const char *fault, const char *detail) {
  const int room = sizeof complaint->text;
  const int type = sqlite3_value_type(value);
  OchValueBytes text;
  complaint->text[0] = '\0';
  if (type == SQLITE_BLOB) {
    const int size = sqlite3_value_bytes(value);
    sqlite3_snprintf(room, complaint->text, "a blob of %d byte%s", size, size == 1 ? "" : "s");
  } else if (type != SQLITE_TEXT) {
    sqlite3_snprintf(room, complaint->text, "%.15g", sqlite3_value_double(value));
  } else if (och_value_bytes(task, value, type, &text)) {
    describe_text(text, complaint);
  }
  const int used = (int)strlen(complaint->text);
  sqlite3_snprintf(room - used, complaint->text + used, *detail ? ", %s (%s)" : ", %s", fault,
                   detail);
  return OCH_READ_BAD;
}

/* Whether the text is digits and separators, the last separator being a comma. */
static bool has_decimal_comma(OchValueBytes text) {
  static const char others[] = " \t\r\n+-eE\xA0\xB0" /* with a hidden space and a degree sign */;
  uint8_t separator = 0;
  bool digits = false;
  for (size_t i = 0; i < text.size;) {
    const OchCharacter next = och_character_at(text.at + i, text.at + text.size);
    const uint8_t byte = och_narrow_character(next.code);
    i += next.size;
    if (byte == ',' || byte == '.') {
      separator = byte;
    } else if (byte >= '0' && byte <= '9') {
      digits = true;
    } else if (!memchr(others, byte, sizeof others - 1)) {
      return false;
    }
  }
  return digits && separator == ',';
}

/* ---- Arguments ---- */

static bool get_geometry_bytes(OchTask *task, sqlite3_value *value, OchValueBytes *bytes) {
  const int type = sqlite3_value_type(value);
  if (type != SQLITE_BLOB && type != SQLITE_TEXT) {
    och_fail_with_remedy(task, OCH_INVALID, "pass WKB, WKT, GeoJSON or ochull_box(...)",
                         "a number is not a geometry");
    return false;
  }
  return och_value_bytes(task, value, type, bytes);
}

bool och_value_geometry(OchTask *task, sqlite3_value *value, OchGeometry *geometry) {
  OchValueBytes bytes;
  return get_geometry_bytes(task, value, &bytes) &&
         och_geometry_read(task, bytes.at, bytes.size, geometry);
}

bool och_value_region(OchTask *task, sqlite3_value *value, bool on_earth, OchRegion *region,
                      OchGeometry *geometry) {
  OchValueBytes bytes;
  return get_geometry_bytes(task, value, &bytes) &&
         (on_earth ? och_region_read_on_earth : och_region_read)(task, region, bytes.at, bytes.size,
                                                                 geometry);
}

bool och_value_is_blank(sqlite3_value *value) {
  const int type = sqlite3_value_type(value);
  if (type != SQLITE_TEXT) {
    return type == SQLITE_NULL;
  }
  const uint8_t *text = sqlite3_value_text(value);
  return text && is_blank_text((OchValueBytes){text, (size_t)sqlite3_value_bytes(value)});
}

static OchReading read_text_coordinate(OchTask *task, sqlite3_value *value, double *coordinate,
                                       OchComplaint *complaint) {
  OchValueBytes text;
  if (!och_value_bytes(task, value, SQLITE_TEXT, &text)) {
    complaint->text[0] = '\0';
    return OCH_READ_BAD;
  }
  if (och_is_wholly_number(text.at, text.at + text.size, coordinate)) {
    return OCH_READ_GOOD;
  }
  if (is_blank_text(text)) {
    return OCH_READ_NOTHING;
  }
  return och_complain(
      task, value, complaint, "which is not a number",
      has_decimal_comma(text) ? "write a decimal point in place of the decimal comma" : "");
}

OchReading och_value_coordinate(OchTask *task, sqlite3_value *value, double *coordinate,
                                OchComplaint *complaint) {
  OchReading reading = OCH_READ_GOOD;
  switch (sqlite3_value_type(value)) {
  case SQLITE_NULL:
    return OCH_READ_NOTHING;
  case SQLITE_BLOB:
    return och_complain(task, value, complaint, "which is not a number", "");
  case SQLITE_TEXT:
    reading = read_text_coordinate(task, value, coordinate, complaint);
    break;
  default:
    *coordinate = sqlite3_value_double(value);
  }
  return reading != OCH_READ_GOOD || isfinite(*coordinate)
             ? reading
             : och_complain(task, value, complaint, "which is not finite", "");
}

/* Turns the reader's error into a complaint, without its remedy: the caller has its own. */
static OchReading complain_of_malformed(OchTask *task, sqlite3_value *value,
                                        OchComplaint *complaint) {
  char cause[sizeof task->message];
  memcpy(cause, task->message, sizeof cause);
  cause[task->cause_length] = '\0';
  och_forgive_input(task);
  return och_complain(task, value, complaint, "which is not a point", cause);
}

OchReading och_value_point(OchTask *task, sqlite3_value *value, OchGeometry *geometry,
                           OchComplaint *complaint) {
  /* An earlier failure must not be forgiven as this value's. */
  if (!och_ok(task) || och_value_is_blank(value)) {
    return OCH_READ_NOTHING;
  }
  if (!och_value_geometry(task, value, geometry)) {
    return complain_of_malformed(task, value, complaint);
  }
  const OchKind kind = geometry->shapes.at[0].kind;
  const size_t count = geometry->points.count;
  if (kind == OCH_POINT || kind == OCH_MULTIPOINT) {
    if (count > 1) {
      return och_complain(task, value, complaint, "which has more than one point", "");
    }
    return count ? OCH_READ_GOOD : OCH_READ_NOTHING;
  }
  /* An empty collection is the empty geometry of no particular type. */
  return kind == OCH_COLLECTION && count == 0
             ? OCH_READ_NOTHING
             : och_complain(task, value, complaint, "which is not a point", och_kind_name(kind));
}

/* ---- Results ---- */

static void hand_over_bytes(const OchTask *task, sqlite3_context *context, OchBytes *bytes,
                            int type) {
  if (!och_report(task, context)) {
    och_free(bytes->at);
  } else if (type == SQLITE_BLOB) {
    sqlite3_result_blob64(context, bytes->at, bytes->count, och_free);
  } else {
    sqlite3_result_text64(context, (const char *)bytes->at, bytes->count, och_free, SQLITE_UTF8);
  }
  *bytes = (OchBytes){0};
}

void och_result_blob(const OchTask *task, sqlite3_context *context, OchBytes *bytes) {
  hand_over_bytes(task, context, bytes, SQLITE_BLOB);
}

void och_result_text(const OchTask *task, sqlite3_context *context, OchBytes *bytes) {
  hand_over_bytes(task, context, bytes, SQLITE_TEXT);
}

void och_result_hull(OchTask *task, sqlite3_context *context, const OchPoints *hull) {
  OchBytes wkb = {0};
  if (och_ok(task) && hull->count == 0) {
    sqlite3_result_null(context);
    return;
  }
  och_write_hull_wkb(task, hull->at, hull->count, &wkb);
  och_result_blob(task, context, &wkb);
}

void och_result_box(OchTask *task, sqlite3_context *context, OchBox box) {
  OchBytes wkb = {0};
  och_write_box_wkb(task, box, &wkb);
  och_result_blob(task, context, &wkb);
}
