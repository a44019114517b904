/* Values that are often passed for a geometry, and that no reader's own error would explain. */
#include "core/format/input.h"

#include "core/base/bytes.h"
#include "core/format/read.h"

enum {
  MYSQL_SRID_BYTES = 4,
  MYSQL_HEADER_BYTES = 9 /* the SRID, and the byte order and type of the WKB */
};

/* MySQL and MariaDB write all of it little-endian, and know the seven plain types only. */
static bool is_mysql_header(const uint8_t header[MYSQL_HEADER_BYTES]) {
  const uint32_t type = och_load_u32(header + MYSQL_SRID_BYTES + 1);
  return header[MYSQL_SRID_BYTES - 1] == 0 && header[MYSQL_SRID_BYTES] == 1 && type >= OCH_POINT &&
         type <= OCH_COLLECTION;
}

/* The offset of the WKB in a value of MySQL's or in its hex text, and 0 for any other value. */
static size_t mysql_wkb_offset(OchInput in) {
  uint8_t header[MYSQL_HEADER_BYTES];
  if (och_input_left(&in) >= sizeof header && is_mysql_header(in.at)) {
    return MYSQL_SRID_BYTES;
  }
  och_accept_hex_prefix(&in);
  if (och_input_left(&in) < 2 * sizeof header) {
    return 0;
  }
  for (size_t i = 0; i < sizeof header; i++) {
    const int high = och_hex_digit(in.at[2 * i]);
    const int low = och_hex_digit(in.at[2 * i + 1]);
    if (high < 0 || low < 0) {
      return 0;
    }
    header[i] = (uint8_t)(high << 4 | low);
  }
  /* Text is counted in characters, and only blanks beyond ASCII can make those fewer than bytes. */
  size_t offset = (size_t)2 * MYSQL_SRID_BYTES;
  for (const uint8_t *at = in.start; at < in.at; at += och_character_at(at, in.at).size) {
    offset++;
  }
  return is_mysql_header(header) ? offset : 0;
}

static bool ends_with_any(OchInput in, const char *const *endings) {
  for (; *endings; endings++) {
    const size_t length = strlen(*endings);
    OchInput tail = in;
    tail.at = in.end - (length < och_input_left(&in) ? length : 0);
    if (och_accept_word(&tail, *endings)) {
      return true;
    }
  }
  return false;
}

/* What to do if the value looks like a file's name, and otherwise NULL. A name with another ending
 * might as well be an index's, as "schema.name". */
static const char *file_name_remedy(OchInput in) {
  static const char *const readable[] = {".geojson", ".json", ".wkt", ".ewkt", ".wkb",
                                         ".ewkb",    ".hex",  ".txt", ".bin",  NULL};
  static const char *const foreign[] = {".shp",      ".gpkg",    ".kml", ".kmz", ".gml",
                                        ".gpx",      ".fgb",     ".csv", ".zip", ".gz",
                                        ".topojson", ".parquet", NULL};
  const uint8_t first = och_peek(&in);
  while (in.end > in.at && och_is_space(in.end[-1])) {
    in.end--;
  }
  for (const uint8_t *at = in.at; at < in.end; at++) {
    if (*at < ' ' || *at == '{' || first == '[') {
      return NULL;
    }
  }
  if (ends_with_any(in, foreign)) {
    return "convert the file to GeoJSON, as ogr2ogr does, and pass its contents with readfile()";
  }
  const bool path = first == '/' || och_accept_word(&in, "./") || och_accept_word(&in, "../");
  return path || ends_with_any(in, readable)
             ? "pass the file's contents, which readfile() gives in the sqlite3 shell"
             : NULL;
}

void och_explain_mistake(OchTask *task, const uint8_t *bytes, size_t size) {
  const OchInput value = {.start = bytes, .at = bytes, .end = bytes + size};
  const size_t wkb = mysql_wkb_offset(value);
  const char *remedy = file_name_remedy(value);
  if (task->status != OCH_INVALID || (wkb == 0 && !remedy)) {
    return;
  }
  och_forgive_input(task);
  if (wkb > 0) {
    och_fail_with_remedy(task, OCH_INVALID, "pass that in place of g",
                         "the value g is in MySQL's own form, an SRID and then the WKB, which is "
                         "substr(g, %lu)",
                         (unsigned long)wkb + 1);
  } else {
    och_fail_with_remedy(task, OCH_INVALID, remedy, "the value looks like a file's name");
  }
}
