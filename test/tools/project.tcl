# A user's project, as docs/tools.md pictures it.

source $ROOT/test/hosts/tools.tcl

# The Python that has the tools. The page's shell commands get it, and its sqlite-utils.
set PYTHON [setting OCHULL_PYTHON /usr/bin/python3]
file mkdir bin
foreach program {python3 sqlite-utils} {
  write_text bin/$program "#!/bin/sh\nexec [file dirname $PYTHON]/$program \"\$@\"\n"
  file attributes bin/$program -permissions +x
}
set env(PATH) [pwd]/bin:$env(PATH)
set env(PYTHONDONTWRITEBYTECODE) 1

set VERSION [lindex [regexp -inline {OCHULL_VERSION "(.*?)"} [read_text $ROOT/ext/ochull.h]] 1]
set WHEEL [lindex [glob $BUILD/dist/ochull-$VERSION-*.whl] 0]
set LOST_SOURCE {*lost track of its source table*}

# Puts the Python package, the page's hooks and the sample data at hand.
proc enter_project {} {
  file link sql $::ROOT/sql
  run $::PYTHON -m zipfile -e $::WHEEL site
  set ::env(PYTHONPATH) [pwd]/site:[pwd]
  copy_from_page "Two hooks for Python"
}

# Writes a Python block of the page to the file that its first line names, with these replacements.
proc copy_from_page {heading {number 0} {replacements {}}} {
  set code [snippet tools.md $heading python $number]
  regexp {^# (\S+)} $code - path
  set changed [string map $replacements $code]
  if {[llength $replacements] > 0 && $changed eq $code} {
    error "$path has none of $replacements"
  }
  file mkdir [file dirname $path]
  write_text $path $changed
}

# Some of the sample cities, into the table that cities.db already has.
proc insert_cities {} {
  expect [shell cities.db {.import --csv --schema temp sql/cities.csv sample
    INSERT INTO cities(name, x, y) SELECT name, x, y FROM sample WHERE rowid % 16 = 0;}] ""
}

proc make_cities {} {
  connect db cities.db
  db eval {CREATE TABLE cities(id INTEGER NOT NULL PRIMARY KEY, name TEXT, x FLOAT, y FLOAT)}
  insert_cities
  db eval {CREATE VIRTUAL TABLE city_hull USING ochull(cities, x, y)}
}

# The index agrees with the oracle, also after a write by a connection without the extension.
proc expect_following {{file cities.db}} {
  connect db $file
  connect_plain writer $file
  foreach write {{} {INSERT INTO cities(name, x, y) VALUES ('New', -29.5, 74.5)}} {
    writer eval $write
    set points [table_points {SELECT rowid, x, y FROM cities}]
    expect_oracle $points [box -30 20 60 75] city_hull
  }
  expect_true {[db onecolumn {SELECT ochull_count('city_hull', ochull_box(-30, 20, 60, 75))}] > 100}
}

proc expect_lost_source {} {
  connect db cities.db
  expect_error {SELECT ochull_count('city_hull', '*')} $::LOST_SOURCE
}

# A program that Debian 12 lacks: the one that `make newer-tools` installed, or else the PATH's.
proc newer {program} {
  set found [lindex [concat [glob -nocomplain $::BUILD/newer/bin/$program] \
    [auto_execok $program]] 0]
  if {$found eq ""} {
    fail "$program is missing: put it on the PATH, or install micromamba"
  }
  return $found
}
