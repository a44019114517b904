/* The ring of vertices is halved again and again, and each part has the chord between its ends:
 *
 *            middle          A point that is on or beyond a part's chord, and strictly inside the
 *           .-'  '-.         chords of both its halves, is in their triangle and is not a corner of
 *     first -------- last    it. So a search for vertices follows only chords that it is not
 * inside.
 *
 * A part of several edges keeps its chord at the index of its middle vertex. The edges come after
 * those. */
#include "core/earth/fence.h"

/* The normal is a x (b - a), which keeps its digits when the rays are close. With u = 2^-53, each
 * of its six products errs by 3 u of itself with the differences before and after it. Dividing by
 * the length at most doubles that, and its own rounding is within the tile's doubt. */
static OchChord chord_between(OchVector a, OchVector b) {
  const OchVector d = {b.x - a.x, b.y - a.y, b.z - a.z};
  const OchVector n = {a.y * d.z - a.z * d.y, a.z * d.x - a.x * d.z, a.x * d.y - a.y * d.x};
  const double size = fabs(a.x) * (fabs(d.y) + fabs(d.z)) + fabs(a.y) * (fabs(d.x) + fabs(d.z)) +
                      fabs(a.z) * (fabs(d.x) + fabs(d.y));
  const double length = sqrt(n.x * n.x + n.y * n.y + n.z * n.z);
  if (length == 0) {
    return (OchChord){{0, 0, 0}, 1};
  }
  const double scale = 1 / length;
  return (OchChord){{n.x * scale, n.y * scale, n.z * scale}, 4 * DBL_EPSILON * size * scale};
}

static size_t chord_index(const OchFence *fence, size_t first, size_t last) {
  return last - first > 1 ? (first + last) / 2 : fence->edge_count + first;
}

static void set_chords(OchFence *fence, const OchSpot *vertices, size_t first, size_t last) {
  fence->chords.at[chord_index(fence, first, last)] =
      chord_between(vertices[first].ray, vertices[last < fence->edge_count ? last : 0].ray);
  if (last - first > 1) {
    set_chords(fence, vertices, first, (first + last) / 2);
    set_chords(fence, vertices, (first + last) / 2, last);
  }
}

void och_fence_set(OchTask *task, OchFence *fence, const OchEarthHull *hull) {
  const size_t count = hull->spots.count;
  fence->edge_count = 0;
  if (count > 2 && och_tick(task, count) && OCH_RESERVE(task, &fence->chords, 2 * count)) {
    fence->edge_count = count;
    set_chords(fence, hull->spots.at, 0, count / 2);
    set_chords(fence, hull->spots.at, count / 2, count);
  }
}

/* ---- Breaches ---- */

/* Whether a tile may reach the chord. It leaves the tile's relief in the breach. */
OCH_INLINE bool may_reach(const OchTile *tile, const OchChord *chord, OchBreach *breach) {
  breach->edge = chord;
  breach->relief = och_relief(tile, chord->inward);
  breach->relief.doubt += chord->doubt;
  return !(och_heights(&breach->relief).low > 0);
}

static bool search_halves(const OchFence *fence, const OchTile *tile, size_t first, size_t last,
                          OchBreaches *breaches) {
  const size_t ends[] = {first, (first + last) / 2, last};
  for (size_t i = 0; i < 2; i++) {
    OchBreach breach;
    if (!may_reach(tile, &fence->chords.at[chord_index(fence, ends[i], ends[i + 1])], &breach)) {
      continue;
    }
    if (ends[i + 1] - ends[i] > 1) {
      if (!search_halves(fence, tile, ends[i], ends[i + 1], breaches)) {
        return false;
      }
    } else if (breaches->count < OCH_BREACHES_MAX) {
      breaches->at[breaches->count++] = breach;
    } else {
      return false;
    }
  }
  return true;
}

void och_fence_breaches(const OchFence *fence, const OchBox *box, OchBreaches *breaches) {
  const OchTile tile = och_tile(box, 0);
  breaches->box = *box;
  breaches->count = 0;
  breaches->are_known =
      fence->edge_count > 0 && search_halves(fence, &tile, 0, fence->edge_count, breaches);
}

void och_narrow_breaches(const OchFence *fence, const OchBreaches *outer, const OchBox *box,
                         OchBreaches *breaches) {
  if (!outer->are_known) {
    och_fence_breaches(fence, box, breaches);
    return;
  }
  const OchTilePart part = och_tile_part(&outer->box, box);
  const OchChord *close[OCH_BREACHES_MAX];
  size_t close_count = 0;
  for (size_t i = 0; i < outer->count; i++) {
    if (!(och_heights_in_part(&outer->at[i].relief, &part).low > 0)) {
      close[close_count++] = outer->at[i].edge;
    }
  }
  breaches->box = *box;
  breaches->are_known = true;
  breaches->count = 0;
  if (close_count > 0) {
    const OchTile tile = och_tile(box, 0);
    for (size_t i = 0; i < close_count; i++) {
      breaches->count += may_reach(&tile, close[i], &breaches->at[breaches->count]);
    }
  }
}
