#include "ext/base/sql.h"

#include <stdarg.h>
#include <string.h>

static const char sql_spaces[] = " \t\n\f\r";

bool och_refuse(OchTask *task, OchStatus status, const char *format, ...) {
  char message[OCH_MESSAGE_SIZE];
  va_list arguments;
  va_start(arguments, format);
  sqlite3_vsnprintf(sizeof message, message, format, arguments);
  va_end(arguments);
  /* A message that fills the buffer may end in part of a character. */
  size_t size = strlen(message);
  if (size == sizeof message - 1) {
    while (size > 0 && (uint8_t)message[size - 1] >= 0x80) {
      message[--size] = '\0';
    }
  }
  return och_fail(task, status, "%s", message);
}

bool och_fail_with_code(OchTask *task, int code, const char *message) {
  if (och_ok(task)) {
    task->host_code = code;
  }
  return och_fail(task, OCH_HOST, "%s", message);
}

bool och_forgive(OchTask *task, OchStatus status) {
  const bool forgiven = task->status == status;
  if (forgiven) {
    task->status = OCH_OK;
  }
  return forgiven;
}

bool och_forgive_sql_error(OchTask *task) {
  return task->host_code == SQLITE_ERROR && och_forgive(task, OCH_HOST);
}

static char *format_sql(OchTask *task, const char *format, va_list arguments) {
  char *text = och_ok(task) ? sqlite3_vmprintf(format, arguments) : NULL;
  if (!text) {
    och_out_of_memory(task);
  }
  return text;
}

static sqlite3_stmt *prepare_sql(OchTask *task, unsigned flags, const char *format,
                                 va_list arguments) {
  sqlite3_stmt *statement = NULL;
  char *sql = format_sql(task, format, arguments);
  if (sql) {
    och_check(task, sqlite3_prepare_v3(task->host, sql, -1, flags, &statement, NULL));
  }
  sqlite3_free(sql);
  return statement;
}

int64_t och_pragma_integer(OchTask *task, const char *schema, const char *pragma) {
  sqlite3_stmt *statement = och_prepare(task, "PRAGMA \"%w\".%s", schema, pragma);
  int64_t value = 0;
  if (och_step(task, statement)) {
    value = sqlite3_column_int64(statement, 0);
  } else {
    och_fail_with_code(task, SQLITE_AUTH, "the authorizer ignores PRAGMA; " OCH_AUTHORIZER_REMEDY);
  }
  sqlite3_finalize(statement);
  return value;
}

char *och_format(OchTask *task, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *text = format_sql(task, format, arguments);
  va_end(arguments);
  return text;
}

bool och_execute(OchTask *task, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *sql = format_sql(task, format, arguments);
  va_end(arguments);
  if (sql) {
    och_check(task, sqlite3_exec(task->host, sql, NULL, NULL, NULL));
  }
  sqlite3_free(sql);
  return och_ok(task);
}

int64_t och_select_integer(OchTask *task, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  sqlite3_stmt *statement = prepare_sql(task, 0, format, arguments);
  va_end(arguments);
  const int64_t value = och_step(task, statement) ? sqlite3_column_int64(statement, 0) : 0;
  sqlite3_finalize(statement);
  return value;
}

sqlite3_stmt *och_prepare(OchTask *task, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  sqlite3_stmt *statement = prepare_sql(task, 0, format, arguments);
  va_end(arguments);
  return statement;
}

bool och_keep(OchTask *task, sqlite3_stmt **statement, const char *format, ...) {
  if (!*statement) {
    va_list arguments;
    va_start(arguments, format);
    *statement =
        prepare_sql(task, SQLITE_PREPARE_PERSISTENT | SQLITE_PREPARE_NO_VTAB, format, arguments);
    va_end(arguments);
  }
  return och_ok(task);
}

bool och_step(OchTask *task, sqlite3_stmt *statement) {
  const int code = och_ok(task) ? sqlite3_step(statement) : SQLITE_DONE;
  if (code != SQLITE_ROW) {
    och_check(task, code);
  }
  return code == SQLITE_ROW;
}

const char *och_value_text(OchTask *task, sqlite3_value *value) {
  const bool null = sqlite3_value_type(value) == SQLITE_NULL;
  const char *text = null ? "" : (const char *)sqlite3_value_text(value);
  if (!text) {
    och_out_of_memory(task);
  }
  return text ? text : "";
}

/* The value is protected: SQLite holds the connection's mutex whenever it calls an extension. */
const char *och_column_text(OchTask *task, sqlite3_stmt *statement, int column) {
  return och_value_text(task, sqlite3_column_value(statement, column));
}

/* Copies what follows an opening quote, and returns the text after the closing one, or NULL. */
static const char *copy_quoted(const char *text, char quote, char *name) {
  for (; *text; text++) {
    if (*text == quote && (quote == ']' || *++text != quote)) {
      *name = '\0';
      return quote == ']' ? text + 1 : text;
    }
    *name++ = *text;
  }
  return NULL;
}

static const char *copy_bare(const char *text, const char *stops, char *name) {
  size_t size = strcspn(text, stops);
  while (size > 0 && strchr(sql_spaces, text[size - 1])) {
    size--;
  }
  memcpy(name, text, size);
  name[size] = '\0';
  return text + size;
}

char *och_read_name(OchTask *task, const char **text, const char *stops) {
  const char *start = *text + strspn(*text, sql_spaces);
  char *name = och_alloc(task, strlen(start) + 1, 1);
  if (!name) {
    return NULL;
  }
  const char *end = *start && strchr("\"'`[", *start)
                        ? copy_quoted(start + 1, (char)(*start == '[' ? ']' : *start), name)
                        : copy_bare(start, stops, name);
  if (!end) {
    och_free(name);
    return NULL;
  }
  *text = end + strspn(end, sql_spaces);
  return name;
}
