#include "core/trees/build.h"

#include "core/box_tree/build.h"
#include "core/box_tree/ordered.h"
#include "core/range_tree/build.h"
#include "core/segment/tags.h"

static void free_rows(OchEntries *rows) {
  och_free(rows->at);
  *rows = (OchEntries){0};
}

static void write_sections(OchBuild *build, OchEntries *rows, const OchRecipe *recipe) {
  if (och_recipe_has_tags(recipe)) {
    build->tags = och_alloc(build->task, rows->count, sizeof *build->tags);
    build->layout.tags =
        (OchTagSections){.has_times = recipe->has_times, .is_on_earth = recipe->is_on_earth};
  }
  build->items = och_alloc(build->task, rows->count, sizeof *build->items);
  build->spare = och_alloc(build->task, rows->count, sizeof *build->spare);
  if (build->items && build->spare && och_ok(build->task)) {
    och_write_rows(build, rows);
    free_rows(rows);
    och_write_range_trees(build);
    if (och_ok(build->task)) {
      och_write_box_tree(build);
      och_write_tags(build, recipe->keys);
      och_write_ordered_trees(build);
    }
  }
  och_writer_flush(&build->writer);
  och_free(build->points.at);
  och_free(build->tags);
  och_free(build->run_starts);
  och_free(build->items);
  och_free(build->spare);
}

bool och_segment_build(OchTask *task, OchEntries *rows, const OchRecipe *recipe,
                       const OchStore *store) {
  if (rows->count > OCH_POINTS_MAX) {
    och_fail(task, OCH_TOO_BIG, "an index holds %d points at most; split the table",
             OCH_POINTS_MAX);
  } else {
    const OchOrientations *orientations = &recipe->orientations;
    const uint32_t count = (uint32_t)rows->count;
    OchBuild build = {
        .task = task,
        .writer = {.task = task, .store = store, .number = 1},
        .layout = {.count = count, .has_boxes = true, .layer_count = orientations->count}};
    for (size_t i = 0; i < orientations->count; i++) {
      build.layout.layer[i].direction = orientations->direction[i];
    }
    if (count > 0) {
      write_sections(&build, rows, recipe);
    }
    build.writer.number = 0;
    och_layout_write(&build.layout, och_writer_room(&build.writer, OCH_BLOCK_DATA));
    och_writer_flush(&build.writer);
  }
  free_rows(rows);
  return och_ok(task);
}

OchSegment *och_segment_of_rows(OchTask *task, OchEntries *rows, const OchRecipe *recipe) {
  OchSegment *segment = och_segment_new(task);
  const OchStore memory = och_segment_memory(segment);
  if (och_segment_build(task, rows, recipe, &memory)) {
    return segment;
  }
  och_segment_release(segment);
  return NULL;
}

OchSegment *och_segment_boxed(OchView *view) {
  OchEntries rows = {0};
  if (OCH_RESERVE(view->task, &rows, view->layout->count)) {
    for (uint32_t rank = 0; rank < view->layout->count && och_tick(view->task, 1); rank++) {
      rows.at[rows.count++] =
          (OchEntry){.point = och_point_at(view, rank), .id = och_id_at(view, rank)};
    }
  }
  return och_segment_of_rows(view->task, &rows, &(OchRecipe){.keys = NULL});
}
