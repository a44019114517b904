/* What CREATE VIRTUAL TABLE says about an index. */
#ifndef OCH_CONFIG_H
#define OCH_CONFIG_H

#include "core/segment/orientations.h"
#include "ext/base/sql.h"

/* Where an index is. Its tables and triggers are in the same schema, and start with its name. */
typedef struct OchPlace {
  char *schema;
  char *name;
} OchPlace;

enum { OCH_SOURCE_COLUMNS = 4 };

/* A source table and its columns. All NULL is none. */
typedef struct OchSourceNames {
  char *table;
  union {
    struct {
      char *x;         /* or the column of geometries */
      char *y;         /* NULL with a column of geometries */
      char *partition; /* these two may be NULL */
      char *time;
    };
    char *columns[OCH_SOURCE_COLUMNS];
  };
} OchSourceNames;

typedef struct OchConfig {
  OchPlace place;
  OchSourceNames source; /* as first given: ALTER TABLE does not update them */
  OchOrientations orientations;
  OchBytes orientations_text; /* canonical, with a terminator */
  bool skip_invalid;
  bool on_earth; /* coordinates=lonlat */
  bool automerge;
  uint64_t cache_bytes;
} OchConfig;

/* Reads the arguments of xCreate into a zeroed config, which must be freed even on failure.
 * The place and the source's names are read first. */
OCH_INTERNAL bool och_config_read(OchTask *task, int count, const char *const *arguments,
                                  OchConfig *config);
OCH_INTERNAL void och_config_free(OchConfig *config);

/* Refuses a name that an index cannot have. */
OCH_INTERNAL bool och_check_index_name(OchTask *task, const char *name);

/* Replaces *name by a copy of `text`. */
OCH_INTERNAL void och_set_name(OchTask *task, char **name, const char *text);

/* Whether the two have a table, and columns for the same purposes. */
OCH_INTERNAL bool och_source_names_match(const OchSourceNames *a, const OchSourceNames *b);

/* Frees the names and leaves them NULL. */
OCH_INTERNAL void och_source_names_clear(OchSourceNames *names);

#endif
