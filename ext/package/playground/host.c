/* SQLite's operating system in a web page: no files, so databases live in memory. */
#include "ochull.h"

#include <stddef.h>

#if defined(__wasm__)
#define FROM_PAGE(name) __attribute__((import_module("page"), import_name(name)))
#else
#define FROM_PAGE(name)
#endif

FROM_PAGE("now") double page_now(void); /* milliseconds since 1970 */
FROM_PAGE("random") void page_random(char *bytes, int size);

static int refuse_file(sqlite3_vfs *vfs, const char *name, sqlite3_file *file, int flags,
                       int *granted) {
  (void)vfs, (void)name, (void)flags;
  file->pMethods = NULL;
  if (granted) {
    *granted = 0;
  }
  return SQLITE_CANTOPEN;
}

static int copy_path(sqlite3_vfs *vfs, const char *name, int size, char *path) {
  (void)vfs;
  sqlite3_snprintf(size, path, "%s", name);
  return SQLITE_OK;
}

static int fill_randomly(sqlite3_vfs *vfs, int size, char *bytes) {
  (void)vfs;
  page_random(bytes, size);
  return size;
}

static int julian_milliseconds(sqlite3_vfs *vfs, sqlite3_int64 *now) {
  (void)vfs;
  const sqlite3_int64 unix_epoch = 210866760000000;
  *now = unix_epoch + (sqlite3_int64)page_now();
  return SQLITE_OK;
}

int sqlite3_os_init(void) {
  static sqlite3_vfs vfs = {.iVersion = 2,
                            .szOsFile = sizeof(sqlite3_file),
                            .mxPathname = 256,
                            .zName = "page",
                            .xOpen = refuse_file,
                            .xFullPathname = copy_path,
                            .xRandomness = fill_randomly,
                            .xCurrentTimeInt64 = julian_milliseconds};
  const int status = sqlite3_vfs_register(&vfs, 1);
  return status ? status : sqlite3_auto_extension((void (*)(void))sqlite3_ochull_init);
}

int sqlite3_os_end(void) {
  return SQLITE_OK;
}
