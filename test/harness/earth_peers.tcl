# Checks of hulls on the Earth by GeographicLib's programs, and by GEOS inside SpatiaLite.

# The unit vector of a point, its longitude counted from `origin`.
proc unit_vector {x y origin} {
  lassign [earth::sincos [expr {[earth::rounded [lindex [earth::normal $x 0] 0]] - $origin}]] sin cos
  lassign [earth::sincos [earth::rounded $y]] rise run
  list [expr {$run * $cos}] [expr {$run * $sin}] $rise
}

# Points from the start of an arc up to its end but without it, by halving it `depth` times.
proc along_arc {a b depth} {
  if {$depth == 0} {
    return [list $a]
  }
  set sum [lmap p $a q $b {expr {$p + $q}}]
  set length [expr {sqrt([earth::dot $sum $sum])}]
  set middle [lmap part $sum {expr {$part / $length}}]
  concat [along_arc $a $middle [expr {$depth - 1}]] [along_arc $middle $b [expr {$depth - 1}]]
}

# The coordinates of a hull with each edge in 2^depth pieces, or in fewer if it is short. Nothing
# comes back if an edge's ends are so nearly opposite that halving it would lose their digits.
proc densified {hull depth} {
  set corners [coordinates $hull]
  set coordinates {}
  foreach {x0 y0} $corners {x1 y1} [concat [lrange $corners 2 end] [lrange $corners 0 1]] {
    set origin [earth::rounded $x0]
    set a [unit_vector $x0 $y0 $origin]
    set b [unit_vector $x1 $y1 $origin]
    set cosine [earth::dot $a $b]
    if {$cosine < -0.9999} return
    set spared [expr {$cosine > 1 - 1e-10 ? $depth : $cosine > 0.999 ? min($depth, 3) : 0}]
    foreach vector [along_arc $a $b [expr {$depth - $spared}]] {
      lassign $vector x y z
      lappend coordinates [scatter::wrapped [expr {$origin + atan2($y, $x) / $earth::DEGREE}]] \
        [expr {atan2($z, hypot($x, $y)) / $earth::DEGREE}]
    }
  }
  return $coordinates
}

# GeographicLib reads an E as "east", so numbers go to it without exponents.
proc planimeter {coordinates} {
  set lines [lmap {x y} $coordinates {format "%.20f %.20f" $y $x}]
  lrange [exec Planimeter -p 10 << [join $lines \n]] 1 2
}

# Planimeter joins points by geodesics. What that changes is a series in the square of their
# spacing, so three spacings give the limit. That is itself uncertain by a strip 100 nm wide.
proc expect_geographiclib {measures hull} {
  if {$hull eq "globe"} {
    set octant [lindex [planimeter {0 0 90 0 0 90}] 1]
    expect_earth_measures $measures [list 0 [expr {8 * $octant}]]
  } elseif {[llength [set coarse [densified $hull 6]]] > 0} {
    set limit [lmap a [planimeter $coarse] b [planimeter [densified $hull 7]] \
      c [planimeter [densified $hull 8]] {
      expr {($a - 20 * $b + 64 * $c) / 45}
    }]
    lassign $limit perimeter area
    expect_near [lindex $measures 0] $perimeter 1e-9 1e-3
    expect_near [lindex $measures 1] $area 1e-9 [expr {max(0.1, 1e-7 * $perimeter)}]
  }
}

# An upper bound on the metres from a point to a drawing. GEOS finds the nearest point on a map that
# is true to scale at the point's latitude.
proc metres_to_drawing {x y} {
  lassign [earth::normal $x $y] x y
  set scale [expr {max(cos($y * $earth::DEGREE), 1e-12)}]
  set degrees [db onecolumn {
    SELECT min(ST_Distance(ScaleCoords(shape, $scale, 1), MakePoint(($x + turn) * $scale, $y)))
    FROM drawing, (SELECT 0 AS turn UNION SELECT 360 UNION SELECT -360)
    WHERE turn = 0 OR abs($x) > 179.9 OR abs($y) > 89.9
  }]
  expr {$degrees * $earth::DEGREE * 6399594}
}

# SpatiaLite must be loaded. The drawing holds the points, and its border follows the hull's edges.
proc expect_drawing {wkb coordinates hull} {
  db eval {
    DROP TABLE IF EXISTS temp.drawing;
    CREATE TEMP TABLE drawing AS SELECT GeomFromWKB(@wkb) AS shape;
  }
  expect_sql {SELECT ST_IsValidReason(shape) FROM drawing} {{Valid Geometry}}
  set points [multipoint_wkb $coordinates]
  set outside [db onecolumn {
    SELECT coalesce(ochull_astext(AsBinary(ST_Difference(GeomFromWKB(@points), shape))), '') FROM drawing
  }]
  foreach {x y} [wkt_coordinates $outside] {
    set metres [metres_to_drawing $x $y]
    expect_true {$metres <= 10}
  }
  if {[llength $hull] > 3} {
    db eval {UPDATE drawing SET shape = ST_Boundary(shape) WHERE ST_Dimension(shape) = 2}
    set arcs [densified $hull 6]
    for {set i 0} {$i < 10 && [llength $arcs] > 0} {incr i} {
      set at [expr {2 * [random_int 0 [expr {[llength $arcs] / 2 - 1}]]}]
      set metres [metres_to_drawing {*}[lrange $arcs $at $at+1]]
      expect_true {$metres <= 10}
    }
  }
}
