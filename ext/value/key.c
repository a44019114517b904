#include "ext/value/key.h"

#include "core/base/sort.h"
#include "ext/value/time.h"

/* The first byte of a key. Text and blobs follow it as they are. A number is spelt as a time is
 * held, with its most significant byte first, and without its rest if that is 0. */
typedef enum KeyType { NULL_KEY = 1, NUMBER_KEY, TEXT_KEY, BLOB_KEY } KeyType;

enum { KEY_FLOOR_END = 1 + 8, KEY_REST_END = KEY_FLOOR_END + 2 };

static void spell_number(OchTask *task, sqlite3_value *value, OchBytes *bytes) {
  const OchTime number = och_time_of_number(value);
  if (OCH_RESERVE(task, bytes, KEY_REST_END)) {
    const uint64_t floor = och_double_key(number.floor);
    bytes->at[0] = NUMBER_KEY;
    for (unsigned i = 1; i < KEY_FLOOR_END; i++) {
      bytes->at[i] = (uint8_t)(floor >> 8 * (KEY_FLOOR_END - 1 - i));
    }
    bytes->at[KEY_FLOOR_END] = (uint8_t)(number.rest >> 8);
    bytes->at[KEY_FLOOR_END + 1] = (uint8_t)number.rest;
    bytes->count = number.rest ? KEY_REST_END : KEY_FLOOR_END;
  }
}

/* NOCASE compares up to a NUL, and then only the lengths. */
static void fold_text(OchCollation collation, OchBytes *bytes) {
  while (collation == OCH_RTRIM && bytes->at[bytes->count - 1] == ' ') {
    bytes->count--;
  }
  for (size_t i = 1; collation == OCH_NOCASE && i < bytes->count; i++) {
    const uint8_t byte = bytes->at[i - 1] ? bytes->at[i] : 0;
    bytes->at[i] = byte >= 'A' && byte <= 'Z' ? (uint8_t)(byte - 'A' + 'a') : byte;
  }
}

static void spell_string(OchTask *task, sqlite3_value *value, int type, OchCollation collation,
                         OchBytes *bytes) {
  OchValueBytes string;
  if (och_value_bytes(task, value, type, &string) && OCH_RESERVE(task, bytes, string.size + 1)) {
    bytes->at[0] = type == SQLITE_BLOB ? BLOB_KEY : TEXT_KEY;
    memcpy(bytes->at + 1, string.at, string.size);
    bytes->count = string.size + 1;
    fold_text(type == SQLITE_BLOB ? OCH_BINARY : collation, bytes);
  }
}

OchKey och_value_key(OchTask *task, sqlite3_value *value, OchKeyRules rules, OchBytes *bytes) {
  static const uint8_t null_key = NULL_KEY;
  const int type = sqlite3_value_type(value);
  const bool is_number = type == SQLITE_INTEGER || type == SQLITE_FLOAT;
  bytes->count = 0;
  if (is_number && rules.affinity != OCH_TEXT_AFFINITY) {
    spell_number(task, value, bytes);
  } else if (type != SQLITE_NULL) {
    spell_string(task, value, is_number ? SQLITE_TEXT : type, rules.collation, bytes);
  }
  return bytes->count ? (OchKey){bytes->at, bytes->count} : (OchKey){&null_key, 1};
}

bool och_key_is_folded(OchKey key, OchKeyRules rules) {
  return key.bytes[0] == TEXT_KEY && rules.collation != OCH_BINARY;
}

static void result_number_key(sqlite3_context *context, OchKey key, OchAffinity affinity) {
  uint64_t bits = 0;
  for (size_t i = 1; i < KEY_FLOOR_END; i++) {
    bits = bits << 8 | key.bytes[i];
  }
  const double number = och_key_double(bits);
  const unsigned rest = key.size == KEY_REST_END
                            ? (unsigned)key.bytes[KEY_FLOOR_END] << 8 | key.bytes[KEY_FLOOR_END + 1]
                            : 0;
  if (affinity != OCH_REAL_AFFINITY && number >= -0x1p63 && number < 0x1p63 &&
      number == floor(number)) {
    sqlite3_result_int64(context, (int64_t)((uint64_t)(int64_t)number + rest));
  } else {
    sqlite3_result_double(context, number);
  }
}

void och_result_key(sqlite3_context *context, OchKey key, OchAffinity affinity) {
  if (key.bytes[0] == NUMBER_KEY && key.size >= KEY_FLOOR_END) {
    result_number_key(context, key, affinity);
  } else if (key.bytes[0] == TEXT_KEY) {
    sqlite3_result_text64(context, (const char *)key.bytes + 1, key.size - 1, SQLITE_TRANSIENT,
                          SQLITE_UTF8);
  } else if (key.bytes[0] == BLOB_KEY) {
    sqlite3_result_blob64(context, key.bytes + 1, key.size - 1, SQLITE_TRANSIENT);
  }
}
