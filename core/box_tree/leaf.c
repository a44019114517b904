#include "core/box_tree/leaf.h"

#include <math.h>

/* ---- Gauges ----
 *
 * Along an axis, let u be a cell's number divided by 65536, so |u| < 1/2. The middle of that cell
 * is at `middle + u * reach`, with the two as below. So at a cell's middle a line's function, or a
 * disc's, is
 *
 *   f = constant + the sum over both axes of (linear + square * u) * u.
 *
 * The coefficients are multiplied by a scale that makes their magnitudes add up to 32000, and are
 * cut to integers. A reading is that sum in 16-bit arithmetic, in which a product with u is rounded
 * down. How far can the scaled f - constant, at any point of the cell, be from the reading?
 *
 *   for each axis   cutting `linear` is off by 1 * |u|          0.5
 *                   cutting `square` is off by 1 * u * u        0.25
 *                   the inner product is off by 1 * |u|         0.5
 *                   the outer product is too low by 0 to 1      0.5 either side of 0.5
 *   in all          half a cell, times a slope of 32000/65536   0.25
 *
 * That is 3.75 either side of the reading plus 1. Rounding in doubles moves a point by under 1e-10
 * of a cell, and a scaled coefficient by under 1e-10 too, so 4 covers those as well. The constant
 * can cancel, so its error comes apart, as `doubt`. */
enum { GAUGE_SCALE = 32000, READING_BIAS = 1, READING_ERROR = 4, READING_LIMIT = 20000 };

/* The middle of cell 0, from the box's low side, and the length of 65536 cells, as shares of the
 * box's width. */
static const double middle_share = (0.5 - OCH_FIRST_CELL) / OCH_GRID_STEPS;
static const double reach_share = 65536.0 / OCH_GRID_STEPS;

typedef struct Quadratic {
  OchPoint linear;
  OchPoint square;
  double constant;
  double doubt; /* a bound on the constant's error */
} Quadratic;

/* Rounds down. A value beyond every reading stays beyond them. */
OCH_INLINE int16_t reading_at(double value) {
  value = value > -READING_LIMIT ? value : -READING_LIMIT;
  value = value < READING_LIMIT ? value : READING_LIMIT;
  return (int16_t)((int)(value + READING_LIMIT) - READING_LIMIT);
}

OCH_INLINE void set_gauge(OchGauge *gauge, Quadratic f) {
  const double size = fabs(f.linear.x) + fabs(f.linear.y) + fabs(f.square.x) + fabs(f.square.y);
  /* Within these bounds nothing below overflows, and an underflow above was far too small to
   * matter. Outside them, and if the constant is lost in its error, the gauge settles nothing. */
  if (!(size > 0x1p-900 && size < 0x1p900 && f.doubt < size)) {
    *gauge = (OchGauge){.inside_over = INT16_MAX, .outside_under = INT16_MIN};
    return;
  }
  const double scale = GAUGE_SCALE / size;
  const double zero = -scale * f.constant - READING_BIAS;
  const double margin = scale * f.doubt + READING_ERROR;
  *gauge = (OchGauge){{(int16_t)(scale * f.linear.x), (int16_t)(scale * f.linear.y)},
                      {(int16_t)(scale * f.square.x), (int16_t)(scale * f.square.y)},
                      reading_at(zero + margin),
                      reading_at(zero - margin)};
}

/* f is dx * (y - from.y) - dy * (x - from.x). With e = DBL_EPSILON / 2, each of the constant's four
 * terms has a relative error of 4 e at most, and adding them up errs by 2 e of their magnitudes. */
void och_line_gauge(const OchBox *box, OchPoint from, OchPoint to, OchGauge *gauge) {
  const OchPoint slope = {from.y - to.y, to.x - from.x};
  const OchPoint corner = {slope.x * (box->min.x - from.x), slope.y * (box->min.y - from.y)};
  const OchPoint across = {slope.x * (box->max.x - box->min.x),
                           slope.y * (box->max.y - box->min.y)};
  set_gauge(gauge,
            (Quadratic){.linear = {across.x * reach_share, across.y * reach_share},
                        .constant = corner.x + corner.y + (across.x + across.y) * middle_share,
                        .doubt = 4 * DBL_EPSILON * (fabs(corner.x) + fabs(corner.y))});
}

/* f is r * r - (x - centre.x)^2 - (y - centre.y)^2. An offset is within 2 e |offset| + 3 e reach of
 * the truth, and a square or a sum adds e of itself. So the constant is within 8 e of the sum of
 * the three squares, but for terms of e times the coefficients, which the margin covers. */
void och_disc_gauge(const OchBox *box, const OchDisc *disc, OchGauge *gauge) {
  const OchPoint width = {box->max.x - box->min.x, box->max.y - box->min.y};
  const OchPoint reach = {width.x * reach_share, width.y * reach_share};
  const OchPoint offset = {box->min.x - disc->centre.x + width.x * middle_share,
                           box->min.y - disc->centre.y + width.y * middle_share};
  const double distance = offset.x * offset.x + offset.y * offset.y;
  const double square = disc->radius * disc->radius;
  set_gauge(gauge, (Quadratic){.linear = {-2 * offset.x * reach.x, -2 * offset.y * reach.y},
                               .square = {-reach.x * reach.x, -reach.y * reach.y},
                               .constant = square - distance,
                               .doubt = 4 * DBL_EPSILON * (square + distance)});
}

void och_gauge_by_line(OchLeaves *leaves, OchChildren children, OchPoint from, OchPoint to) {
  for (; children; children &= children - 1) {
    const uint32_t child = och_lowest_bit(children);
    och_line_gauge(&leaves->leaf[child].box, from, to, &leaves->gauge[child]);
  }
}

void och_gauge_by_disc(OchLeaves *leaves, OchChildren children, const OchDisc *disc) {
  for (; children; children &= children - 1) {
    const uint32_t child = och_lowest_bit(children);
    och_disc_gauge(&leaves->leaf[child].box, disc, &leaves->gauge[child]);
  }
}

/* Along an axis, x is offset + reach * u. The constant's last addition errs by e of it. */
void och_curve_gauge(double middle, OchPoint slope, OchPoint bend, double doubt, OchGauge *gauge) {
  const double offset = 2 * middle_share - 1;
  const double reach = 2 * reach_share;
  set_gauge(
      gauge,
      (Quadratic){.linear = {(slope.x + 2 * offset * bend.x) * reach,
                             (slope.y + 2 * offset * bend.y) * reach},
                  .square = {bend.x * reach * reach, bend.y * reach * reach},
                  .constant = middle + (slope.x + slope.y + (bend.x + bend.y) * offset) * offset,
                  .doubt = doubt + DBL_EPSILON * fabs(middle)});
}

/* ---- Portable filters ---- */

OCH_INLINE int16_t cell_at(const uint8_t *cells, size_t place) {
  return (int16_t)och_load_u16(cells + 2 * place);
}

/* a * b / 65536, rounded down. Shifting a negative number is the compiler's to define. */
OCH_INLINE int16_t high_product(int16_t a, int16_t b) {
  return (int16_t)(((uint32_t)(a * b)) >> 16);
}

OCH_INLINE int16_t axis_reading(int16_t cell, const OchGauge *gauge, size_t axis) {
  return high_product(cell,
                      (int16_t)(gauge->linear[axis] + high_product(cell, gauge->square[axis])));
}

OCH_INLINE int16_t cell_reading(const uint8_t *cells, const OchGauge *gauge, size_t place) {
  return (int16_t)(axis_reading(cell_at(cells, place), gauge, 0) +
                   axis_reading(cell_at(cells + OCH_LEAF_ROWS, place), gauge, 1));
}

#ifdef __wasm_simd128__
#include <wasm_simd128.h>

/* Compilers do not find WebAssembly's widening products or its bit masks by themselves. */
static inline v128_t high_products(v128_t a, v128_t b) {
  return wasm_i16x8_shuffle(wasm_i32x4_extmul_low_i16x8(a, b), wasm_i32x4_extmul_high_i16x8(a, b),
                            1, 3, 5, 7, 9, 11, 13, 15);
}

static inline v128_t eight_axis_readings(const uint8_t *cells, const OchGauge *gauge, size_t axis) {
  const v128_t eight = wasm_v128_load(cells);
  v128_t slope = wasm_i16x8_splat(gauge->linear[axis]);
  if (gauge->square[axis]) {
    slope = wasm_i16x8_add(slope, high_products(eight, wasm_i16x8_splat(gauge->square[axis])));
  }
  return high_products(eight, slope);
}

static OchPointSides cells_by_gauge(const uint8_t *cells, const OchGauge *gauge) {
  OchPointSides sides = {0, 0};
  for (size_t place = 0; place < OCH_BOX_LEAF; place += 8) {
    const v128_t readings =
        wasm_i16x8_add(eight_axis_readings(cells + 2 * place, gauge, 0),
                       eight_axis_readings(cells + OCH_LEAF_ROWS + 2 * place, gauge, 1));
    const uint64_t both = wasm_i8x16_bitmask(
        wasm_i8x16_narrow_i16x8(wasm_i16x8_gt(readings, wasm_i16x8_splat(gauge->inside_over)),
                                wasm_i16x8_lt(readings, wasm_i16x8_splat(gauge->outside_under))));
    sides.inside |= (both & 0xff) << place;
    sides.outside |= (both >> 8) << place;
  }
  return sides;
}
#else
static OchPointSides cells_by_gauge(const uint8_t *cells, const OchGauge *gauge) {
  uint8_t inside[OCH_BOX_LEAF];
  uint8_t outside[OCH_BOX_LEAF];
  for (size_t place = 0; place < OCH_BOX_LEAF; place++) {
    const int16_t reading = cell_reading(cells, gauge, place);
    inside[place] = reading > gauge->inside_over;
    outside[place] = reading < gauge->outside_under;
  }
  return (OchPointSides){och_pack_flags(inside), och_pack_flags(outside)};
}
#endif

static uint32_t lowest_reading(const uint8_t *cells, const OchGauge *gauge, uint64_t points) {
  uint32_t found = 0;
  for (int lowest = INT16_MAX; points; points &= points - 1) {
    const int reading = cell_reading(cells, gauge, och_lowest_bit(points));
    found = reading < lowest ? och_lowest_bit(points) : found;
    lowest = reading < lowest ? reading : lowest;
  }
  return found;
}

static void cells_by_path(const uint8_t *cells, const OchBox *box, const OchPoint *vertices,
                          uint32_t edges, OchPathSides *sides) {
  int16_t columns[OCH_PATH_EDGES + 1];
  int16_t rows[OCH_PATH_EDGES + 1];
  uint8_t odd[OCH_BOX_LEAF] = {0};
  for (uint32_t i = 0; i <= edges; i++) {
    columns[i] = och_grid_cell(vertices[i].x, box->min.x, box->max.x);
    rows[i] = och_grid_cell(vertices[i].y, box->min.y, box->max.y);
  }
  sides->near_edges = 0;
  for (uint32_t i = 0; i < edges; i++) {
    uint8_t near[OCH_BOX_LEAF];
    uint8_t between[OCH_BOX_LEAF];
    for (size_t place = 0; place < OCH_BOX_LEAF; place++) {
      const int16_t x = cell_at(cells, place);
      const int16_t y = cell_at(cells + OCH_LEAF_ROWS, place);
      const bool at_end = (x == columns[i]) | (x == columns[i + 1]);
      const bool under = (y < rows[i]) & (y < rows[i + 1]);
      const bool over = (y > rows[i]) & (y > rows[i + 1]);
      between[place] = !at_end & ((x > columns[i]) != (x > columns[i + 1]));
      near[place] = (!over) & (at_end | (between[place] & !under));
      odd[place] ^= between[place] & under;
    }
    sides->near[i] = och_pack_flags(near);
    sides->between[i] = sides->near[i] ? och_pack_flags(between) : 0;
    sides->near_edges |= (uint32_t)(sides->near[i] != 0) << i;
  }
  sides->odd = och_pack_flags(odd);
}

/* ---- The same in four vectors of 16 points ---- */

#ifdef OCH_AVX2
#include <immintrin.h>

OCH_AVX2 static inline __m256i sixteen_cells(const uint8_t *cells, size_t vector) {
  return _mm256_loadu_si256((const void *)(cells + 32 * vector));
}

/* Packing interleaves the vectors' halves, and the permutation undoes that. */
OCH_AVX2 static inline uint64_t point_bits(const __m256i flags[4]) {
  const __m256i low = _mm256_permute4x64_epi64(_mm256_packs_epi16(flags[0], flags[1]), 0xd8);
  const __m256i high = _mm256_permute4x64_epi64(_mm256_packs_epi16(flags[2], flags[3]), 0xd8);
  return (uint32_t)_mm256_movemask_epi8(low) | (uint64_t)(uint32_t)_mm256_movemask_epi8(high) << 32;
}

OCH_AVX2 static inline __m256i axis_readings(__m256i cells, const OchGauge *gauge, size_t axis) {
  const __m256i inner = _mm256_mulhi_epi16(cells, _mm256_set1_epi16(gauge->square[axis]));
  return _mm256_mulhi_epi16(cells, _mm256_add_epi16(inner, _mm256_set1_epi16(gauge->linear[axis])));
}

OCH_AVX2 static inline __m256i sixteen_readings(const uint8_t *cells, const OchGauge *gauge,
                                                size_t vector) {
  return _mm256_add_epi16(axis_readings(sixteen_cells(cells, vector), gauge, 0),
                          axis_readings(sixteen_cells(cells + OCH_LEAF_ROWS, vector), gauge, 1));
}

OCH_AVX2 static OchPointSides cells_by_gauge_avx2(const uint8_t *cells, const OchGauge *gauge) {
  __m256i inside[4];
  __m256i outside[4];
#pragma GCC unroll 4
  for (size_t i = 0; i < 4; i++) {
    const __m256i readings = sixteen_readings(cells, gauge, i);
    inside[i] = _mm256_cmpgt_epi16(readings, _mm256_set1_epi16(gauge->inside_over));
    outside[i] = _mm256_cmpgt_epi16(_mm256_set1_epi16(gauge->outside_under), readings);
  }
  return (OchPointSides){point_bits(inside), point_bits(outside)};
}

/* Readings are made unsigned, and those of other points the greatest there is. */
OCH_AVX2 static uint32_t lowest_reading_avx2(const uint8_t *cells, const OchGauge *gauge,
                                             uint64_t points) {
  const __m256i bits = _mm256_setr_epi16(1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096,
                                         8192, 16384, INT16_MIN);
  __m256i readings[4];
  __m256i lowest = _mm256_set1_epi16(-1);
#pragma GCC unroll 4
  for (size_t i = 0; i < 4; i++) {
    const __m256i chosen = _mm256_and_si256(_mm256_set1_epi16((int16_t)(points >> 16 * i)), bits);
    readings[i] = _mm256_or_si256(
        _mm256_xor_si256(sixteen_readings(cells, gauge, i), _mm256_set1_epi16(INT16_MIN)),
        _mm256_cmpeq_epi16(chosen, _mm256_setzero_si256()));
    lowest = _mm256_min_epu16(lowest, readings[i]);
  }
  lowest = _mm256_broadcastw_epi16(_mm_minpos_epu16(
      _mm_min_epu16(_mm256_castsi256_si128(lowest), _mm256_extracti128_si256(lowest, 1))));
#pragma GCC unroll 4
  for (size_t i = 0; i < 4; i++) {
    readings[i] = _mm256_cmpeq_epi16(readings[i], lowest);
  }
  return och_lowest_bit(point_bits(readings) & points);
}

/* och_grid_cell for a point's x and y, with the same roundings. A value beyond the box comes out
 * beyond the 16 bits, and packing saturates it. */
OCH_AVX2 static inline void find_cell(const OchPoint *point, __m128d low, __m128d high,
                                      int16_t cell[2]) {
  const __m128d value = _mm_setr_pd(point->x, point->y);
  const __m128d share = _mm_div_pd(_mm_sub_pd(value, low), _mm_sub_pd(high, low));
  __m128d steps = _mm_mul_pd(_mm_max_pd(share, _mm_setzero_pd()), _mm_set1_pd(OCH_GRID_STEPS));
  steps = _mm_blendv_pd(steps, _mm_set1_pd(1 << 16), _mm_cmpgt_pd(value, high));
  steps = _mm_blendv_pd(steps, _mm_set1_pd(-1), _mm_cmplt_pd(value, low));
  const __m128i wide = _mm_add_epi32(_mm_cvttpd_epi32(steps), _mm_set1_epi32(OCH_FIRST_CELL));
  const int32_t both = _mm_cvtsi128_si32(_mm_packs_epi32(wide, wide));
  memcpy(cell, &both, sizeof both);
}

OCH_AVX2 static void cells_by_path_avx2(const uint8_t *cells, const OchBox *box,
                                        const OchPoint *vertices, uint32_t edges,
                                        OchPathSides *sides) {
  const __m128d low = _mm_setr_pd(box->min.x, box->min.y);
  const __m128d high = _mm_setr_pd(box->max.x, box->max.y);
  int16_t ends[OCH_PATH_EDGES + 1][2];
  for (uint32_t i = 0; i <= edges; i++) {
    find_cell(&vertices[i], low, high, ends[i]);
  }
  __m256i odd[4] = {_mm256_setzero_si256(), _mm256_setzero_si256(), _mm256_setzero_si256(),
                    _mm256_setzero_si256()};
  sides->near_edges = 0;
  for (uint32_t edge = 0; edge < edges; edge++) {
    const __m256i from = _mm256_set1_epi16(ends[edge][0]);
    const __m256i to = _mm256_set1_epi16(ends[edge + 1][0]);
    const __m256i rows[2] = {_mm256_set1_epi16(ends[edge][1]),
                             _mm256_set1_epi16(ends[edge + 1][1])};
    const __m256i bottom = _mm256_min_epi16(rows[0], rows[1]);
    const __m256i top = _mm256_max_epi16(rows[0], rows[1]);
    __m256i near[4];
    __m256i between[4];
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; i++) {
      const __m256i x = sixteen_cells(cells, i);
      const __m256i y = sixteen_cells(cells + OCH_LEAF_ROWS, i);
      const __m256i at_end =
          _mm256_or_si256(_mm256_cmpeq_epi16(x, from), _mm256_cmpeq_epi16(x, to));
      const __m256i under = _mm256_cmpgt_epi16(bottom, y);
      between[i] = _mm256_andnot_si256(
          at_end, _mm256_xor_si256(_mm256_cmpgt_epi16(x, from), _mm256_cmpgt_epi16(x, to)));
      near[i] =
          _mm256_andnot_si256(_mm256_cmpgt_epi16(y, top),
                              _mm256_or_si256(at_end, _mm256_andnot_si256(under, between[i])));
      odd[i] = _mm256_xor_si256(odd[i], _mm256_and_si256(between[i], under));
    }
    const __m256i any =
        _mm256_or_si256(_mm256_or_si256(near[0], near[1]), _mm256_or_si256(near[2], near[3]));
    if (!_mm256_testz_si256(any, any)) {
      sides->near[edge] = point_bits(near);
      sides->between[edge] = point_bits(between);
      sides->near_edges |= 1U << edge;
    }
  }
  sides->odd = point_bits(odd);
}
#endif

OchPointSides och_cells_by_gauge(const uint8_t *cells, const OchGauge *gauge) {
  return OCH_FASTEST(cells_by_gauge, cells, gauge);
}

uint32_t och_lowest_reading(const uint8_t *cells, const OchGauge *gauge, uint64_t points) {
  OCH_ASSERT(points != 0);
  return OCH_FASTEST(lowest_reading, cells, gauge, points);
}

void och_cells_by_path(const uint8_t *cells, const OchBox *box, const OchPoint *vertices,
                       uint32_t edges, OchPathSides *sides) {
  OCH_ASSERT(edges <= OCH_PATH_EDGES);
  OCH_FASTEST(cells_by_path, cells, box, vertices, edges, sides);
}
