# The oracle for hulls on the Earth. A point's ray is defined by a series in doubles, which is
# repeated here and checked against integer trigonometry in earth_hull.test. From the rays on, it has
# nothing in common with core/earth: it grows a cone a ray at a time, in integers of any size, and
# knows nothing of meridians, poles or the order of longitudes.

namespace eval earth {
  variable DEGREE [expr {3.141592653589793 / 180}]
  variable ODD {}
  variable EVEN {}
  apply {{} {
    set factorial 1
    for {set n 2} {$n <= 17} {incr n} {
      set factorial [expr {$factorial * $n}]
      lappend [expr {$n % 2 ? "::earth::ODD" : "::earth::EVEN"}] [expr {(-1.0) ** ($n / 2) / $factorial}]
    }
  }}
}

# ---- Rays ----

# A location's one name.
proc earth::normal {x y} {
  if {abs($y) == 90} {
    return [list 0.0 [expr {double($y)}]]
  }
  list [expr {$x >= 180 ? $x - 360.0 : $x + 0.0}] [expr {$y + 0.0}]
}

proc earth::normal_rows {rows} {
  set normal {}
  foreach {id x y} $rows {
    lappend normal $id {*}[normal $x $y]
  }
  return $normal
}

# The nearest multiple of 2^-44, ties going to the even one.
proc earth::rounded {degrees} {
  set steps [expr {$degrees * 2.0 ** 44}]
  set below [expr {entier(floor($steps))}]
  set middle [expr {$below + 0.5}]
  expr {($below + ($steps > $middle || ($steps == $middle && $below % 2))) / 2.0 ** 44}
}

proc earth::series {coefficients z} {
  set sum 0.0
  foreach {high low} [lreverse $coefficients] {
    set sum [expr {($low + $z * $high) + $z * $z * $sum}]
  }
  return $sum
}

proc earth::sincos {degrees} {
  set quarters [expr {round($degrees / 90.0)}]
  set rest [expr {$degrees - 90.0 * $quarters}]
  set x [expr {$rest * $::earth::DEGREE}]
  set z [expr {$x * $x}]
  set sin [expr {$x + $x * $z * [series $::earth::ODD $z]}]
  set cos [expr {1 + $z * [series $::earth::EVEN $z]}]
  if {abs($rest) == 45} {
    set cos [expr {sqrt(0.5)}]
    set sin [expr {$rest / 45 * $cos}]
  }
  for {set turns [expr {$quarters % 4}]} {$turns > 0} {incr turns -1} {
    lassign [list $cos [expr {-$sin}]] sin cos
  }
  list $sin $cos
}

# Three integers, in units of 2^-104.
proc earth::ray {x y} {
  set lat [rounded $y]
  if {abs($lat) == 90} {
    return [list 0 0 [expr {$lat > 0 ? 1 : -1}]]
  }
  lassign [sincos [rounded $x]] sin cos
  lassign [sincos $lat] rise run
  lmap part [list $cos $sin [expr {$rise / $run}]] {expr {entier($part * 2.0 ** 104)}}
}

proc earth::cross {a b} {
  lassign $a ax ay az
  lassign $b bx by bz
  list [expr {$ay * $bz - $az * $by}] [expr {$az * $bx - $ax * $bz}] [expr {$ax * $by - $ay * $bx}]
}

proc earth::dot {a b} {
  lassign $a ax ay az
  lassign $b bx by bz
  expr {$ax * $bx + $ay * $by + $az * $bz}
}

# ---- Hulls ----
# A cone is a list of rays, counter-clockwise, or "globe" once it holds two opposite directions.

proc earth::grow_flat_cone {cone ray} {
  lassign $cone a b
  if {[llength $cone] == 1} {
    return [expr {[cross $a $ray] eq {0 0 0} ? "globe" : [list $a $ray]}]
  }
  set normal [cross $a $b]
  set side [dot $normal $ray]
  if {$side != 0} {
    return [expr {$side > 0 ? [list $a $b $ray] : [list $b $a $ray]}]
  }
  set after_a [expr {[dot [cross $a $ray] $normal] > 0}]
  set before_b [expr {[dot [cross $ray $b] $normal] > 0}]
  dict get [list 11 $cone 10 [list $a $ray] 01 [list $ray $b] 00 globe] $after_a$before_b
}

# `sides` has the sign of the ray against each edge, the first of which leaves the first corner.
proc earth::grow_solid_cone {cone sides ray} {
  if {1 ni $sides} {
    return globe
  }
  set grown {}
  set before [lindex $sides end]
  foreach corner $cone after $sides {
    if {$before > 0 || $after > 0} {
      lappend grown $corner
    }
    if {$before > 0 && $after <= 0} {
      lappend grown $ray
    }
    set before $after
  }
  return $grown
}

# The rays are all different.
proc earth::cone {rays} {
  set cone [lrange $rays 0 0]
  set normals {}
  foreach ray [lrange $rays 1 end] {
    if {[llength $cone] < 3} {
      set cone [grow_flat_cone $cone $ray]
    } else {
      lassign $ray x y z
      set sides [lmap {a b c} $normals {
        set side [expr {$a * $x + $b * $y + $c * $z}]
        expr {($side > 0) - ($side < 0)}
      }]
      if {-1 ni $sides} continue
      set cone [grow_solid_cone $cone $sides $ray]
    }
    if {[llength $cone] == 1} break
    set normals {}
    foreach a $cone b [list {*}[lrange $cone 1 end] [lindex $cone 0]] {
      lappend normals {*}[cross $a $b]
    }
  }
  return $cone
}

# The canonical hull of rows {id x y ...} as rows, or "globe".
proc earth::hull {rows} {
  set rows [lsort -stride 3 -integer [normal_rows $rows]]
  set rows [lsort -stride 3 -real -index 1 [lsort -stride 3 -real -index 2 $rows]]
  set rank 0
  set first_at {}
  foreach {id x y} $rows {
    set ray [ray $x $y]
    if {![dict exists $first_at $ray]} {
      dict set first_at $ray [list [incr rank] $id $x $y]
    }
  }
  # In a scrambled order, few rays change the cone.
  set scrambled [lmap {ray row} $first_at {list $ray [expr {[lindex $row 0] * 618034 % 1000003}]}]
  set cone [cone [lmap pair [lsort -integer -index 1 $scrambled] {lindex $pair 0}]]
  if {$cone in {globe {}}} {
    return $cone
  }
  set corners [lmap ray $cone {dict get $first_at $ray}]
  set least [lindex [lsort -integer -index 0 -indices $corners] 0]
  set corners [concat [lrange $corners $least end] [lrange $corners 0 $least-1]]
  concat {*}[lmap corner $corners {lrange $corner 1 end}]
}

# ---- Regions ----

proc earth::is_uncut {ring} {
  lassign [lrange $ring end-1 end] x0 y0
  foreach {x y} $ring {
    if {abs($x - $x0) > 180 && abs($x - $x0) < 360 && $y != $y0} {
      return 1
    }
    lassign [list $x $y] x0 y0
  }
  return 0
}

# The edges {x0 y0 x1 y1 ...} of a ring and of its copies. Each end is shifted from the original.
proc earth::edge_copies {ring shifts} {
  set uncut [is_uncut $ring]
  set edges {}
  foreach {x0 y0} $ring {x1 y1} [concat [lrange $ring 2 end] [lrange $ring 0 1]] {
    set back [expr {$uncut && abs($x1 - $x0) > 180 ? round(($x1 - $x0) / 360.0) : 0}]
    foreach shift $shifts {
      lappend edges [expr {$x0 + 360.0 * $shift}] [expr {double($y0)}] \
        [expr {$x1 + 360.0 * ($shift - $back)}] [expr {double($y1)}]
    }
  }
  return $edges
}

# Whether a ring goes round the north pole. A ray northward then ends inside it.
proc earth::circles_north_pole {ring} {
  lassign {0 0} width height
  foreach {x0 y0 x1 y1} [edge_copies $ring 0] {
    set width [expr {$width + $x1 - $x0}]
    set height [expr {$height + ($x1 - $x0) * ($y0 + $y1)}]
  }
  expr {abs($width) > 180 && $height / $width >= 0}
}

# The positions of the points in a polygon, by the even-odd rule over some of its copies.
proc earth::positions {set polygon shifts} {
  set odd 0
  foreach ring $polygon {
    set odd [expr {$odd ^ [circles_north_pole $ring]}]
  }
  set marks [lrepeat [llength [lindex $set 1]] $odd]
  foreach ring $polygon {
    foreach {x0 y0 x1 y1} [edge_copies $ring $shifts] {
      if {max($x0, $x1) >= -180 && min($x0, $x1) < 180} {
        oracle::mark_edge marks 0 $set $x0 $y0 $x1 $y1
      }
    }
  }
  lsearch -all -exact -not $marks 0
}

# The subset of a point set, in normal form, that a region holds on the Earth. The region is within
# 540 degrees of Greenwich.
proc earth::inside {set region} {
  lassign $set scale points
  set positions {}
  foreach polygon $region {
    if {1 in [lmap ring $polygon {is_uncut $ring}]} {
      lappend positions {*}[positions $set $polygon {-2 -1 0 1 2}]
    } else {
      foreach shift {-720.0 -360.0 0.0 360.0 720.0} {
        lappend positions {*}[oracle::positions $set [lmap ring $polygon {
          concat {*}[lmap {x y} $ring {list [expr {$x + $shift}] $y}]
        }]]
      }
    }
    foreach ring $polygon {
      set ys [lsort -real [lmap {x y} $ring {set y}]]
      foreach pole {-90.0 90.0} {
        if {[llength $ys] > 0 && [lindex $ys 0] <= $pole && [lindex $ys end] >= $pole} {
          lappend positions {*}[lsearch -all -exact -real -index 1 $points $pole]
        }
      }
    }
  }
  list $scale [lmap at [lsort -integer -unique $positions] {lindex $points $at}]
}
