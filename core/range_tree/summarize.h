/* Building the hull summaries of one level of a layer. */
#ifndef OCH_SUMMARIZE_H
#define OCH_SUMMARIZE_H

#include "core/segment/layout.h"
#include "core/store/writer.h"

/* Writes the nodes and then the roots, and notes where they start. `order` holds the ranks of
 * each slab in turn, by position. */
OCH_INTERNAL void och_summarize(OchWriter *writer, const OchPoints *points, const uint32_t *order,
                                uint32_t level, OchLevel *sections);

#endif
