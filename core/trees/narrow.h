/* Narrowing a segment to one key, a window of time, or both. */
#ifndef OCH_NARROW_H
#define OCH_NARROW_H

#include "core/region/region.h"
#include "core/segment/tags.h"

/* The rows that a query is about. A member that is NULL leaves none out. */
typedef struct OchSelection {
  const OchRegion *region;
  const OchKey *key;
  const OchWindow *window;
} OchSelection;

/* Leaves a new view with the tree and the slots that hold just the rows of the key and the window,
 * and returns whether there are any. The key is found soonest if its number is near `hint`. */
OCH_INTERNAL bool och_view_narrow(OchView *view, const OchSelection *selection, uint32_t hint);

/* For a hull only. Where place does not follow time, every leaf of a window straddles the region.
 * If the window is long, this turns a narrowed view to the tree by place, which then passes over
 * the rows of other times. */
OCH_INTERNAL void och_view_turn_for_hull(OchView *view, const OchSelection *selection);

/* Whether a row is among those that the view was narrowed to. */
OCH_INLINE bool och_is_selected(OchView *view, const OchSelection *selection, uint32_t rank) {
  return (!(view->order & OCH_BY_KEY) || och_key_of_rank(view, rank) == view->key) &&
         (!(view->order & OCH_BY_TIME) ||
          och_window_holds(selection->window, och_time_at(view, rank)));
}

#endif
