# A table of points with keys and times, and comparisons of its index with plain SQL and the oracle.
#
#   make_fixes COORDINATES KEY TIME ?OPTIONS? ?COLUMNS?   the table pts(id, x, y, k, t) and its index
#                                          idx; KEY and TIME are SQL, of id and of the random r
#   random_narrowing ?PARTS?               further arguments as SQL, and the WHERE that means the same
#   expect_narrowed REGION NARROWING       every query form agrees
#   expect_groups REGION NARROWING         so does ochull_groups, for one without a key

source $ROOT/test/harness/earth.tcl
source $ROOT/test/harness/source.tcl

proc make_fixes {coordinates key time {options "partition=k, time=t"} {columns "k, t"}} {
  db function seeded {random_int 0 999999}
  db eval "
    DROP TABLE IF EXISTS idx; DROP TABLE IF EXISTS pts;
    CREATE TABLE pts(id INTEGER PRIMARY KEY, x, y, $columns, r)"
  insert_rows [numbered $coordinates] {pts(id, x, y)}
  db eval "
    UPDATE pts SET r = seeded();
    UPDATE pts SET k = $key, t = $time;
    CREATE VIRTUAL TABLE idx USING ochull(pts, x, y, $options)"
  set ::ON_EARTH [string match *lonlat* $options]
}

# A value of a random row, as SQL with no affinity. Windows so have ties at their ends.
proc some_value {column} {
  set count [db onecolumn {SELECT max(count(*), 1) FROM pts}]
  set id [db onecolumn "SELECT id FROM pts LIMIT 1 OFFSET [random_int 0 [expr {$count - 1}]]"]
  return "(SELECT +$column FROM pts WHERE id = '$id')"
}

proc random_narrowing {{parts {key window both}}} {
  set part [random_choice $parts]
  set arguments ""
  set where "x NOTNULL"
  if {$part in {key both}} {
    set key [expr {rand() < 0.05 ? "'no such key'" : [some_value k]}]
    append arguments ", $key"
    append where " AND k IS $key"
  }
  if {$part in {window both}} {
    lassign [lmap - {0 1} {expr {rand() < 0.15 ? "NULL" : [some_value t]}}] from to
    if {rand() < 0.9 && [db onecolumn "SELECT $from > $to"] eq "1"} {
      lassign [list $to $from] from to
    }
    append arguments ", $from, $to"
    append where " AND ($from ISNULL OR t >= $from) AND ($to ISNULL OR t < $to)"
  }
  list $arguments $where
}

proc expect_narrowed {region narrowing} {
  lassign $narrowing more where
  set sql "SELECT id, x, y FROM pts WHERE $where"
  try {
    if {$::ON_EARTH} {
      set points [earth_table_points $sql]
      expect_earth_rows [region_wkb $region] \
        [oracle::rows [expr {$region eq "*" ? $points : [earth::inside $points $region]}]] $more
    } else {
      expect_oracle [table_points $sql] $region idx db $more
    }
  } trap EXPECTATION message {
    fail "$message\n  where $where"
  }
}

# The rows in the region come from a query with no key or window, which the oracle checks elsewhere.
proc expect_groups {region narrowing} {
  lassign $narrowing more where
  set wkb [region_wkb $region]
  set prefix [expr {$::ON_EARTH ? "ochull_earth" : "ochull"}]
  set expected [db eval "
    SELECT k, count(*), hex(${prefix}_agg(x, y)) FROM pts
     WHERE $where AND id IN (SELECT id FROM idx(@wkb)) GROUP BY k ORDER BY k"]
  expect_sql "SELECT key, count, hex(hull) FROM ochull_groups('idx', @wkb$more)" $expected
  expect_sql "
    SELECT count(*), total(area = ochull_area('idx', @wkb, key$more)
                           AND perimeter = ochull_perimeter('idx', @wkb, key$more))
      FROM ochull_groups('idx', @wkb$more)" \
    [list [expr {[llength $expected] / 3}] [expr {[llength $expected] / 3.0}]]
}

proc any_region {coordinates} {
  if {rand() < 0.3} {
    return *
  }
  if {$::ON_EARTH} {
    return [earth_region $coordinates]
  }
  random_region [random_choice [concat $::REGION_KINDS $::DISC_KINDS]] $coordinates
}

proc expect_random_narrowings {coordinates rounds {parts {key window both}}} {
  for {set round [expr {$rounds * [setting OCHULL_ROUNDS 1]}]} {$round > 0} {incr round -1} {
    expect_narrowed [any_region $coordinates] [random_narrowing $parts]
  }
}
