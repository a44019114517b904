# Compares an index's answers with the oracle's.

proc table_points {{sql {SELECT rowid, x, y FROM pts WHERE x NOTNULL AND y NOTNULL}} {db db}} {
  oracle::points [$db eval $sql]
}

# Compares rows as numbers, which is faster than as text.
proc expect_rows {actual expected} {
  set same [expr {[llength $actual] == [llength $expected]}]
  set at 0
  foreach {id x y} $actual {wanted_id wanted_x wanted_y} $expected {
    if {$id != $wanted_id || $x != $wanted_x || $y != $wanted_y} {
      set same 0
      break
    }
    incr at
  }
  check::that $same {[expr {[llength $actual] / 3}] rows, expected [expr {[llength $expected] / 3}];\
    row $at is ($id $x $y), expected ($wanted_id $wanted_x $wanted_y)}
}

# A measure under the least normal double has lost digits, and may be 0.
proc expect_measures {perimeter area hull} {
  set least 2.3e-308
  set true_perimeter [oracle::perimeter $hull]
  if {[llength $hull] <= 3} {
    expect [list $perimeter $area] [list $true_perimeter [oracle::area $hull]]
    return
  }
  expect_near $perimeter $true_perimeter 1e-9 $least
  set slack [expr {[llength $hull] == 6 ? 0 : (1e-7 * $true_perimeter) ** 2 + $least}]
  expect_near $area [oracle::area $hull] 1e-9 $slack
}

# Returns the number of points inside. `more` is SQL for the arguments after the region.
proc expect_oracle {points region {index idx} {db db} {more ""}} {
  set inside [oracle::inside $points $region]
  set count [llength [lindex $inside 1]]
  set hull [oracle::hull $inside]
  set wkb [region_wkb $region]
  try {
    set form ochull_count
    expect [$db eval "SELECT ochull_count(\$index, @wkb$more)"] $count
    set form ochull_vertices
    expect_rows [$db eval "SELECT id, x, y FROM ochull_vertices(\$index, @wkb$more)"] $hull
    set form ochull_hull
    set expected [hull_wkb [coordinates $hull]]
    expect [$db eval "SELECT coalesce(ochull_hull(\$index, @wkb$more) = @expected, $count = 0)"] 1
    set form "ochull_perimeter, ochull_area"
    expect_measures {*}[$db eval "
      SELECT ochull_perimeter(\$index, @wkb$more), ochull_area(\$index, @wkb$more)"] $hull
    set form "the rows"
    set rows [$db eval "SELECT id, x, y FROM ${index}(@wkb$more)"]
    expect_rows [lsort -stride 3 -integer $rows] [lsort -stride 3 -integer [oracle::rows $inside]]
  } trap {} {message} {
    fail "$form: $message\n  in [check::brief [region_wkt $region]]"
  }
  return $count
}

# Compares `rounds` random regions of each kind, times OCHULL_ROUNDS, fitted to the coordinates.
proc expect_random_regions {points coordinates kinds rounds} {
  for {set round [expr {$rounds * [setting OCHULL_ROUNDS 1]}]} {$round > 0} {incr round -1} {
    foreach kind $kinds {
      expect_oracle $points [random_region $kind $coordinates]
    }
  }
}

# Indexes n random points, whose ids are in no order, and compares random regions.
proc expect_random_index {point_kind n options region_kinds rounds} {
  set coordinates [random_points $point_kind $n]
  set rows [scattered $coordinates]
  make_index $rows $options
  expect_random_regions [oracle::points $rows] $coordinates $region_kinds $rounds
}
