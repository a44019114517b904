# Seeded point sets and regions. All of them draw on rand(), which `test` seeds.

set PI [expr {acos(-1)}]

proc random_real {low high} {
  set share [expr {rand()}]
  expr {$low * (1 - $share) + $high * $share}
}

proc random_int {low high} {
  expr {$low + entier(rand() * ($high - $low + 1))}
}

proc random_choice {items} {
  lindex $items [random_int 0 [expr {[llength $items] - 1}]]
}

# ---- Points ----

# For each kind, a script that gives point i of n. `side` is about the root of n, `turn` is a
# random angle, and u and v are random in (0, 1).
set POINT_SCRIPTS {
  uniform {list $u $v}
  lattice {list [expr {double($i % $side)}] [expr {double($i / $side)}]}
  decimal_lattice {list [expr {($i % $side) / 10.0}] [expr {($i / $side) / 10.0}]}
  duplicates {list [expr {floor($u * 7) - 3}] [expr {floor($v * 7) - 3}]}
  one_location {list 2.5 -1.5}
  vertical {list 3.0 [expr {floor($v * $n)}]}
  horizontal {list [expr {floor($u * $n)}] -3.0}
  diagonal {list $u $u}
  collinear {list [expr {3 * floor($u * $n)}] [expr {7 - 2 * floor($u * $n)}]}
  nearly_collinear {list $u [nudge [expr {0.1 + $u / 3}] [random_int -2 2]]}
  ulp_grid {list [nudge 0.5 [random_int -$side $side]] [nudge 12.0 [random_int -$side $side]]}
  circle {list [expr {cos($turn)}] [expr {sin($turn)}]}
  parabola {list [expr {double($i - $n / 2)}] [expr {double(($i - $n / 2) ** 2) / $n}]}
  rings {
    set radius [expr {1 + $i % 3}]
    list [expr {$radius * cos($turn)}] [expr {$radius * sin($turn)}]
  }
  repeated_circle {
    set turn [expr {2 * $::PI * floor($u * $n / 4) / ceil($n / 4.0)}]
    list [expr {cos($turn)}] [expr {sin($turn)}]
  }
  diamond {
    set x [expr {floor($u * $n)}]
    list [expr {$i % 2 ? $x : -$x}] [expr {$v < 0.5 ? 3 * ($n - $x) : 2 * ($x - $n)}]
  }
  astroid {list [expr {cos($turn) ** 3}] [expr {sin($turn) ** 3}]}
  rounded_circle {list [expr {floor($n * cos($turn) / 4)}] [expr {floor($n * sin($turn) / 4)}]}
  thin_ellipse {list [expr {cos($turn)}] [expr {0.7 * cos($turn) + 1e-9 * sin($turn)}]}
  clusters {
    list [expr {$i % 5 + $u ** 4 * cos($turn)}] [expr {$i * $i % 5 + $u ** 4 * sin($turn)}]
  }
  utm {list [expr {500000 + floor($u * 1e4) / 1e3}] [expr {5400000 + floor($v * 1e4) / 1e3}]}
  utm_circle {list [expr {500000 + cos($turn)}] [expr {5400000 + sin($turn)}]}
  outliers {
    set radius [expr {$i % 97 == 5 ? 10.0 ** (6 + 20 * $u) : 1}]
    list [expr {$radius * cos($turn)}] [expr {$radius * sin($turn)}]
  }
  huge {list [expr {(2 * $u - 1) * 1.7e308}] [expr {(2 * $v - 1) * 1.7e308}]}
  huge_circle {list [expr {1e200 * cos($turn)}] [expr {1e200 * sin($turn)}]}
  tiny_circle {list [expr {1e-200 * cos($turn)}] [expr {1e-200 * sin($turn)}]}
  subnormal {list [nudge 0.0 [random_int -$side $side]] [nudge 0.0 [random_int -$side $side]]}
  mixed_exponents {
    list [expr {cos($turn) * 10.0 ** (600 * $u - 300)}] [expr {sin($turn) * 10.0 ** (600 * $v - 300)}]
  }
}
set POINT_KINDS [dict keys $POINT_SCRIPTS]

proc random_points {kind n} {
  apply [list n [string map [list SCRIPT [dict get $::POINT_SCRIPTS $kind]] {
    set side [expr {isqrt($n) + 1}]
    set coordinates {}
    for {set i 0} {$i < $n} {incr i} {
      set u [expr {rand()}]
      set v [expr {rand()}]
      set turn [expr {2 * $::PI * rand()}]
      lappend coordinates {*}[if 1 {SCRIPT}]
    }
    return $coordinates
  }]] $n
}

set ORIENTATION_OPTIONS {
  orientations='0,45,90,135'  orientations='0,90'  orientations='0,60,120'
  orientations='2:1,3:-2'  orientations='90,1e-9,89.999'
}

# ---- Regions ----

set CONVEX_KINDS {rectangle triangle octagon hexagon rotated through_points sliver}
set GENERAL_KINDS {star comb holes parts adjacent overlapping crossing flat}
set REGION_KINDS [concat $CONVEX_KINDS $GENERAL_KINDS]
set DISC_KINDS {framed_disc touching_disc dot distant_disc}

namespace eval shape {}

proc random_region {kind coordinates} {
  if {[llength $coordinates] == 0} {
    set coordinates {0.0 0.0 1.0 1.0}
  }
  if {$kind in $::DISC_KINDS} {
    return [disc {*}[lmap value [shape::$kind $coordinates] {shape::finite $value}]]
  }
  lmap polygon [shape::$kind $coordinates] {
    lmap ring $polygon {shape::disguise $ring}
  }
}

# The same ring from any start, in either direction, closed or not, perhaps with a vertex twice.
proc shape::disguise {ring} {
  set vertices [lmap {x y} $ring {list [finite $x] [finite $y]}]
  set start [random_int 0 [expr {[llength $vertices] - 1}]]
  set vertices [concat [lrange $vertices $start end] [lrange $vertices 0 $start-1]]
  if {rand() < 0.5} {
    set vertices [lreverse $vertices]
  }
  if {rand() < 0.2} {
    set vertices [linsert $vertices $start [lindex $vertices $start]]
  }
  if {rand() < 0.8} {
    lappend vertices [lindex $vertices 0]
  }
  concat {*}$vertices
}

proc shape::finite {value} {
  expr {max(-1.7976931348623157e308, min(1.7976931348623157e308, double($value)))}
}

# Some of the points, so that regions pass exactly through them.
proc shape::pick {coordinates count} {
  set picked {}
  for {set i 0} {$i < $count} {incr i} {
    set at [expr {2 * [random_int 0 [expr {[llength $coordinates] / 2 - 1}]]}]
    lappend picked {*}[lrange $coordinates $at $at+1]
  }
  return $picked
}

proc shape::bounds {coordinates} {
  set xs [lsort -real [lmap {x y} $coordinates {set x}]]
  set ys [lsort -real [lmap {x y} $coordinates {set y}]]
  list [lindex $xs 0] [lindex $ys 0] [lindex $xs end] [lindex $ys end]
}

# The bounding box of a few of the points.
proc shape::frame {coordinates} {
  bounds [pick $coordinates [random_choice {2 3 5 12}]]
}

# A centre and a radius on the scale of the points.
proc shape::framed_disc {coordinates} {
  lassign [frame $coordinates] x0 y0 x1 y1
  set radius [expr {max($x1 / 2 - $x0 / 2, $y1 / 2 - $y0 / 2)}]
  list [expr {$x0 / 2 + $x1 / 2}] [expr {$y0 / 2 + $y1 / 2}] [finite [expr {$radius * 1.1}]]
}

# A circle round a centre that passes through one of the points, as nearly as a double allows.
proc shape::reaching {x y coordinates} {
  lassign [pick $coordinates 1] far_x far_y
  set radius [finite [expr {hypot([finite [expr {$far_x - $x}]], [finite [expr {$far_y - $y}]])}]]
  list $x $y [expr {$radius < 1e308 ? max(0.0, [nudge $radius [random_int -1 1]]) : $radius}]
}

proc shape::touching_disc {coordinates} {
  reaching {*}[pick $coordinates 1] $coordinates
}

proc shape::dot {coordinates} {
  list {*}[pick $coordinates 1] 0.0
}

# So large that among the points its rim is almost straight.
proc shape::distant_disc {coordinates} {
  lassign [framed_disc $coordinates] x y radius
  set far [finite [expr {$radius * 10.0 ** [random_int 1 17]}]]
  lassign [around $x $y [list $far] [random_choice [list 0 [random_real 0 7]]]] x y
  reaching [finite $x] [finite $y] $coordinates
}

# Vertices at even angles from `phase`, each at the next of the radii.
proc shape::around {x y radii phase} {
  set ring {}
  foreach radius $radii {
    lappend ring [expr {$x + $radius * cos($phase)}] [expr {$y + $radius * sin($phase)}]
    set phase [expr {$phase + 2 * $::PI / [llength $radii]}]
  }
  return $ring
}

proc shape::rectangle {coordinates} {
  lassign [frame $coordinates] x0 y0 x1 y1
  region [list $x0 $y0 $x1 $y0 $x1 $y1 $x0 $y1]
}

proc shape::triangle {coordinates} {
  lassign [frame $coordinates] x0 y0 x1 y1
  set leg [finite [expr {max($x1 - $x0, $y1 - $y0)}]]
  lassign [random_choice [list [list $x0 $leg] [list $x1 [expr {-$leg}]]]] x dx
  lassign [random_choice [list [list $y0 $leg] [list $y1 [expr {-$leg}]]]] y dy
  region [list $x $y [expr {$x + $dx}] $y $x [expr {$y + $dy}]]
}

proc shape::octagon {coordinates} {
  lassign [frame $coordinates] x0 y0 x1 y1
  set cut [expr {min($x1 / 4 - $x0 / 4, $y1 / 4 - $y0 / 4)}]
  lassign [list [expr {$x0 + $cut}] [expr {$x1 - $cut}]] left right
  lassign [list [expr {$y0 + $cut}] [expr {$y1 - $cut}]] low high
  region [list $left $y0 $right $y0 $x1 $low $x1 $high $right $y1 $left $y1 $x0 $high $x0 $low]
}

proc shape::hexagon {coordinates} {
  lassign [framed_disc $coordinates] x y radius
  region [around $x $y [lrepeat 6 $radius] 0]
}

proc shape::rotated {coordinates} {
  lassign [framed_disc $coordinates] x y radius
  region [around $x $y [lrepeat [random_choice {3 4 5 7 40}] $radius] [random_real 0 7]]
}

proc shape::through_points {coordinates} {
  set picked [numbered [pick $coordinates [random_int 3 12]]]
  region [coordinates [oracle::hull [oracle::points $picked]]]
}

proc shape::sliver {coordinates} {
  lassign [pick $coordinates 2] x0 y0 x1 y1
  region [list $x0 $y0 $x1 [nudge $y1 -1] $x1 [nudge $y1 1]]
}

proc shape::star {coordinates} {
  lassign [framed_disc $coordinates] x y radius
  set radii [lmap - [lrepeat [random_choice {5 12 90}] -] {expr {$radius * (0.3 + 0.7 * rand())}}]
  region [around $x $y $radii [random_real 0 7]]
}

# Teeth that point sideways, so that a vertical line meets the region several times.
proc shape::comb {coordinates} {
  lassign [frame $coordinates] x0 y0 x1 y1
  set ys [lsort -real [lmap {x y} [pick $coordinates 8] {set y}]]
  set gum [expr {$x0 * 0.75 + $x1 * 0.25}]
  set ring [list $x0 [lindex $ys end] $x0 [lindex $ys 0]]
  foreach {low high} $ys {
    lappend ring $gum $low $x1 $low $x1 $high $gum $high
  }
  region $ring
}

# The holes may touch or cross each other and the outer ring.
proc shape::holes {coordinates} {
  region {*}[lmap kind {rectangle through_points octagon} {lindex [$kind $coordinates] 0 0}]
}

proc shape::parts {coordinates} {
  lassign [framed_disc $coordinates] - - radius
  lmap {x y} [pick $coordinates [random_int 2 9]] {
    list [around $x $y [lrepeat [random_int 3 6] [expr {$radius / 4}]] [random_real 0 7]]
  }
}

# Triangles that share edges.
proc shape::adjacent {coordinates} {
  set strip [pick $coordinates 5]
  lmap start {0 2 4} {list [lrange $strip $start $start+5]}
}

proc shape::overlapping {coordinates} {
  set twice [through_points $coordinates]
  concat $twice [rectangle $coordinates] [holes $coordinates] $twice
}

proc shape::crossing {coordinates} {
  region [pick $coordinates [random_int 4 12]]
}

# Polygons of no area: a point, a segment, and a path that comes back on itself.
proc shape::flat {coordinates} {
  lassign [lmap {x y} [pick $coordinates 4] {list $x $y}] a b c d
  random_choice [list [region [concat $a $a $a]] [region [concat $a $b $a]] \
    [region [concat $a $b $c $d $c $b]]]
}
