/* What Tcl's binding cannot do, as SQL functions. shim.tcl wraps them.
 *
 *   trial(extension, file, before, sql, after, kind, at, lasting)
 *     runs the three scripts on a new connection, with a fault during the second.
 *   in_threads(extension, file, script, ...)
 *     runs the scripts at once, each in a thread with a connection of its own.
 *
 * Each gives fields that end in a unit separator. A script yields three: its result code, its
 * values with spaces between them, and its error message. */
#include "test/shim/faults.h"
#include "test/shim/host.h"

#include <pthread.h>
#include <stdio.h>
#include <string.h>

enum { OUTPUT_SIZE = 4096, MOST_THREADS = 8 };

/* It holds no memory of SQLite's, so a fault cannot strike it and it is not taken for a leak. */
typedef struct Outcome {
  int code;
  char values[OUTPUT_SIZE];
  char message[OUTPUT_SIZE];
} Outcome;

static int collect(void *context, int count, char **values, char **names) {
  Outcome *outcome = context;
  (void)names;
  for (int i = 0; i < count; i++) {
    const size_t used = strlen(outcome->values);
    (void)snprintf(outcome->values + used, OUTPUT_SIZE - used, "%s%s", used ? " " : "",
                   values[i] ? values[i] : "NULL");
  }
  return 0;
}

static void run_script(sqlite3 *db, const char *sql, Outcome *outcome) {
  outcome->code = sqlite3_exec(db, sql, collect, outcome, NULL);
  (void)snprintf(outcome->message, OUTPUT_SIZE, "%s", outcome->code ? sqlite3_errmsg(db) : "");
}

static void append_outcome(sqlite3_str *fields, const Outcome *outcome) {
  sqlite3_str_appendf(fields, "%d\037%s\037%s\037", outcome->code, outcome->values,
                      outcome->message);
}

/* A failure here shows as an error of the first script. */
static sqlite3 *open_with(const char *extension, const char *file) {
  sqlite3 *db = NULL;
  sqlite3_open(file, &db);
  sqlite3_extended_result_codes(db, 1);
  sqlite3_busy_timeout(db, 60000);
  sqlite3_enable_load_extension(db, 1);
  sqlite3_load_extension(db, extension, NULL, NULL);
  return db;
}

static const char *text(sqlite3_value *value) {
  return (const char *)sqlite3_value_text(value);
}

/* Gives the operations counted, the bytes leaked or -1 if the connection would not close, the most
 * bytes in use during the second script beyond those before it, and the three outcomes. */
static void trial(sqlite3_context *context, int count, sqlite3_value **values) {
  enum { EXTENSION, PATH, BEFORE, SQL, AFTER, KIND, AT, LASTING };
  const char *texts[AFTER + 1];
  Outcome outcomes[3] = {{0}};
  (void)count;
  for (int i = 0; i <= AFTER; i++) {
    texts[i] = text(values[i]);
  }
  const sqlite3_int64 baseline = sqlite3_memory_used();
  sqlite3 *db = open_with(texts[EXTENSION], texts[PATH]);
  run_script(db, texts[BEFORE], &outcomes[0]);
  const sqlite3_int64 ready = sqlite3_memory_used();
  sqlite3_memory_highwater(1);
  fault = (Fault){(FaultKind)sqlite3_value_int(values[KIND]), sqlite3_value_int64(values[AT]),
                  sqlite3_value_int(values[LASTING]) != 0, 0, db};
  run_script(db, texts[SQL], &outcomes[1]);
  fault.kind = FAULT_NONE;
  const sqlite3_int64 peak = sqlite3_memory_highwater(0) - ready;
  run_script(db, texts[AFTER], &outcomes[2]);
  const sqlite3_int64 leaked = sqlite3_close(db) ? -1 : sqlite3_memory_used() - baseline;

  sqlite3_str *fields = sqlite3_str_new(NULL);
  sqlite3_str_appendf(fields, "%lld\037%lld\037%lld\037", fault.counted, leaked, peak);
  for (int i = 0; i < 3; i++) {
    append_outcome(fields, &outcomes[i]);
  }
  sqlite3_result_text(context, sqlite3_str_finish(fields), -1, sqlite3_free);
}

typedef struct Worker {
  pthread_t thread;
  const char *extension;
  const char *file;
  const char *script;
  Outcome outcome;
} Worker;

static void *work(void *context) {
  Worker *worker = context;
  sqlite3 *db = open_with(worker->extension, worker->file);
  run_script(db, worker->script, &worker->outcome);
  sqlite3_close(db);
  return NULL;
}

/* Gives an outcome for each thread that could be started. */
static void in_threads(sqlite3_context *context, int count, sqlite3_value **values) {
  Worker workers[MOST_THREADS];
  int started = 0;
  for (; started < count - 2 && started < MOST_THREADS; started++) {
    Worker *worker = &workers[started];
    *worker = (Worker){
        .extension = text(values[0]), .file = text(values[1]), .script = text(values[started + 2])};
    if (pthread_create(&worker->thread, NULL, work, worker) != 0) {
      break;
    }
  }
  sqlite3_str *fields = sqlite3_str_new(NULL);
  for (int i = 0; i < started; i++) {
    pthread_join(workers[i].thread, NULL);
    append_outcome(fields, &workers[i].outcome);
  }
  sqlite3_result_text(context, sqlite3_str_finish(fields), -1, sqlite3_free);
}

/* For Tcl's `load`, which can run before any connection is open. */
int Shim_Init(void *interpreter);
int Shim_Init(void *interpreter) {
  (void)interpreter;
  return install_faults() != SQLITE_OK;
}

/* For SQLite's load_extension. */
int sqlite3_shim_init(sqlite3 *db, char **error, const sqlite3_api_routines *api);
int sqlite3_shim_init(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
  (void)error;
  (void)api;
  return sqlite3_create_function(db, "trial", 8, SQLITE_UTF8, NULL, trial, NULL, NULL) ||
         sqlite3_create_function(db, "in_threads", -1, SQLITE_UTF8, NULL, in_threads, NULL, NULL) ||
         register_host_functions(db);
}
