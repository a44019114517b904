/* The text of the triggers that keep the log, which is part of the stored format. */
#ifndef OCH_TRIGGER_TEXT_H
#define OCH_TRIGGER_TEXT_H

#include "ext/catalog/source.h"

/* In the order in which they are created. */
typedef enum OchTrigger {
  OCH_TRIM,
  OCH_BEFORE_INSERT,
  OCH_AFTER_INSERT,
  OCH_BEFORE_DELETE,
  OCH_AFTER_DELETE,
  OCH_BEFORE_UPDATE,
  OCH_AFTER_UPDATE,
  OCH_TRIGGER_COUNT
} OchTrigger;

typedef struct OchTriggerPlan {
  const char *name; /* the index's */
  const OchSource *source;
  int format;
  bool before_insert; /* there is such a trigger */
} OchTriggerPlan;

/* What follows the index's name and an underscore in the trigger's. */
OCH_INTERNAL const char *och_trigger_suffix(OchTrigger trigger);

/* The statement from the trigger's name on, for sqlite3_free. */
OCH_INTERNAL char *och_trigger_text(OchTask *task, const OchTriggerPlan *plan, OchTrigger trigger);

/* Reads the source's names from the statement that made OCH_AFTER_UPDATE, for the columns that
 * `model` has. */
OCH_INTERNAL void och_trigger_names(OchTask *task, const char *text, const OchSourceNames *model,
                                    OchSourceNames *names);

/* With automerge, a trigger inserts this into the index's column x. */
#define OCH_AUTOMERGE_SIGNAL "automerge"

#endif
