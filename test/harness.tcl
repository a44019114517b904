# The test harness: everything a *.test file can use. A test file needs no preamble.
#
#   make test                              every test/sql/*.test and test/unit/*.c, in parallel
#   make test TESTS=test/sql/sync.test     some files
#   tclsh test/run.tcl test/sql/sync.test  the same, without building
#   OCHULL_ONLY='*holes*'                  only the tests whose names match
#   OCHULL_SEED=7                          other random inputs
#   OCHULL_ROUNDS=20                       twenty times as many random regions
#
# Writing a test (harness/check.tcl)
#
#   test "a segment's perimeter is twice its length" {
#     make_index {1 0 0  2 3 4}
#     expect_sql {SELECT ochull_perimeter('idx', ochull_extent('idx'))} 10.0
#   }
#
#   The body starts in an empty directory, with `db` open on a new in-memory database, and with
#   rand() seeded from the test's name. It fails on an error, or if it expects nothing.
#   Connections are closed afterwards. NULL reads as "NULL".
#
#   expect ACTUAL EXPECTED                 the same string, or the same list
#   expect_true EXPRESSION
#   expect_match TEXT GLOB
#   expect_near ACTUAL EXPECTED ?RELATIVE? ?ABSOLUTE?      by default within 1e-9 relative
#   expect_sql SQL EXPECTED ?DB?           the flat list of the results
#   expect_error SQL GLOB ?DB?             fails with a message that matches
#   connect NAME ?FILE? ?OPTION ...?       opens, or reopens, a connection with the extension
#   connect_plain NAME FILE ?OPTION ...?   the same without it
#   shell FILE SCRIPT                      what the sqlite3 shell prints, errors included
#   enter_checkout                         puts ./ochull, sql/ and an empty build/ at hand
#   run_tcl SCRIPT                         a channel to a new process that has this harness
#   read_text PATH, write_text PATH TEXT, read_tsv PATH (a dict for each row)
#   $ROOT, $BUILD, $EXTENSION              absolute paths. A helper that must be compiled adds
#                                          itself to TEST_PROGRAMS in a test/*/*.mk
#
# Geometry (harness/geometry.tcl)
#
#   Rows are a flat list {id x y ...}. A ring is a flat list {x y ...}, closed or not, a polygon
#   is a list of rings, and a region is a list of polygons.
#
#   region RING ...                        the region of one polygon; unite regions with concat
#   box X0 Y0 X1 Y1                        the region of a rectangle
#   disc X Y RADIUS, *                     the two regions that are not lists of polygons
#   region_wkb REGION, region_wkt REGION   bind a blob as @name
#   hull_wkb COORDINATES                   the WKB that ochull_hull gives for these vertices
#   numbered COORDINATES ?FIRST_ID?        rows from {x y ...}
#   coordinates ROWS, scattered COORDINATES                the reverse; rows with shuffled ids
#   wkt_region WKT                         the region of a POLYGON or MULTIPOLYGON
#   insert_rows ROWS ?TABLE? ?DB?          binds exact doubles; by hand, bind [expr {double($x)}]
#   make_index ROWS ?OPTIONS? ?DB?         the table pts(id, x, y) and its index idx
#   nudge X STEPS                          the double that is STEPS doubles above X
#
# Seeded inputs (harness/random.tcl)
#
#   random_int LOW HIGH, random_real LOW HIGH, random_choice LIST
#   random_points KIND N                   coordinates; the kinds are in $POINT_KINDS
#   random_region KIND COORDINATES         fitted to the points; the kinds are in $CONVEX_KINDS
#                                          and $GENERAL_KINDS, or $DISC_KINDS
#
# The exact oracle (harness/oracle.tcl, harness/compare.tcl)
#
#   oracle::points ROWS                    a point set, to be used for many regions
#   table_points ?SQL? ?DB?                the same from a query, by default of pts
#   oracle::inside POINTS REGION           the subset in a region
#   oracle::rows POINTS, oracle::hull POINTS               rows; the hull is canonical
#   oracle::perimeter ROWS, oracle::area ROWS              of a hull
#   expect_oracle POINTS REGION ?INDEX? ?DB?               every query form agrees with the oracle
#   expect_random_regions POINTS COORDINATES KINDS ROUNDS  the same for random regions
#
# SQL in the README and in docs/ (docs.test)
#
#   A page's ```sql blocks run in order in one sqlite3 shell, on an empty database, with ./ochull
#   and sql/ at hand. The extension is loaded first unless the page has its own .load. An
#   ```output block is what the ```sql block before it must print; without one, it must print no
#   error. Fence what cannot run, such as a synopsis or PostGIS's SQL, as ```text.

package require Tcl 8.6
package require sqlite3

encoding system utf-8

# The value of an environment variable, or the default.
proc setting {name default} {
  expr {[info exists ::env($name)] && $::env($name) ne "" ? $::env($name) : $default}
}

set ROOT [file dirname [file dirname [file normalize [info script]]]]
set BUILD [file normalize [setting OCHULL_BUILD $ROOT/build]]
set EXTENSION [file normalize [setting OCHULL_EXTENSION $ROOT/ochull[info sharedlibextension]]]

# For child processes, which start in other directories.
set env(OCHULL_BUILD) $BUILD
set env(OCHULL_EXTENSION) $EXTENSION

# How to start the programs that load the extension. They alone get a sanitizer's runtime.
unset -nocomplain env(LD_PRELOAD)
set HOST [list env LD_PRELOAD=[setting OCHULL_PRELOAD ""]]
set SQLITE3 [list {*}$HOST {*}[setting OCHULL_SHELL sqlite3] -batch -init /dev/null]
set TCLSH [list {*}$HOST [info nameofexecutable]]

foreach part {check geometry random oracle compare real} {
  source $ROOT/test/harness/$part.tcl
}
