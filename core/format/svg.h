/* A picture of a query, as a standalone SVG. */
#ifndef OCH_SVG_H
#define OCH_SVG_H

#include "core/format/geometry.h"

/* The most points that a picture should be given, in each of its two samples. */
enum { OCH_SVG_SAMPLE = 3000 };

typedef struct OchPicture {
  const OchGeometry *region; /* of any kind, and may be empty */
  OchPoints nearby;          /* a sample of the frame's points; the region hides those it holds */
  OchPoints inside;          /* a sample of the region's points */
  OchPoints hull;            /* canonical; may be empty */
} OchPicture;

/* Replaces `frame` by the rectangle that a picture of the region shows: a polygon, which is empty
 * if the region is. */
OCH_INTERNAL bool och_svg_frame(OchTask *task, const OchGeometry *region, OchGeometry *frame);

/* Appends the picture to `out`, with no terminator. */
OCH_INTERNAL void och_write_svg(OchTask *task, const OchPicture *picture, OchBytes *out);

#endif
