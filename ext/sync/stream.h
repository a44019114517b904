/* Scans that stay open between calls from SQLite, and can outlive their index. */
#ifndef OCH_STREAM_H
#define OCH_STREAM_H

#include "core/index/index.h"
#include "ext/base/host.h"

/* All zero is a stream with no rows. */
typedef struct OchStream OchStream;
struct OchStream {
  OchRows rows; /* read ahead */
  size_t next;  /* the first of them that has not been given out */
  OchScan *scan;
  bool cut;          /* the rows after those read ahead have been lost */
  OchStream **list;  /* while there is a scan: the streams that are open on its index */
  OchStream *others; /* the next in that list */
};

/* Starts a closed stream on the selected rows. */
OCH_INTERNAL void och_stream_open(OchTask *task, OchStream *stream, OchStream **list,
                                  OchIndex *index, const OchSelection *selection);

/* Replaces the rows read ahead by the next few, of which there are none at the end. */
OCH_INTERNAL void och_stream_refill(OchTask *task, OchStream *stream);

/* Leaves the stream with no rows, and keeps their memory. */
OCH_INTERNAL void och_stream_close(OchStream *stream);

/* Reads every stream in the list to its end, so that their index can be closed. */
OCH_INTERNAL void och_streams_detach(sqlite3 *db, OchStream **list);

#endif
