#include "ext/sync/writer.h"

#include "ext/base/words.h"

static bool is_writing(sqlite3_stmt *statement) {
  return sqlite3_stmt_busy(statement) && !sqlite3_stmt_readonly(statement);
}

/* A new statement often has the address of an earlier one, so the start of its text counts too. */
uint64_t och_running_writer(sqlite3 *db) {
  enum { TEXT_USED = 256, MULTIPLIER = 1000003 };
  sqlite3_stmt *writer = NULL;
  for (sqlite3_stmt *each = sqlite3_next_stmt(db, NULL); each; each = sqlite3_next_stmt(db, each)) {
    writer = is_writing(each) ? each : writer;
  }
  if (!writer) {
    return 0;
  }
  uint64_t number = (uint64_t)(uintptr_t)writer * MULTIPLIER +
                    (uint64_t)sqlite3_stmt_status(writer, SQLITE_STMTSTATUS_RUN, 0);
  const char *sql = sqlite3_sql(writer);
  for (size_t i = 0; sql && sql[i] && i < TEXT_USED; i++) {
    number = number * MULTIPLIER + (uint8_t)sql[i];
  }
  return number << 1 | 1;
}

bool och_writer_is_returning(sqlite3 *db) {
  for (sqlite3_stmt *each = sqlite3_next_stmt(db, NULL); each; each = sqlite3_next_stmt(db, each)) {
    const char *sql = is_writing(each) ? sqlite3_sql(each) : NULL;
    if (sql && och_find_word(sql, "RETURNING")) {
      return true;
    }
  }
  return false;
}
