#include "ext/base/host.h"

#include <string.h>

void *och_host_realloc(void *memory, size_t bytes) {
  return sqlite3_realloc64(memory, bytes);
}

void och_free(void *memory) {
  sqlite3_free(memory);
}

/* It has few columns, since the host may allow few. */
#define TEN_STEPS "~~~~~~~~~0"

/* Running any statement notices an interrupt. The progress handler counts the steps of each
 * statement apart, so only one that is kept adds up to a long interval. */
static void poll_connection(OchTask *task) {
  static const char sql[] = "SELECT " TEN_STEPS "," TEN_STEPS "," TEN_STEPS "," TEN_STEPS;
  sqlite3_stmt *once = NULL;
  sqlite3_stmt **statement = task->poll_context ? task->poll_context : &once;
  if (*statement || och_check(task, sqlite3_prepare_v2(task->host, sql, -1, statement, NULL))) {
    och_check(task, sqlite3_step(*statement));
    sqlite3_reset(*statement);
  }
  sqlite3_finalize(once);
}

void och_task_for(OchTask *task, sqlite3 *db) {
  och_task_start(task, poll_connection, db);
}

bool och_check(OchTask *task, int code) {
  if (code != SQLITE_OK && code != SQLITE_ROW && code != SQLITE_DONE && och_ok(task)) {
    const char *message = sqlite3_errmsg(task->host);
    /* SQLite can report an interrupt as a plain error while it prepares a statement. */
    const bool interrupted = strcmp(message, sqlite3_errstr(SQLITE_INTERRUPT)) == 0;
    task->host_code = code == SQLITE_ERROR && interrupted ? SQLITE_INTERRUPT : code;
    /* It does the same with an authorizer's refusal while a virtual table is declared. */
    if (code == SQLITE_AUTH || strcmp(message, "not authorized") == 0) {
      task->host_code = SQLITE_AUTH;
      och_fail(task, OCH_HOST, "%s%s", message,
               strstr(message, "ochull:") ? "" : "; " OCH_AUTHORIZER_REMEDY);
    }
    och_fail(task, code == SQLITE_NOMEM ? OCH_NO_MEMORY : OCH_HOST, "%s", message);
  }
  return och_ok(task);
}

int och_result_code(const OchTask *task, char **message) {
  static const int codes[] = {[OCH_INVALID] = SQLITE_ERROR,
                              [OCH_TOO_BIG] = SQLITE_TOOBIG,
                              [OCH_NO_MEMORY] = SQLITE_NOMEM,
                              [OCH_CORRUPT] = SQLITE_CORRUPT_VTAB};
  if (och_ok(task)) {
    return SQLITE_OK;
  }
  /* An error of SQL that the task ran may be one of ours already. */
  const bool prefixed = sqlite3_strglob("ochull: *", task->message) == 0;
  sqlite3_free(*message);
  *message = sqlite3_mprintf("%s%s", prefixed ? "" : "ochull: ", task->message);
  return task->status == OCH_HOST ? task->host_code : codes[task->status];
}

bool och_report(const OchTask *task, sqlite3_context *context) {
  char *message = NULL;
  const int code = och_result_code(task, &message);
  if (code == SQLITE_OK) {
    return true;
  }
  if (code == SQLITE_NOMEM || !message) {
    sqlite3_result_error_nomem(context);
  } else {
    sqlite3_result_error(context, message, -1);
    sqlite3_result_error_code(context, code);
  }
  sqlite3_free(message);
  return false;
}
