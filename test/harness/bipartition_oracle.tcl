# Exhaustive bipartitions. Lengths are big integers in a unit that suits the point set, so no
# coordinate is too large or too small, and points are as in harness/oracle.tcl.

namespace eval split {}

proc split::distance {a b} {
  lassign $a - - - X0 Y0
  lassign $b - - - X1 Y1
  expr {isqrt((($X1 - $X0) ** 2 + ($Y1 - $Y0) ** 2) << 120)}
}

# The vertices of the hull of distinct points that are in order.
proc split::hull {points} {
  concat [oracle::chain $points] [oracle::chain [lreverse $points]]
}

proc split::perimeter {points} {
  set hull [hull $points]
  set previous [lindex $hull end]
  set sum 0
  foreach vertex $hull {
    incr sum [distance $previous $vertex]
    set previous $vertex
  }
  return $sum
}

# Bit i of the mask is the part of point i.
proc split::cost {points mask} {
  set parts {{} {}}
  foreach point $points {
    lset parts [expr {$mask & 1}] end+1 $point
    set mask [expr {$mask >> 1}]
  }
  expr {[perimeter [lindex $parts 0]] + [perimeter [lindex $parts 1]]}
}

proc split::least_cost {points masks} {
  tcl::mathfunc::min {*}[lmap mask $masks {cost $points $mask}]
}

# ---- The least cost of two or more distinct points, in three ways ----

proc split::every_subset {points} {
  set masks {}
  for {set mask 2} {$mask < 1 << [llength $points]} {incr mask 2} {
    lappend masks $mask
  }
  least_cost $points $masks
}

# A line that parts the points can be turned, either way, until it meets one from each side.
# The points on it are then parted at the first of those two.
proc split::every_line {points} {
  set all [expr {(1 << [llength $points]) - 1}]
  set masks {}
  for {set i 0} {$i < [llength $points]} {incr i} {
    lassign [lindex $points $i] - - - X0 Y0
    foreach second [lrange $points $i+1 end] {
      lassign $second - - - X1 Y1
      lassign {0 0} mask k
      foreach point $points {
        lassign $point - - - X Y
        set side [expr {($X1 - $X0) * ($Y - $Y0) - ($Y1 - $Y0) * ($X - $X0)}]
        incr mask [expr {($side > 0 || ($side == 0 && $k > $i)) << $k}]
        incr k
      }
      dict set masks [expr {$mask & 1 ? $all ^ $mask : $mask}] {}
    }
  }
  least_cost $points [dict keys $masks]
}

# For points in convex position, where a line cuts two edges of the hull.
proc split::every_arc {points} {
  set from [hull $points]
  set to [concat [lrange $from 1 end] [lrange $from 0 0]]
  set edges [lmap a $from b $to {distance $a $b}]
  set gain 0
  for {set i 0} {$i < [llength $from]} {incr i} {
    for {set j 0} {$j < $i} {incr j} {
      set cut [expr {[lindex $edges $i] + [lindex $edges $j]}]
      set first [distance [lindex $to $j] [lindex $from $i]]
      if {$cut - $first > $gain} {
        set gain [expr {max($gain, $cut - $first - [distance [lindex $to $i] [lindex $from $j]])}]
      }
    }
  }
  expr {[perimeter $points] - $gain}
}

# ---- Comparing ----

# Checks every promise about one call's rows, against the least cost found by `method`.
proc expect_best_split {method set {arguments 'idx'}} {
  set rows {}
  set part_at {}
  foreach {id x y part} [uplevel 1 [list db eval "
      SELECT id, x, y, part FROM ochull_bipartition($arguments) ORDER BY x, y, id"]] {
    lappend rows $id $x $y
    lappend part_at [list $x $y] $part
    dict set parts $id $part
  }
  expect_rows $rows [oracle::rows $set]
  set points [oracle::distinct [lindex $set 1]]
  expect [llength [lsort -unique [lmap {at part} $part_at {list $at $part}]]] [llength $points]
  set labels [lmap point $points {dict get $parts [lindex $point 2]}]
  expect [lsort -unique $labels] [lrange {0 1} 0 [llength $points]-1]
  if {[llength $points] < 2} return
  expect [lindex $labels 0] 0
  set excess [expr {[split::cost $points 0b[join [lreverse $labels] ""]] - [split::$method $points]}]
  set whole [split::perimeter $points]
  check::that [expr {abs($excess) * 10 ** 12 <= $whole}] \
    {the cost is off by [expr {$excess * 10 ** 15 / $whole}]e-15 of the perimeter for\
    [check::brief [coordinates $rows]]}
}
