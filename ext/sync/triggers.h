/* The objects in the schema that watch the source: the triggers that log its writes, the seal that
 * shows they never lapsed, and the pin that holds its columns in place.
 *
 * The triggers are also where the source's current names are kept, since ALTER TABLE rewrites
 * them. */
#ifndef OCH_TRIGGERS_H
#define OCH_TRIGGERS_H

#include "ext/catalog/source.h"

/* All zero is a watch that is broken. */
typedef struct OchWatch {
  bool whole;         /* no trigger is missing or differs */
  bool sealed;        /* and they have been in place, on the same rows, since the seal was made */
  bool before_insert; /* inserts are logged before they are made, as well as after */
  bool overtaken;     /* a user's AFTER INSERT trigger may run before the index's */
} OchWatch;

/* Fills an empty source from the triggers. It stays empty if they do not name a usable one. */
OCH_INTERNAL OchWatch och_triggers_inspect(OchTask *task, const OchConfig *config, int format,
                                           OchSource *source);

/* Whether och_triggers_renew would make a better watch. */
OCH_INTERNAL bool och_triggers_are_worn(OchWatch watch, const OchSource *source);

typedef enum OchRenewal { OCH_FIRST_TRIGGERS, OCH_REPLACE_TRIGGERS } OchRenewal;

/* Makes a sealed watch in the newest format. What is stored must agree with the source. */
OCH_INTERNAL bool och_triggers_renew(OchTask *task, const OchSource *source, OchRenewal renewal);

/* Renews the trigger that names the inputs of the source's generated columns, if it has any. */
OCH_INTERNAL bool och_triggers_name_inputs(OchTask *task, const OchSource *source);

/* Renames the index's tables, and makes its triggers again for the new name, as sealed as before.
 */
OCH_INTERNAL bool och_triggers_rename(OchTask *task, const OchConfig *config, int format,
                                      const OchPlace *renamed);

/* Drops the triggers, the pin and the index's tables. */
OCH_INTERNAL bool och_triggers_drop(OchTask *task, const OchPlace *place);

#endif
