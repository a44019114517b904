/* The ids of a hull's vertices: the least among the selected rows at each one's location. */
#include "core/index/rows.h"
#include "core/plane/hull.h"
#include "core/segment/lookup.h"

static void lower_ids_by_rows(OchTask *task, const OchRows *rows, OchRows *vertices) {
  const size_t count = vertices->count;
  OchKeyed *order = rows->count && count ? och_alloc(task, count, 2 * sizeof *order) : NULL;
  if (!order) {
    return;
  }
  och_order_points(task, &vertices->at[0].point, sizeof *vertices->at, count, order, order + count);
  for (size_t i = 0; i < rows->count && och_tick(task, 1); i++) {
    const OchRow *row = &rows->at[i];
    const OchKeyed *low = order;
    for (size_t left = count; left > 1; left -= left / 2) {
      low += och_left_of(row->point, vertices->at[low[left / 2].index].point) ? 0 : left / 2;
    }
    OchRow *vertex = &vertices->at[low->index];
    if (och_same_point(vertex->point, row->point) && row->id < vertex->id) {
      vertex->id = row->id;
    }
  }
  och_free(order);
}

/* Goes through the rows at each vertex. Returns false if it has passed more rows of other keys or
 * times than the view has of its own. */
static bool lower_ids_by_search(OchView view, const OchSelection *selection, OchRows *vertices) {
  uint32_t passes_left = och_slot_count(&view);
  for (size_t i = 0; i < vertices->count && och_tick(view.task, 1); i++) {
    OchRow *vertex = &vertices->at[i];
    if (!och_box_holds(&view.layout->box, vertex->point)) {
      continue;
    }
    OchLookup lookup = {vertex->point, OCH_BEFORE_TIES, 0};
    och_search_ranks(&view, &lookup, 1);
    for (uint32_t rank = lookup.rank;
         rank < view.layout->count && och_same_point(och_point_at(&view, rank), vertex->point);
         rank++) {
      if (!och_is_selected(&view, selection, rank)) {
        if (passes_left-- == 0) {
          return false;
        }
      } else if (och_is_live(&view, rank)) {
        const int64_t id = och_id_at(&view, rank);
        vertex->id = id < vertex->id ? id : vertex->id;
        break;
      }
    }
  }
  return true;
}

static void pick_all_rows(OchIndex *index, OchView view, const OchRegion *region) {
  OchRemainder rest = och_query_rows(&index->query, view, region);
  for (OchRow row; och_remainder_next(&view, &rest, &row);) {
    OCH_PUSH(view.task, &index->picked, row);
  }
  och_remainder_free(&rest);
}

void och_index_vertices(OchTask *task, OchIndex *index, const OchSelection *selection,
                        OchRows *vertices) {
  OchPoints hull = {0};
  och_list_hull(task, index, selection, &hull);
  vertices->count = 0;
  for (size_t i = 0; i < hull.count; i++) {
    OCH_PUSH(task, vertices, (OchRow){hull.at[i], INT64_MAX});
  }
  for (size_t i = 0; i < index->shares.count; i++) {
    if (!lower_ids_by_search(index->shares.at[i].view, selection, vertices)) {
      pick_all_rows(index, index->shares.at[i].view, selection->region);
    }
  }
  lower_ids_by_rows(task, &index->picked, vertices);
  och_free(hull.at);
  och_index_trim(index);
}
