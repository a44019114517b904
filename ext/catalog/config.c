#include "ext/catalog/config.h"

#include "core/format/number.h"
#include "ext/base/words.h"

#include <string.h>

enum {
  FIRST_USER_ARGUMENT = 3,
  MEGABYTE = 1 << 20,
  DEFAULT_CACHE_MB = 256,
  MOST_CACHE_MB = 1 << 30
};

static const char config_usage[] =
    "write ochull(table, x, y [, option=value ...]) or ochull(table, geom [, option=value ...])";

static void set_orientations(OchTask *task, const char *value, OchConfig *config) {
  config->orientations_text.count = 0;
  och_orientations_read(task, value, &config->orientations, &config->orientations_text);
}

static void set_invalid(OchTask *task, const char *value, OchConfig *config) {
  config->skip_invalid = sqlite3_stricmp(value, "skip") == 0;
  if (!config->skip_invalid && sqlite3_stricmp(value, "error") != 0) {
    och_refuse(task, OCH_INVALID, "invalid=%Q is not known; use invalid=error or invalid=skip",
               value);
  }
}

static void set_coordinates(OchTask *task, const char *value, OchConfig *config) {
  config->on_earth = sqlite3_stricmp(value, "lonlat") == 0;
  if (!config->on_earth && sqlite3_stricmp(value, "planar") != 0) {
    och_refuse(task, OCH_INVALID,
               "coordinates=%Q is not known; use coordinates=planar or coordinates=lonlat", value);
  }
}

static void set_cache(OchTask *task, const char *value, OchConfig *config) {
  double megabytes = 0;
  const size_t size = strlen(value);
  if (och_number_read(value, size, &megabytes) != size || megabytes < 1 ||
      megabytes > MOST_CACHE_MB || megabytes != (uint32_t)megabytes) {
    och_refuse(task, OCH_INVALID, "cache_mb is %Q; give a whole number of megabytes from 1 to %d",
               value, MOST_CACHE_MB);
    return;
  }
  config->cache_bytes = (uint64_t)megabytes * MEGABYTE;
}

static void set_automerge(OchTask *task, const char *value, OchConfig *config) {
  config->automerge = sqlite3_stricmp(value, "on") == 0;
  if (!config->automerge && sqlite3_stricmp(value, "off") != 0) {
    och_refuse(task, OCH_INVALID, "automerge=%Q is not known; use automerge=on or automerge=off",
               value);
  }
}

static void set_partition(OchTask *task, const char *value, OchConfig *config) {
  och_set_name(task, &config->source.partition, value);
}

static void set_time(OchTask *task, const char *value, OchConfig *config) {
  och_set_name(task, &config->source.time, value);
}

static const struct {
  const char *name;
  void (*set)(OchTask *task, const char *value, OchConfig *config);
} config_options[] = {{"orientations", set_orientations}, {"coordinates", set_coordinates},
                      {"partition", set_partition},       {"time", set_time},
                      {"invalid", set_invalid},           {"cache_mb", set_cache},
                      {"automerge", set_automerge}};

/* `given` has a bit for each option read so far. */
static void read_option(OchTask *task, const char *name, const char *text, unsigned *given,
                        OchConfig *config) {
  size_t i = 0;
  while (i < OCH_LENGTH(config_options) && sqlite3_stricmp(name, config_options[i].name) != 0) {
    i++;
  }
  char *value = och_read_name(task, &text, "");
  if (i == OCH_LENGTH(config_options)) {
    och_refuse(task, OCH_INVALID,
               "unknown option %Q; use orientations, coordinates, partition, time, invalid, "
               "cache_mb or automerge",
               name);
  } else if (*given & 1U << i) {
    och_refuse(task, OCH_INVALID, "the option %s is given twice; give it once", name);
  } else if (!value || *text) {
    och_refuse(task, OCH_INVALID, "the option %s has more than one value; put it in quotes", name);
  } else {
    config_options[i].set(task, value, config);
  }
  *given |= 1U << i;
  och_free(value);
}

/* SQLite passes an argument as it was written, with any comments between its tokens. */
static void blank_comments(char *text) {
  while (*text) {
    const size_t size = (size_t)(och_skip_token(text) - text);
    if (och_is_blank_token(text) && size > 1) {
      memset(text, ' ', size);
    }
    text += size;
  }
}

static void read_argument(OchTask *task, const char *argument, unsigned *given, OchConfig *config) {
  OchSourceNames *source = &config->source;
  const char *rest = argument;
  char *name = och_read_name(task, &rest, "=");
  if (name && *rest == '=') {
    read_option(task, name, rest + 1, given, config);
  } else if (name && *given) {
    och_refuse(task, OCH_INVALID,
               "%Q follows an option; name the table and its columns first, and put a list in "
               "quotes, as in orientations='0,90'",
               argument);
  } else if (!name || *rest || source->y) {
    och_refuse(task, OCH_INVALID, "unexpected argument %Q; %s", argument, config_usage);
  } else {
    och_set_name(task,
                 !source->table ? &source->table
                 : !source->x   ? &source->x
                                : &source->y,
                 name);
  }
  och_free(name);
}

bool och_config_read(OchTask *task, int count, const char *const *arguments, OchConfig *config) {
  och_set_name(task, &config->place.schema, arguments[1]);
  och_set_name(task, &config->place.name, arguments[2]);
  config->cache_bytes = (uint64_t)DEFAULT_CACHE_MB * MEGABYTE;
  unsigned given = 0;
  for (int i = FIRST_USER_ARGUMENT; i < count && och_ok(task); i++) {
    char *argument = och_format(task, "%s", arguments[i]);
    if (argument) {
      blank_comments(argument);
      read_argument(task, argument, &given, config);
    }
    och_free(argument);
  }
  if (!config->source.x) {
    och_refuse(task, OCH_INVALID, "an index needs a table and its columns; %s", config_usage);
  }
  if (och_ok(task) && config->orientations_text.count == 0) {
    set_orientations(task, "0,45,90,135", config);
  }
  return och_ok(task);
}

void och_config_free(OchConfig *config) {
  och_free(config->place.schema);
  och_free(config->place.name);
  och_source_names_clear(&config->source);
  och_free(config->orientations_text.at);
}

bool och_check_index_name(OchTask *task, const char *name) {
  static const char *const columns[] = {"id", "x", "y"};
  for (size_t i = 0; i < OCH_LENGTH(columns); i++) {
    if (sqlite3_stricmp(name, columns[i]) == 0) {
      och_refuse(task, OCH_INVALID,
                 "an index cannot be named %Q, like one of its columns; choose another name", name);
    }
  }
  return och_ok(task);
}

void och_set_name(OchTask *task, char **name, const char *text) {
  char *copy = och_format(task, "%s", text);
  if (copy) {
    och_free(*name);
    *name = copy;
  }
}

bool och_source_names_match(const OchSourceNames *a, const OchSourceNames *b) {
  bool match = a->table && b->table;
  for (size_t i = 0; i < OCH_SOURCE_COLUMNS; i++) {
    match &= !a->columns[i] == !b->columns[i];
  }
  return match;
}

void och_source_names_clear(OchSourceNames *names) {
  och_free(names->table);
  for (size_t i = 0; i < OCH_SOURCE_COLUMNS; i++) {
    och_free(names->columns[i]);
  }
  *names = (OchSourceNames){0};
}
