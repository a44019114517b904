/* ochull: convex hulls of the points in a polygon, for SQLite.
 *
 * An application that links ochull statically registers it for every new connection with
 *
 *     sqlite3_auto_extension((void (*)(void))sqlite3_ochull_init);
 */
#ifndef OCHULL_H
#define OCHULL_H

#include <sqlite3.h>

#define OCHULL_VERSION "1.1.0"

#if defined(_WIN32) && !defined(SQLITE_CORE)
#define OCHULL_EXPORT __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define OCHULL_EXPORT __attribute__((visibility("default")))
#else
#define OCHULL_EXPORT
#endif

#ifdef __cplusplus
extern "C" {
#endif

OCHULL_EXPORT int sqlite3_ochull_init(sqlite3 *db, char **error, const sqlite3_api_routines *api);

#ifdef __cplusplus
}
#endif

#endif
