#include "ext/vtab/vtab.h"

#include "core/base/bytes.h"

#include <string.h>

OchEquality och_plan_equality(sqlite3_index_info *info, int column, bool hidden, int *count) {
  OchEquality equality = OCH_EQUALITY_ABSENT;
  for (int i = 0; i < info->nConstraint; i++) {
    const struct sqlite3_index_constraint *constraint = &info->aConstraint[i];
    const bool equates = constraint->op == SQLITE_INDEX_CONSTRAINT_EQ ||
                         (hidden && constraint->op == SQLITE_INDEX_CONSTRAINT_MATCH);
    if (constraint->iColumn != column || !equates) {
      continue;
    }
    if (constraint->usable) {
      info->aConstraintUsage[i].argvIndex = ++*count;
      info->aConstraintUsage[i].omit = hidden;
      return OCH_EQUALITY_PASSED;
    }
    equality = OCH_EQUALITY_UNUSABLE;
  }
  return equality;
}

OchEquality och_plan_arguments(sqlite3_index_info *info, int first, int most, int *count) {
  OchEquality equality = OCH_EQUALITY_PASSED;
  for (int i = 0; i < most && equality == OCH_EQUALITY_PASSED; i++) {
    equality = och_plan_equality(info, first + i, true, count);
  }
  return equality;
}

void och_result_row_part(sqlite3_context *context, const OchRow *row, int part) {
  if (part == 0) {
    sqlite3_result_int64(context, row->id);
  } else {
    sqlite3_result_double(context, part == 1 ? row->point.x : row->point.y);
  }
}

int och_result_argument(sqlite3_context *context, sqlite3_value *argument, bool follows_region) {
#define UNPASSED                                                                                   \
  " could not be passed to the index; give it as an argument, qualify any columns in it, and "     \
  "join their table first"
  if (argument) {
    sqlite3_result_value(context, argument);
  } else if (!sqlite3_vtab_nochange(context)) {
    sqlite3_result_error(context,
                         follows_region ? "ochull: the key or the window" UNPASSED
                                        : "ochull: the region" UNPASSED,
                         -1);
    return SQLITE_ERROR;
  }
  return SQLITE_OK;
}

static const void *argument_bytes(sqlite3_value *value) {
  return sqlite3_value_type(value) == SQLITE_TEXT ? sqlite3_value_text(value)
                                                  : sqlite3_value_blob(value);
}

static uint64_t number_bits(sqlite3_value *value) {
  return sqlite3_value_type(value) == SQLITE_FLOAT ? och_double_bits(sqlite3_value_double(value))
                                                   : (uint64_t)sqlite3_value_int64(value);
}

uint64_t och_hash_argument(OchTask *task, uint64_t hash, sqlite3_value *argument) {
  if (!argument) {
    return hash;
  }
  const int type = sqlite3_value_type(argument);
  hash = och_mix_bits(hash + (uint64_t)type);
  if (type != SQLITE_TEXT && type != SQLITE_BLOB) {
    return och_mix_bits(hash + number_bits(argument));
  }
  const uint8_t *bytes = argument_bytes(argument);
  const size_t size = (size_t)sqlite3_value_bytes(argument);
  if (!bytes && size > 0) {
    och_out_of_memory(task);
    return hash;
  }
  for (size_t at = 0; at < size; at += sizeof hash) {
    uint8_t word[sizeof hash] = {0};
    memcpy(word, bytes + at, size - at < sizeof word ? size - at : sizeof word);
    hash = och_mix_bits(hash + och_load_u64(word));
  }
  return och_mix_bits(hash + size);
}

static bool same_argument(sqlite3_value *a, sqlite3_value *b) {
  const int type = sqlite3_value_type(a);
  if (type != sqlite3_value_type(b)) {
    return false;
  }
  if (type != SQLITE_TEXT && type != SQLITE_BLOB) {
    return number_bits(a) == number_bits(b);
  }
  const void *first = argument_bytes(a);
  const void *second = argument_bytes(b);
  const int size = sqlite3_value_bytes(a);
  return first && second && size == sqlite3_value_bytes(b) &&
         memcmp(first, second, (size_t)size) == 0;
}

bool och_keep_argument(OchTask *task, sqlite3_value **kept, sqlite3_value *value) {
  if (*kept && value ? same_argument(*kept, value) : *kept == value) {
    return true;
  }
  sqlite3_value_free(*kept);
  *kept = sqlite3_value_dup(value);
  if (value && !*kept) {
    och_out_of_memory(task);
  }
  return false;
}
