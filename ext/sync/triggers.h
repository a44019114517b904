/* The triggers that log writes to the source, and the seal that shows they never lapsed.
 *
 * The triggers are also where the source's current names are kept, since ALTER TABLE rewrites
 * them. Their text is part of the stored format. */
#ifndef OCH_TRIGGERS_H
#define OCH_TRIGGERS_H

#include "ext/catalog/source.h"

typedef enum OchWatch {
  OCH_WATCH_BROKEN,   /* a trigger is missing or differs */
  OCH_WATCH_UNSEALED, /* they are right, but rows may have changed unseen since the build */
  OCH_WATCH_SEALED    /* they have been in place, on the same rows, ever since the build */
} OchWatch;

/* Fills an empty source from the triggers. It stays empty if they do not name a usable one. */
OCH_INTERNAL OchWatch och_triggers_inspect(OchTask *task, const OchConfig *config,
                                           OchSource *source);

/* Creates the triggers of an index at `place`, and the seal if `watch` is OCH_WATCH_SEALED. */
OCH_INTERNAL bool och_triggers_create(OchTask *task, const OchPlace *place, const OchSource *source,
                                      OchWatch watch);

/* Renews the trigger that names the inputs of the source's generated columns, if it has any. */
OCH_INTERNAL bool och_triggers_name_inputs(OchTask *task, const OchPlace *place,
                                           const OchSource *source);

OCH_INTERNAL bool och_triggers_drop(OchTask *task, const OchPlace *place);

#endif
