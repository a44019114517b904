# Seeded points on the Earth, and comparisons with the oracle for hulls there.
#
#   earth_points KIND N         coordinates; the kinds are in $EARTH_KINDS
#   multipoint_wkb COORDINATES
#   earth::hull ROWS            the oracle's hull as rows, or "globe"
#   earth_table_points ?SQL?    a point set in normal form, by default of pts
#   earth_region COORDINATES    a random region near the points, which may wrap or be uncut
#   expect_earth_oracle POINTS REGION      every query form of idx agrees with the oracle
#   expect_earth_rows ARGUMENT ROWS        the same for any region's value, given its rows

source $ROOT/test/harness/earth_oracle.tcl

set GLOBE_AREA 510065621724088.4

proc multipoint_wkb {coordinates} {
  set wkb [binary format cii 1 4 [expr {[llength $coordinates] / 2}]]
  foreach {x y} $coordinates {
    append wkb [binary format ciqq 1 1 $x $y]
  }
  return $wkb
}

# The coordinates of any geometry's WKT.
proc wkt_coordinates {wkt} {
  lmap number [regexp -all -inline {[-0-9][-+.0-9e]*} $wkt] {expr {double($number)}}
}

# The promised accuracy, against a perimeter and an area.
proc expect_earth_measures {actual expected} {
  expect_near [lindex $actual 0] [lindex $expected 0] 1e-9 1e-3
  expect_near [lindex $actual 1] [lindex $expected 1] 1e-9 0.1
}

proc earth_measures {wkb} {
  db eval {SELECT ochull_earth_perimeter(@wkb), ochull_earth_area(@wkb)}
}

# A drawing has a hull's measures. Its added points are rounded, which can widen a long sliver by
# some nanometres, and by more if its ends are nearly opposite.
proc expect_drawn_measures {drawing measures} {
  lassign [earth_measures $drawing] perimeter area
  expect_near $perimeter [lindex $measures 0] 1e-9 1e-3
  set width [expr {1e-8 / max(1e-4, cos($perimeter / 2.54e7))}]
  expect_near $area [lindex $measures 1] 1e-9 [expr {max(0.1, $width * $perimeter)}]
}

# The measures of the oracle's hull, from its vertices alone.
proc earth_hull_measures {hull} {
  if {$hull eq "globe"} {
    return [list 0.0 $::GLOBE_AREA]
  }
  earth_measures [multipoint_wkb [coordinates $hull]]
}

# ---- Indexes ----

proc earth_table_points {{sql {SELECT rowid, x, y FROM pts WHERE x NOTNULL AND y NOTNULL}}} {
  oracle::points [earth::normal_rows [db eval $sql]]
}

# Returns the hull.
proc expect_earth_rows {region rows {more ""}} {
  set hull [earth::hull $rows]
  expect_sql "SELECT ochull_count('idx', @region$more)" [expr {[llength $rows] / 3}]
  expect_rows [db eval "SELECT id, x, y FROM idx(@region$more) ORDER BY id"] \
    [lsort -stride 3 -integer $rows]
  expect_rows [db eval "SELECT id, x, y FROM ochull_vertices('idx', @region$more)"] \
    [expr {$hull eq "globe" ? "" : $hull}]
  set points [multipoint_wkb [coordinates [expr {$hull eq "globe" ? $rows : $hull}]]]
  expect_sql "SELECT ochull_hull('idx', @region$more) IS ochull_earth_hull(@points)" 1
  expect_sql "SELECT ochull_perimeter('idx', @region$more), ochull_area('idx', @region$more)" \
    [earth_measures $points]
  return $hull
}

proc expect_earth_oracle {points region} {
  try {
    expect_earth_rows [region_wkb $region] [oracle::rows [earth::inside $points $region]]
  } trap EXPECTATION message {
    fail "$message\n  in [check::brief [region_wkt $region]]"
  }
}

# A planar region fitted to the points as they lie round the first of them, and so perhaps beyond
# the 180th meridian. It is left so, or shifted by a turn, or has each vertex wrapped by itself.
proc earth_region {coordinates} {
  set origin [lindex $coordinates 0]
  set near [concat {*}[lmap {x y} $coordinates {
    list [expr {$x - 360.0 * round(($x - $origin) / 360.0)}] $y
  }]]
  set how [random_choice {as_is shifted uncut}]
  while 1 {
    set region [random_region [random_choice {rectangle triangle hexagon through_points star}] $near]
    set region [lmap polygon $region {lmap ring $polygon {concat {*}[lmap {x y} $ring {
      set turns [expr {$how eq "uncut" ? floor(($x + 180) / 360.0) : $how eq "shifted" && $origin > 0}]
      list [expr {$x - 360.0 * $turns}] $y
    }]}}]
    if {[is_modest $region]} {
      return $region
    }
    set near [lmap value $near {expr {$value * 0.9}}]
  }
}

# Whether the oracle can take a region: it is within its reach, and circles a pole once at most.
proc is_modest {region} {
  foreach ring [concat {*}$region] {
    set x [lindex $ring 0]
    foreach {x0 y0 x1 y1} [earth::edge_copies $ring 0] {
      set x [expr {$x + $x1 - $x0}]
      if {abs($x) > 540 || abs($x0) > 540} {
        return 0
      }
    }
    if {[llength $ring] > 0 && abs($x - [lindex $ring 0]) > 500} {
      return 0
    }
  }
  return 1
}

# ---- Points ----

namespace eval scatter {}

# The point so many metres away on a sphere, at a bearing in radians.
proc scatter::away {lon lat metres bearing} {
  set angle [expr {$metres / 6371000.0}]
  set lat [expr {$lat * $::earth::DEGREE}]
  set x [expr {cos($angle) * cos($lat) - sin($angle) * cos($bearing) * sin($lat)}]
  set y [expr {sin($angle) * sin($bearing)}]
  set z [expr {cos($angle) * sin($lat) + sin($angle) * cos($bearing) * cos($lat)}]
  list [wrapped [expr {$lon + atan2($y, $x) / $::earth::DEGREE}]] \
    [expr {max(-90.0, min(90.0, atan2($z, hypot($x, $y)) / $::earth::DEGREE))}]
}

proc scatter::wrapped {lon} {
  expr {$lon < -180 ? $lon + 360.0 : $lon > 180 ? $lon - 360.0 : double($lon)}
}

proc scatter::repeat {n script} {
  set coordinates {}
  for {set i 0} {$i < $n} {incr i} {
    lappend coordinates {*}[uplevel 1 $script]
  }
  return $coordinates
}

# From 1 cm to 15,000 km.
proc scatter::any_width {} {
  random_choice {0.01 1 100 1e4 1e5 1e6 5e6 1e7 1.5e7}
}

proc scatter::around {lon lat n} {
  set radius [expr {[any_width] / 2.0}]
  repeat $n {away $lon $lat [expr {$radius * sqrt(rand())}] [random_real 0 6.2832]}
}

proc scatter::cluster {n} {
  around [random_real -180 180] [random_real -90 90] $n
}

proc scatter::round_a_pole {n} {
  around 0 [random_choice {-90 90}] $n
}

proc scatter::with_a_pole {n} {
  set pole [random_choice {-90.0 90.0}]
  concat [around [random_real -180 180] [expr {$pole * [random_choice {0.3 0.9 0.99999 1}]}] $n] \
    [repeat 2 {list [random_real -180 360] $pole}]
}

proc scatter::across_180 {n} {
  set coordinates [around 180 [random_real -80 80] $n]
  concat $coordinates [random_choice {-180.0 180.0 179.99999999999997}] [lindex $coordinates 1]
}

proc scatter::zero_to_360 {n} {
  concat {*}[lmap {x y} [around [random_choice {0 180 270}] [random_real -80 80] $n] {
    list [expr {$x < 0 ? $x + 360 : $x}] $y
  }]
}

# On one to three meridians, of which two may be opposite.
proc scatter::meridians {n} {
  set lon [random_choice [list -180.0 -45.0 0.0 [random_real -180 0]]]
  set lons [lrange [list $lon [expr {$lon + [random_choice {180 180 1e-9 30}]}] [expr {$lon + 77}]] \
    0 [random_int 0 2]]
  set sign [random_choice {-1 1}]
  set low [random_choice {-60 0 1 80}]
  repeat $n {list [random_choice $lons] [expr {$sign * double([random_int $low 90])}]}
}

proc scatter::equator {n} {
  set west [random_int -180 0]
  set width [random_choice {1 100 179 180 181}]
  concat [repeat $n {list [expr {$west + double([random_int 0 $width])}] 0.0}] \
    [repeat [random_int 0 2] {list [expr {$west + $width * rand()}] [random_choice {-1e-12 20.0}]}]
}

proc scatter::lattice {n} {
  set step [random_choice {5.7e-14 1e-7 0.001 0.1 1 15}]
  set lon [random_choice {-180 -3 0 45 178}]
  set lat [random_choice {-90 -45 -2 0 60 85}]
  set side [expr {min(int(sqrt($n)) + 1, int(170 / $step))}]
  repeat $n {
    list [expr {$lon + double($step) * [random_int 0 $side]}] \
      [expr {min(90.0, $lat + double($step) * [random_int 0 $side])}]
  }
}

# A cluster, and a point at or near the antipode of one of its own.
proc scatter::antipodes {n} {
  set coordinates [cluster $n]
  set lon [earth::rounded [lindex $coordinates 0]]
  lset coordinates 0 $lon
  lappend coordinates [wrapped [expr {$lon + 180 + [random_choice {0 1e-13 1e-6 1}]}]] \
    [expr {-[lindex $coordinates 1]}]
}

# Within a few nanometres to a few metres of one great circle.
proc scatter::sliver {n} {
  set lon [random_choice [list 179.99 [random_real -180 180]]]
  set lat [random_real -89 89]
  set bearing [random_choice [list 1e-7 [random_real 0 6.2832]]]
  set length [any_width]
  set width [random_choice {0 1e-3 5}]
  repeat $n {
    away {*}[away $lon $lat [expr {$length * (rand() - 0.5)}] $bearing] \
      [expr {$width * rand()}] [random_real 0 6.2832]
  }
}

proc scatter::circle {n} {
  set centre [list [random_real -180 180] [random_choice [list 90 [random_real -90 90]]]]
  set radius [expr {[any_width] / 2.0}]
  repeat $n {away {*}$centre $radius [random_real 0 6.2832]}
}

# Few such points fit in a hemisphere, and more do not.
proc scatter::anywhere {n} {
  repeat $n {list [random_real -180 360] [expr {asin(2 * rand() - 1) / $::earth::DEGREE}]}
}

# Many are opposite, or on one great circle.
proc scatter::octants {n} {
  repeat $n {list [expr {45.0 * [random_int -4 8]}] [expr {45.0 * [random_int -1 2]}]}
}

set EARTH_KINDS {
  cluster round_a_pole with_a_pole across_180 zero_to_360 meridians equator lattice antipodes sliver
  circle anywhere octants
}

proc earth_points {kind n} {
  scatter::$kind $n
}

# Runs a script for `rounds` small sets of a kind, times OCHULL_ROUNDS, and names a set that fails.
proc for_earth_sets {name kind rounds script} {
  upvar 1 $name coordinates
  for {set round [expr {$rounds * [setting OCHULL_ROUNDS 1]}]} {$round > 0} {incr round -1} {
    set coordinates [earth_points $kind [random_choice {1 2 2 3 3 4 5 8 20 60}]]
    try {
      uplevel 1 $script
    } trap EXPECTATION message {
      fail "$message\n  for [check::brief $coordinates]"
    }
  }
}
