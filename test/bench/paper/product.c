#include "test/bench/paper/product.h"

#include "test/bench/paper/support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { DEFAULT_CACHE_BYTES = 256 << 20 };

static void read_block(OchTask *task, void *context, uint64_t salt, uint32_t number,
                       uint8_t *block) {
  (void)salt;
  (void)task;
  const OchBytes *blocks = context;
  memcpy(block, blocks->at + (size_t)number * OCH_BLOCK_SIZE, OCH_BLOCK_SIZE);
}

static void write_block(OchTask *task, void *context, uint32_t number, const uint8_t *block) {
  OchBytes *blocks = context;
  const size_t start = (size_t)number * OCH_BLOCK_SIZE;
  const size_t end =
      start + OCH_BLOCK_SIZE > blocks->count ? start + OCH_BLOCK_SIZE : blocks->count;
  if (OCH_RESERVE(task, blocks, end - blocks->count)) {
    blocks->count = end;
    memcpy(blocks->at + start, block, OCH_BLOCK_SIZE);
  }
}

static void read_orientations(OchTask *task, const Orientations *from, OchOrientations *to) {
  char text[AXES_MAX * sizeof ",-1:-1"];
  size_t length = 0;
  for (unsigned i = 0; i < from->count; i++) {
    length += (size_t)snprintf(text + length, sizeof text - length, "%s%d:%d", i ? "," : "",
                               (int)from->direction[i].x, (int)from->direction[i].y);
  }
  och_orientations_read(task, text, to, NULL);
  require(task);
}

Product *product_build(const Orientations *orientations, const OchPoint *points, size_t count) {
  Product *product = resized(NULL, 1, sizeof *product);
  *product = (Product){0};
  OchTask *task = &product->task;
  OchIndexOptions options = {.cache_bytes = DEFAULT_CACHE_BYTES};
  read_orientations(task, orientations, &options.orientations);
  OchEntries rows = {0};
  for (size_t i = 0; i < count; i++) {
    OCH_PUSH(task, &rows, (OchEntry){.point = points[i], .id = (int64_t)i + 1});
  }
  const OchStore store = {
      .read = read_block, .write = write_block, .context = &product->blocks, .salt = 1};
  och_segment_build(task, &rows, &(OchRecipe){.orientations = options.orientations}, &store);
  require(task);
  const OchVolume volume = {.read = read_block, .context = &product->blocks};
  product->index = och_index_new(task, &volume, &options);
  require(task);
  och_index_load_segment(task, product->index, store.salt, &(OchEntries){0}, 0);
  product->region = och_region_new(task);
  require(task);
  return product;
}

void product_free(Product *product) {
  och_region_free(product->region);
  och_index_close(product->index);
  och_free(product->blocks.at);
  free(product);
}

OchMeasure product_measure(Product *product, const Polygon *polygon) {
  Polygon ring = *polygon;
  OchShape shapes[] = {{OCH_POLYGON, 1}, {OCH_RING, ring.count}};
  const OchGeometry geometry = {.shapes = {shapes, OCH_LENGTH(shapes), OCH_LENGTH(shapes)},
                                .points = {ring.vertex, ring.count, ring.count}};
  OchMeasure measure;
  const bool found = och_region_set(&product->task, product->region, &geometry) &&
                     och_index_measure(&product->task, product->index,
                                       &(OchSelection){.region = product->region}, &measure);
  require(&product->task);
  return found ? measure : (OchMeasure){0, 0};
}

void product_list(Product *product, OchPoints *vertices) {
  och_index_hull(&product->task, product->index, &(OchSelection){.region = product->region},
                 vertices);
  require(&product->task);
}
