# The point sets, each a cached database with the table pts(id, x, y).
#
# A dataset is {family size}, or the name of a data file's option. Generated rows are in no
# spatial order, and a file's rows keep the file's.

namespace eval datasets {
  variable million {uniform 1000000}

  # x and y of row i of n. The circle's points are evenly spaced, which circle.tcl relies on.
  variable families {
    uniform {bench_random(1, i), bench_random(2, i)}
    circle {cos(i * 611953 % n * 2 * pi() / n), sin(i * 611953 % n * 2 * pi() / n)}
    ellipse {cos(bench_random(1, i) * 2 * pi()), 1e-6 * sin(bench_random(1, i) * 2 * pi())}
    lattice {i * 611953 % n % 1000 / 1000.0, i * 611953 % n / 1000 / 1000.0}
    globe {360 * bench_random(1, i) - 180, degrees(asin(2 * bench_random(2, i) - 1))}
    parallel {i * 611953 % n * 360.0 / n - 180, 50}
    rows {bench_random(1, i), 1e-6 * (i % 2)}
  }

  variable schema {CREATE TABLE pts(id INTEGER PRIMARY KEY, x REAL, y REAL)}

  # Gives the path of a cached file, calling `make` with a path to fill if it is missing. The file
  # is named after its recipe, so a changed recipe makes it anew.
  proc cached {name recipe make} {
    set stamp [format %08x [zlib crc32 [encoding convertto utf-8 $recipe]]]
    set path [file join $::option(directory) cache [join $name -]-$stamp.db]
    if {![file exists $path]} {
      if {[lindex $name 0] ne "references"} {
        puts "   making [file tail $path]"
      }
      file delete $path.part $path.part-journal
      uplevel 1 [list {*}$make $path.part]
      file rename $path.part $path
    }
    return $path
  }

  proc recipe {family size} {
    variable families
    variable schema
    return "$schema;
      WITH RECURSIVE rows(i, n) AS (
        VALUES (1, $size) UNION ALL SELECT i + 1, n FROM rows WHERE i < n)
      INSERT INTO pts SELECT i, [dict get $families $family] FROM rows"
  }

  proc path {dataset} {
    variable schema
    lassign $dataset family size
    if {$size eq ""} {
      return [imported $family "$schema;
        INSERT INTO pts(x, y) SELECT x, y FROM csv; DROP TABLE csv; VACUUM"]
    }
    set sql [recipe $family $size]
    cached $dataset $sql [list generate $sql]
  }

  proc generate {sql path} {
    connection::with db [connection::open $path [connection::helper points]] {$db eval $sql}
  }

  # A database made by reading a data file, gzipped or not, into the table csv and running `sql`.
  proc imported {name {sql ""}} {
    set file $::option($name)
    cached $name [list [exec cksum < $file] $sql] [list import $file $sql]
  }

  proc import {file sql path} {
    exec gzip -dcf < $file | sqlite3 -init /dev/null -bail $path ".import --csv /dev/stdin csv"
    generate $sql $path
  }

  proc size {dataset} {
    connection::with db [connection::open [path $dataset]] {$db onecolumn {SELECT max(id) FROM pts}}
  }

  # Whether the data files were given. If not, reports `what` as skipped.
  proc given {what args} {
    foreach name $args {
      if {$::option($name) eq ""} {
        report::skip $what "give [join [lmap name $args {format %s=FILE [string toupper $name]}]]"
        return 0
      }
    }
    return 1
  }
}
