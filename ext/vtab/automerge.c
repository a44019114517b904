#include "ext/vtab/automerge.h"

#include "ext/sync/storing.h"

/* A new connection reads this many entries, two to a row, in a fraction of its first query's time.
 */
enum { ENTRIES_DUE = 1024 };

bool och_automerge_signal(OchTask *task, OchTable *table) {
  if (sqlite3_vtab_on_conflict(task->host) != SQLITE_REPLACE) {
    return true;
  }
  table->has_replaced = true;
  return och_log_add_replacing(task, &table->follower.log);
}

/* A user's BEFORE trigger can run a command between a signal and the REPLACE that it was for. */
void och_automerge_resume(OchTask *task, OchTable *table) {
  if (table->has_replaced && och_ok(task)) {
    och_log_add_replacing(task, &table->follower.log);
  }
}

/* What made a merge fail, such as a bad coordinate, is likely to last. So the next attempt waits
 * until the log is half as long again, or has been emptied. */
static bool is_waiting(const OchTable *table, int64_t length) {
  return length - table->failed_at < table->failed_at / 2;
}

/* SQLite may have rolled the transaction back already, so the merge cannot just be put off. */
static void blame_merge_for_full_disk(OchTask *task) {
  if (task->host_code == SQLITE_FULL && och_forgive(task, OCH_HOST)) {
    och_fail_with_code(task, SQLITE_FULL,
                       "database or disk is full, so automerge failed and the transaction was "
                       "rolled back; make room and write again");
  }
}

bool och_automerge_commit(OchTask *task, OchTable *table) {
  const bool has_replaced = table->has_replaced;
  table->has_replaced = false;
  if (!table->config.automerge || table->unusable || table->entered) {
    return true;
  }
  const int64_t length = och_log_length(task, &table->follower.log);
  table->failed_at = length < table->failed_at ? 0 : table->failed_at;
  if (och_forgive(task, OCH_CORRUPT) || !och_ok(task) || is_waiting(table, length) ||
      (length < ENTRIES_DUE && !has_replaced)) {
    return och_ok(task);
  }
  /* The transaction may have dropped or renamed this table since, and made another of its name. */
  const OchPlace *place = &table->config.place;
  OchTable *present = och_table_at(task, table->connection, place->schema, place->name);
  if (present && present->config.automerge && !present->entered && och_table_enter(task, present)) {
    const bool stored = och_store_at_commit(task, &present->follower, length >= ENTRIES_DUE);
    table->failed_at = stored ? 0 : length;
    och_table_leave(task, present);
    blame_merge_for_full_disk(task);
  }
  och_table_release(present);
  return och_ok(task);
}
