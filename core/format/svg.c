/* Everything is converted to pixels here, because viewers compute in single precision. */
#include "core/format/svg.h"

#include "core/format/output.h"

#include <math.h>

enum {
  SVG_HALF_SIDE = 400,    /* half the frame's longer side, in pixels */
  SVG_LEGEND_HEIGHT = 36, /* under the frame */
  SVG_DOTTED_VERTICES = 200
};

#define SVG_REGION_STYLE "fill=\"#eef4fa\" stroke=\"#6b8cae\""
#define SVG_NEARBY_STYLE "stroke=\"#c3c8ce\""
#define SVG_INSIDE_STYLE "stroke=\"#1f5fa8\""
#define SVG_HULL_STYLE "stroke=\"#d9480f\""

/* The frame is the region's box with a margin, and is never a thin strip. Lengths are kept as
 * halves, and as shares of `reach`, so that none overflows. */
typedef struct SvgView {
  OchPoint centre;
  double reach;  /* half the longer side of the region's box */
  OchPoint half; /* half the frame's sides, in units of the reach */
} SvgView;

static const double svg_margin = 0.08;

void och_picture_free(OchPicture *picture) {
  och_free(picture->nearby.at);
  och_free(picture->inside.at);
  och_free(picture->hull.at);
  och_free(picture->arcs.at);
}

static OchBox svg_subject(const OchPicture *picture) {
  const OchPoints *lists[] = {&picture->region->points, &picture->arcs, &picture->inside};
  OchBox box = {{0, 0}, {0, 0}};
  size_t seen = 0;
  for (size_t list = 0; list < (picture->is_in_metres ? OCH_LENGTH(lists) : 1); list++) {
    for (size_t i = 0; i < lists[list]->count; i++) {
      const OchBox at = {lists[list]->at[i], lists[list]->at[i]};
      box = seen++ ? och_box_join(box, at) : at;
    }
  }
  return box;
}

static SvgView svg_view_of(const OchPicture *picture) {
  const double least_share = 0.55;
  const OchBox box = svg_subject(picture);
  const OchPoint half = {box.max.x / 2 - box.min.x / 2, box.max.y / 2 - box.min.y / 2};
  const double longer = fmax(half.x, half.y);
  const double least_reach = picture->is_in_metres ? 1e-4 : 0;
  const double reach = longer > least_reach ? longer : 1;
  return (SvgView){{box.min.x / 2 + box.max.x / 2, box.min.y / 2 + box.max.y / 2},
                   reach,
                   {fmax(half.x / reach, least_share) + svg_margin,
                    fmax(half.y / reach, least_share) + svg_margin}};
}

static double svg_frame_edge(double centre, double half, double reach) {
  return fmax(-DBL_MAX, fmin(DBL_MAX, centre + half * reach));
}

OchBox och_svg_box(const OchPicture *picture) {
  const SvgView view = svg_view_of(picture);
  return (OchBox){{svg_frame_edge(view.centre.x, -view.half.x, view.reach),
                   svg_frame_edge(view.centre.y, -view.half.y, view.reach)},
                  {svg_frame_edge(view.centre.x, view.half.x, view.reach),
                   svg_frame_edge(view.centre.y, view.half.y, view.reach)}};
}

bool och_svg_frame(OchTask *task, const OchGeometry *region, OchGeometry *frame) {
  const OchBox box = och_svg_box(&(OchPicture){.region = region});
  const OchPoint corners[] = {box.min, {box.max.x, box.min.y}, box.max, {box.min.x, box.max.y}};
  const uint32_t count = region->points.count ? OCH_LENGTH(corners) : 0;
  och_geometry_clear(frame);
  OCH_PUSH(task, &frame->shapes, (OchShape){OCH_POLYGON, 1});
  OCH_PUSH(task, &frame->shapes, (OchShape){OCH_RING, count});
  for (uint32_t i = 0; i < count; i++) {
    OCH_PUSH(task, &frame->points, corners[i]);
  }
  return och_ok(task);
}

/* ---- Paths ---- */

/* To a tenth of a pixel. Rounding can put the frame's corners off the picture, but not far. */
static double svg_pixels(double reaches) {
  const double pixels = reaches / (1 + svg_margin) * SVG_HALF_SIDE;
  return round(fmax(-SVG_HALF_SIDE, fmin(3 * SVG_HALF_SIDE, pixels)) * 10) / 10 + 0.0;
}

static OchPoint svg_place(const SvgView *view, OchPoint point) {
  return (OchPoint){svg_pixels(view->half.x + (point.x - view->centre.x) / view->reach),
                    svg_pixels(view->half.y - (point.y - view->centre.y) / view->reach)};
}

static void put_svg_pair(OchOutput out, const char *before, OchPoint pair, const char *after) {
  och_put_text(out, before);
  och_put_number(out, pair.x);
  och_put_text(out, " ");
  och_put_number(out, pair.y);
  och_put_text(out, after);
}

/* Leaves out a vertex that is too near the one before it to be seen. */
static void put_svg_line(OchOutput out, const SvgView *view, const OchPoint *line, size_t count,
                         const char *ending) {
  const double visible = 0.5;
  OchPoint last = svg_place(view, line[0]);
  put_svg_pair(out, "M", last, "");
  for (size_t i = 1; i < count && och_tick(out.task, 1); i++) {
    const OchPoint next = svg_place(view, line[i]);
    if (fabs(next.x - last.x) + fabs(next.y - last.y) >= visible) {
      put_svg_pair(out, "L", next, "");
      last = next;
    }
  }
  och_put_text(out, ending);
}

/* A dot is a line of no length with round ends. */
static void put_svg_dots(OchOutput out, const SvgView *view, const OchPoints *points,
                         const char *attributes) {
  och_put_text(out, "<path ");
  och_put_text(out, attributes);
  och_put_text(out, " d=\"");
  for (size_t i = 0; i < points->count && och_tick(out.task, 1); i++) {
    put_svg_pair(out, "M", svg_place(view, points->at[i]), "h0");
  }
  och_put_text(out, "\"/>\n");
}

/* One path for each polygon, since the even-odd rule holds within a polygon only. Points
 * and lines are wide enough to show round the hull that is drawn over them. */
static void put_svg_region(OchOutput out, const SvgView *view, const OchGeometry *region) {
  och_put_text(out, "<g class=\"region\" " SVG_REGION_STYLE " fill-rule=\"evenodd\">\n");
  size_t first = 0;
  uint32_t rings = 0;
  for (size_t i = 0; i < region->shapes.count; i++) {
    const OchShape shape = region->shapes.at[i];
    if (shape.kind == OCH_POLYGON && shape.count > 0) {
      och_put_text(out, "<path d=\"");
      rings = shape.count;
    } else if (shape.kind == OCH_RING) {
      if (shape.count > 0) {
        put_svg_line(out, view, region->points.at + first, shape.count, "z");
      }
      first += shape.count;
      och_put_text(out, --rings ? "" : "\"/>\n");
    } else if (och_kind_owns_points(shape.kind) && shape.count > 0) {
      och_put_text(out, shape.kind == OCH_POINT ? "<path stroke-width=\"14\" d=\""
                                                : "<path fill=\"none\" stroke-width=\"5\" d=\"");
      put_svg_line(out, view, region->points.at + first, shape.count, "h0\"/>\n");
      first += shape.count;
    }
  }
  och_put_text(out, "</g>\n");
}

static void put_svg_hull(OchOutput out, const SvgView *view, const OchPicture *picture) {
  const OchPoints *hull = &picture->hull;
  const OchPoints *outline = picture->is_in_metres ? &picture->arcs : hull;
  if (hull->count == 0) {
    return;
  }
  och_put_text(out, "<path class=\"hull\" " SVG_HULL_STYLE " stroke-width=\"2\" d=\"");
  put_svg_line(out, view, outline->at, outline->count, "z");
  och_put_text(out, "\"/>\n");
  if (hull->count <= SVG_DOTTED_VERTICES) {
    put_svg_dots(out, view, hull, "class=\"vertices\" " SVG_HULL_STYLE " stroke-width=\"8\"");
  }
}

/* ---- The document ---- */

static void put_svg_opening(OchOutput out, OchPoint size) {
  och_put_text(out, "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"");
  och_put_number(out, size.x);
  och_put_text(out, "\" height=\"");
  och_put_number(out, size.y);
  put_svg_pair(out, "\" viewBox=\"0 0 ", size,
               "\" fill=\"none\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n"
               "<title>The convex hull of the points in a region</title>\n"
               "<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n");
}

/* Its marks are not paths, so that every path in the document is data. */
static void put_svg_legend(OchOutput out, OchPoint middle) {
  put_svg_pair(
      out, "<g class=\"legend\" transform=\"translate(", middle,
      ")\" font-family=\"sans-serif\" font-size=\"14\" fill=\"#333\">\n"
      "<rect x=\"-212\" y=\"-6\" width=\"18\" height=\"12\" " SVG_REGION_STYLE "/>"
      "<text x=\"-188\" y=\"5\">region</text>\n"
      "<circle cx=\"-116\" r=\"1.5\" stroke-width=\"3.2\" fill=\"none\" " SVG_INSIDE_STYLE "/>"
      "<text x=\"-107\" y=\"5\">points inside</text>\n"
      "<circle cx=\"10\" r=\"1.5\" stroke-width=\"3.2\" fill=\"none\" " SVG_NEARBY_STYLE "/>"
      "<text x=\"19\" y=\"5\">outside</text>\n"
      "<line x1=\"96\" x2=\"116\" stroke-width=\"2\" " SVG_HULL_STYLE "/>"
      "<text x=\"123\" y=\"5\">convex hull</text>\n"
      "</g>\n");
}

/* The longest bar of 1, 2 or 5 times a power of ten that fits in 150 pixels, starting at `left`. */
static void put_svg_scale(OchOutput out, const SvgView *view, OchPoint left) {
  const double most = view->reach * (1 + svg_margin) * 150 / SVG_HALF_SIDE;
  const double unit = most >= 1000 ? 1000 : most >= 1 ? 1 : 0.001;
  const double power = pow(10, floor(log10(most / unit)));
  const double units = power * (most / unit >= 5 * power ? 5 : most / unit >= 2 * power ? 2 : 1);
  put_svg_pair(out, "<g class=\"scale\" transform=\"translate(", left,
               ")\" font-family=\"sans-serif\" font-size=\"14\" fill=\"#333\">\n"
               "<rect height=\"3\" width=\"");
  och_put_number(out, svg_pixels(units * unit / view->reach));
  och_put_text(out, "\"/><text y=\"-5\">");
  och_put_number(out, units);
  och_put_text(out, unit > 1 ? " km" : unit == 1 ? " m" : " mm");
  och_put_text(out, "</text>\n</g>\n");
}

void och_write_svg(OchTask *task, const OchPicture *picture, OchBytes *out) {
  const OchOutput svg = {task, out};
  const SvgView view = svg_view_of(picture);
  const OchPoint frame = {ceil(svg_pixels(2 * view.half.x)), ceil(svg_pixels(2 * view.half.y))};
  put_svg_opening(svg, (OchPoint){frame.x, frame.y + SVG_LEGEND_HEIGHT});
  put_svg_dots(svg, &view, &picture->nearby,
               "class=\"nearby\" " SVG_NEARBY_STYLE " stroke-width=\"3\"");
  put_svg_region(svg, &view, picture->region);
  put_svg_dots(svg, &view, &picture->inside,
               "class=\"inside\" " SVG_INSIDE_STYLE " stroke-width=\"3.5\"");
  put_svg_hull(svg, &view, picture);
  if (picture->is_in_metres) {
    put_svg_scale(svg, &view, (OchPoint){12, frame.y - 6});
  }
  put_svg_legend(svg, (OchPoint){frame.x / 2, frame.y + SVG_LEGEND_HEIGHT / 2.0});
  och_put_text(svg, "</svg>\n");
}
