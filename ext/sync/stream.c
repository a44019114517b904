#include "ext/sync/stream.h"

#include "ext/base/sql.h"

enum { STREAM_BATCH = 256 };

static void end_stream_scan(OchStream *stream) {
  if (stream->scan) {
    OchStream **link = stream->list;
    while (*link != stream) {
      link = &(*link)->others;
    }
    *link = stream->others;
    och_scan_close(stream->scan);
    stream->scan = NULL;
  }
}

/* Reads ahead until the stream holds `count` rows or its scan ends. */
static void read_ahead(OchTask *task, OchStream *stream, size_t count) {
  while (stream->scan && stream->rows.count < count) {
    OchRow row;
    if (och_ok(task) && och_scan_next(task, stream->scan, &row)) {
      OCH_PUSH(task, &stream->rows, row);
    } else {
      stream->cut = !och_ok(task);
      end_stream_scan(stream);
    }
  }
}

void och_stream_open(OchTask *task, OchStream *stream, OchStream **list, OchIndex *index,
                     const OchSelection *selection) {
  stream->scan = och_scan_open(task, index, selection);
  if (stream->scan) {
    stream->list = list;
    stream->others = *list;
    *list = stream;
    read_ahead(task, stream, STREAM_BATCH);
  }
}

void och_stream_refill(OchTask *task, OchStream *stream) {
  stream->rows.count = 0;
  stream->next = 0;
  if (stream->cut) {
    och_fail_with_code(task, SQLITE_ABORT,
                       "the index was replaced during this scan; run the query again");
  }
  read_ahead(task, stream, STREAM_BATCH);
}

void och_stream_close(OchStream *stream) {
  end_stream_scan(stream);
  *stream = (OchStream){.rows = {.at = stream->rows.at, .capacity = stream->rows.capacity}};
}

void och_streams_detach(sqlite3 *db, OchStream **list) {
  while (*list) {
    OchTask task;
    och_task_for(&task, db);
    read_ahead(&task, *list, SIZE_MAX);
  }
}
