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
  /* A picture of the Earth is projected, and has a scale bar. Its hull's edges curve through
   * `arcs`, and its frame is fitted to those and to the points inside as well as to the region. */
  bool is_in_metres;
  OchPoints arcs;
} OchPicture;

/* Frees the points. */
OCH_INTERNAL void och_picture_free(OchPicture *picture);

/* What the picture shows. It does not depend on `nearby`. */
OCH_INTERNAL OchBox och_svg_box(const OchPicture *picture);

/* Replaces `frame` by that box for a planar picture of the region: a polygon, which is empty if the
 * region is. */
OCH_INTERNAL bool och_svg_frame(OchTask *task, const OchGeometry *region, OchGeometry *frame);

/* Appends the picture to `out`, with no terminator. */
OCH_INTERNAL void och_write_svg(OchTask *task, const OchPicture *picture, OchBytes *out);

#endif
