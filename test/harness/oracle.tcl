# The exact oracle. It shares no code and no filter with core/: doubles are only ever compared, and
# all arithmetic is on integers of any size.
#
# A point set is {scale points}. Each point is {x y id X Y}, where X and Y are the integers
# x * 2^scale and y * 2^scale, and the points are in order of (x, y, id).

namespace eval oracle {}

# The significand and exponent of a double: it equals significand * 2^exponent.
proc oracle::decompose {value} {
  binary scan [binary format q $value] w bits
  set field [expr {($bits >> 52) & 0x7ff}]
  set significand [expr {($bits & 0xfffffffffffff) | ($field ? 1 << 52 : 0)}]
  list [expr {$bits < 0 ? -$significand : $significand}] [expr {($field ? $field : 1) - 1075}]
}

# A scale that makes all these doubles whole. The smallest fraction has the finest last place.
proc oracle::scale_of {values} {
  set least Inf
  foreach value $values {
    if {abs($value) < $least && $value != floor($value)} {
      set least [expr {abs($value)}]
    }
  }
  expr {$least == Inf ? 0 : -[lindex [decompose $least] 1]}
}

proc oracle::whole {value scale} {
  if {$value == floor($value)} {
    return [expr {entier(double($value)) << $scale}]
  }
  lassign [decompose $value] significand exponent
  expr {$significand << ($exponent + $scale)}
}

# The double nearest to integer * 2^exponent, to within a few units in the last place.
proc oracle::real {integer exponent} {
  set excess [expr {max(0, [string length [format %llb $integer]] - 62)}]
  set value [expr {double($integer >> $excess)}]
  for {incr exponent $excess} {$exponent != 0} {incr exponent [expr {-$step}]} {
    set step [expr {max(-1000, min(1000, $exponent))}]
    set value [expr {$value * 2.0 ** $step}]
  }
  return $value
}

proc oracle::points {rows} {
  set scale [scale_of [coordinates $rows]]
  set points [lmap {id x y} $rows {
    set x [expr {$x + 0.0}]
    set y [expr {$y + 0.0}]
    list $x $y $id [whole $x $scale] [whole $y $scale]
  }]
  set points [lsort -integer -index 2 $points]
  list $scale [lsort -real -index 0 [lsort -real -index 1 $points]]
}

proc oracle::rows {set} {
  set rows {}
  foreach point [lindex $set 1] {
    lassign $point x y id
    lappend rows $id $x $y
  }
  return $rows
}

# ---- Membership ----

# The number of points with x below the value (operator <), or not above it (operator <=).
proc oracle::rank {points operator value} {
  set low 0
  set high [llength $points]
  while {$low < $high} {
    set middle [expr {($low + $high) / 2}]
    if {[tcl::mathop::$operator [lindex $points $middle 0] $value]} {
      set low [expr {$middle + 1}]
    } else {
      set high $middle
    }
  }
  return $low
}

# {a b c} such that a X + b Y + c is positive to the left of the line, for points of this scale.
proc oracle::line {ends scale} {
  set fine [expr {max($scale, [scale_of $ends])}]
  lassign [lmap value $ends {whole $value $fine}] x0 y0 x1 y1
  set shift [expr {$fine - $scale}]
  list [expr {($y0 - $y1) << $shift}] [expr {($x1 - $x0) << $shift}] [expr {$x0 * $y1 - $x1 * $y0}]
}

# Updates the marks of points[first...] for one edge: 2 is set for a point on it, and 1 is flipped
# for a point whose upward ray crosses it. An edge owns its left end and not its right.
proc oracle::mark_edge {marks_name first set x0 y0 x1 y1} {
  upvar 1 $marks_name marks
  lassign $set scale points
  if {$x0 > $x1} {
    lassign [list $x1 $y1 $x0 $y0] x0 y0 x1 y1
  }
  set from [rank $points < $x0]
  set span [lrange $points $from [rank $points <= $x1]-1]
  if {[llength $span] == 0} return
  lassign [line [list $x0 $y0 $x1 $y1] $scale] a b c
  lassign [lsort -real [list $y0 $y1]] bottom top
  set at [expr {$from - $first - 1}]
  foreach point $span {
    incr at
    lassign $point x y id X Y
    if {$y > $top} continue
    set side [expr {$y < $bottom ? -1 : $a * $X + $b * $Y + $c}]
    if {$side == 0} {
      lset marks $at 2
    } elseif {$side < 0 && $x < $x1} {
      lset marks $at [expr {[lindex $marks $at] ^ 1}]
    }
  }
}

# The positions of the points on a polygon's boundary, or inside it by the even-odd rule.
proc oracle::positions {set polygon} {
  set xs [lsort -real [lmap {x y} [concat {*}$polygon] {expr {double($x)}}]]
  if {[llength $xs] == 0} return
  set first [rank [lindex $set 1] < [lindex $xs 0]]
  set marks [lrepeat [expr {[rank [lindex $set 1] <= [lindex $xs end]] - $first}] 0]
  foreach ring $polygon {
    set ring [lmap value $ring {expr {double($value)}}]
    lassign [lrange $ring end-1 end] x0 y0
    foreach {x1 y1} $ring {
      mark_edge marks $first $set $x0 $y0 $x1 $y1
      lassign [list $x1 $y1] x0 y0
    }
  }
  set positions {}
  foreach mark $marks {
    if {$mark} {
      lappend positions $first
    }
    incr first
  }
  return $positions
}

proc oracle::in_disc {set x y radius} {
  lassign $set scale points
  set fine [expr {max($scale, [scale_of [list $x $y $radius]])}]
  lassign [lmap value [list $x $y $radius] {whole $value $fine}] x y radius
  set shift [expr {$fine - $scale}]
  set square [expr {$radius ** 2}]
  list $scale [lmap point $points {
    lassign $point - - - X Y
    if {(($X << $shift) - $x) ** 2 + (($Y << $shift) - $y) ** 2 > $square} continue
    set point
  }]
}

proc oracle::inside {set region} {
  switch -- [lindex $region 0] {
    * {return $set}
    disc {return [in_disc $set {*}[lrange $region 1 end]]}
  }
  lassign $set scale points
  set positions {}
  foreach polygon $region {
    lappend positions {*}[positions $set $polygon]
  }
  list $scale [lmap at [lsort -integer -unique $positions] {lindex $points $at}]
}

# ---- Hulls ----

# The points that are the highest or the lowest so far, ties included.
proc oracle::records {points} {
  set low Inf
  set high -Inf
  lmap point $points {
    set y [lindex $point 1]
    if {$y > $low && $y < $high} continue
    if {$y < $low} {set low $y}
    if {$y > $high} {set high $y}
    set point
  }
}

# One half of Andrew's monotone chain, without its last point.
proc oracle::chain {points} {
  set chain {}
  set top -1
  foreach point $points {
    lassign $point - - - X Y
    while {$top >= 1} {
      lassign [lindex $chain [expr {$top - 1}]] - - - X0 Y0
      lassign [lindex $chain $top] - - - X1 Y1
      if {($X1 - $X0) * ($Y - $Y0) > ($Y1 - $Y0) * ($X - $X0)} break
      incr top -1
    }
    lset chain [incr top] $point
  }
  lrange $chain 0 $top-1
}

# The first point at each location.
proc oracle::distinct {points} {
  lassign {Inf Inf} last_x last_y
  lmap point $points {
    lassign $point x y
    if {$x == $last_x && $y == $last_y} continue
    set last_x $x
    set last_y $y
    set point
  }
}

# A point with higher and lower points both before it and after it is no vertex, so only the
# records from either end go through the chain.
proc oracle::hull {set} {
  lassign $set scale points
  set points [concat [records $points] [records [lreverse $points]]]
  set points [lsort -real -index 1 [lsort -integer -index 2 $points]]
  set points [distinct [lsort -real -index 0 $points]]
  if {[llength $points] > 1} {
    set points [concat [chain $points] [chain [lreverse $points]]]
  }
  rows [list $scale $points]
}

# ---- Measures ----

# The sum over a hull's edges of a function of their whole coordinates, and the scale of these.
proc oracle::edge_sum {rows term} {
  set values [coordinates $rows]
  set scale [scale_of $values]
  set values [lmap value $values {whole $value $scale}]
  lassign [lrange $values end-1 end] x0 y0
  set function [list {x0 y0 x1 y1} $term]
  set sum 0
  foreach {x1 y1} $values {
    incr sum [apply $function $x0 $y0 $x1 $y1]
    lassign [list $x1 $y1] x0 y0
  }
  list $sum $scale
}

proc oracle::perimeter {rows} {
  if {[llength $rows] == 0} {return NULL}
  lassign [edge_sum $rows {expr {isqrt((($x1 - $x0) ** 2 + ($y1 - $y0) ** 2) << 120)}}] sum scale
  real $sum [expr {-$scale - 60}]
}

proc oracle::area {rows} {
  if {[llength $rows] == 0} {return NULL}
  lassign [edge_sum $rows {expr {$x0 * $y1 - $x1 * $y0}}] sum scale
  real $sum [expr {-2 * $scale - 1}]
}
