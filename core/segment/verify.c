#include "core/segment/verify.h"

#include "core/segment/lookup.h"

static bool rows_fault(const OchView *view, const char *what) {
  return och_fail(view->task, OCH_CORRUPT, "%s", what);
}

/* Finite, and not -0.0. */
static bool is_stored_coordinate(double value) {
  return isfinite(value) && (value != 0 || !signbit(value));
}

static bool check_ranks(OchView *view, const OchPoint *points, const int64_t *ids) {
  const OchLayout *layout = view->layout;
  OchBox box = {points[0], points[0]};
  for (uint32_t rank = 0; rank < layout->count && och_tick(view->task, 1); rank++) {
    const OchPoint point = points[rank];
    if (!is_stored_coordinate(point.x) || !is_stored_coordinate(point.y)) {
      return rows_fault(view, "a point has a coordinate that cannot be stored");
    }
    if (rank > 0 &&
        (och_same_point(points[rank - 1], point) ? ids[rank - 1] >= ids[rank]
                                                 : !och_left_of(points[rank - 1], point))) {
      return rows_fault(view, "its points are out of order");
    }
    if (rank % OCH_GUIDE_STEP == 0 &&
        och_load_f64(och_record(view, layout->guides, 8, rank / OCH_GUIDE_STEP)) != point.x) {
      return rows_fault(view, "a guide to its points is wrong");
    }
    box = och_box_join(box, (OchBox){point, point});
  }
  if (!och_same_point(box.min, layout->box.min) || !och_same_point(box.max, layout->box.max)) {
    return rows_fault(view, "its header has the wrong bounding box");
  }
  return och_ok(view->task);
}

/* If the ids rise strictly then no rank comes twice, so each comes once. */
static bool check_id_order(OchView *view, const int64_t *ids) {
  const OchLayout *layout = view->layout;
  int64_t least = 0;
  int64_t most = 0;
  for (uint32_t index = 0; index < layout->count && och_tick(view->task, 1); index++) {
    const uint32_t rank = och_rank_by_id(view, index);
    if (rank >= layout->count || (index > 0 && ids[rank] <= most)) {
      return rows_fault(view, "its rowids are out of order");
    }
    most = ids[rank];
    least = index == 0 ? most : least;
  }
  if (least != layout->least_id || most != layout->most_id) {
    return rows_fault(view, "its header has the wrong range of rowids");
  }
  return och_ok(view->task);
}

bool och_rows_verify(OchView *view, OchPoints *points) {
  OchTask *task = view->task;
  const uint32_t count = view->layout->count;
  int64_t *ids = och_alloc(task, count, sizeof *ids);
  if (ids && count > 0 && OCH_RESERVE(task, points, count)) {
    uint32_t rank = 0;
    for (; rank < count && och_tick(task, 1); rank++) {
      points->at[rank] = och_point_at(view, rank);
    }
    points->count = rank;
    for (rank = 0; rank < count && och_tick(task, 1); rank++) {
      ids[rank] = och_id_at(view, rank);
    }
    if (rank == count && check_ranks(view, points->at, ids)) {
      check_id_order(view, ids);
    }
  }
  och_free(ids);
  return och_ok(task);
}
