# Seeded sets of regions. A set is a dictionary:
#   name     tells the set apart from every other
#   filter   how the peer selects a region's points; see spatialite.tcl
#   convex   whether each region is a disc or one convex counter-clockwise ring
#   wkbs     the regions
#   changed  present if they are asked of a dataset that has been written to
# Vertices are not snapped to a grid, so a slanted edge is in its orientation only up to rounding.

namespace eval regions {
  variable pi [expr {acos(-1)}]
  variable oriented {rectangle triangle octagon}
  variable filters {rectangle box strip box triangle diagonal octagon diagonals}

  proc between {low high} {
    expr {$low + ($high - $low) * rand()}
  }

  # A set of `count` regions, each the coordinates that the script gives.
  proc generate {name shape count script} {
    variable filters
    expr {srand([zlib crc32 $name])}
    for {set i 0} {$i < $count} {incr i} {
      lappend wkbs [wkb::polygon [uplevel 1 $script]]
    }
    dict create name "$name $count" convex 1 wkbs $wkbs \
      filter [expr {[dict exists $filters $shape] ? [dict get $filters $shape] : "intersects"}]
  }

  # A random shape of one kind round the origin, of area 1.
  proc outline {shape} {
    variable pi
    set angle [between 0 [expr {2 * $pi}]]
    set ring [switch -glob $shape {
      rectangle {box [between 0.7 1.4]}
      strip {box 1e5}
      triangle {quarter_turns {-1 -1 2 -1 -1 2} [expr {int(4 * rand())}]}
      octagon {octagon}
      hexagon {turn [regular 6] $angle}
      wedge {turn [regular 3] $angle}
      needle {turn [box 1e3] $angle}
      post {box 1e-5}
      comb {list -2 -2 2 -2 2 -1 -1 -1 -1 0 2 0 2 1 -1 1 -1 2 -2 2}
      *-gon {turn [regular [scan $shape %d]] $angle}
    }]
    place $ring [expr {1 / sqrt([area $ring])}] 0 0
  }

  proc box {aspect} {
    list -$aspect -1 $aspect -1 $aspect 1 -$aspect 1
  }

  proc octagon {} {
    set a [expr {sqrt(2) - 1}]
    list -$a -1 $a -1 1 -$a 1 $a $a 1 -$a 1 -1 $a -1 -$a
  }

  proc regular {sides} {
    variable pi
    for {set i 0} {$i < $sides} {incr i} {
      lappend ring {*}[turn {1 0} [expr {2 * $pi * $i / $sides}]]
    }
    return $ring
  }

  # A concave outline of about area 1, with ever finer bays down to the spacing of its vertices.
  proc ragged {vertices} {
    variable pi
    set waves {}
    for {set frequency 3} {$frequency < $vertices / 3} {set frequency [expr {2 * $frequency + 1}]} {
      lappend waves $frequency [expr {0.3 / $frequency}]
    }
    for {set i 0} {$i < $vertices} {incr i} {
      set angle [expr {2 * $pi * $i / $vertices}]
      set radius [expr {1 / sqrt($pi)}]
      foreach {frequency height} $waves {
        set radius [expr {$radius + $height * sin($frequency * ($angle + 1))}]
      }
      lappend ring [expr {$radius * cos($angle)}] [expr {$radius * sin($angle)}]
    }
    return $ring
  }

  proc quarter_turns {ring turns} {
    for {} {$turns > 0} {incr turns -1} {
      set ring [concat {*}[lmap {x y} $ring {list [expr {-$y}] $x}]]
    }
    return $ring
  }

  proc turn {ring angle} {
    foreach {x y} $ring {
      lappend turned [expr {$x * cos($angle) - $y * sin($angle)}] \
        [expr {$x * sin($angle) + $y * cos($angle)}]
    }
    return $turned
  }

  proc place {ring scale dx dy} {
    foreach {x y} $ring {
      lappend placed [expr {$x * $scale + $dx}] [expr {$y * $scale + $dy}]
    }
    return $placed
  }

  proc area {ring} {
    set area 0
    foreach edge [wkb::edges $ring] {
      lassign $edge x0 y0 x1 y1
      set area [expr {$area + ($x0 * $y1 - $x1 * $y0) / 2.0}]
    }
    return $area
  }

  # The least and the greatest value of a*x + b*y on the ring.
  proc span {ring a b} {
    set values [lsort -real [lmap {x y} $ring {expr {$a * $x + $b * $y}}]]
    list [lindex $values 0] [lindex $values end]
  }

  # Scales a ring of area 1 to `share`, and puts it anywhere within the unit square.
  proc drop {ring share} {
    set scale [expr {sqrt($share)}]
    place $ring $scale {*}[lmap {a b} {1 0 0 1} {
      lassign [span $ring $a $b] low high
      between [expr {-$low * $scale}] [expr {1 - $high * $scale}]
    }]
  }

  # Regions that each cover a share of the unit square.
  proc covering {shape share {count 1000}} {
    generate "$shape $share" $shape $count {drop [outline $shape] $share}
  }

  # Discs that each cover a share of the unit square.
  proc discs {share {count 1000}} {
    variable pi
    set radius [expr {sqrt($share / $pi)}]
    expr {srand([zlib crc32 "discs $share"])}
    dict create name "discs $share $count" filter disc convex 1 wkbs [lmap - [lrepeat $count -] {
      binary format a4qqq \x02OCD {*}[lmap - {x y} {between $radius [expr {1 - $radius}]}] $radius
    }]
  }

  # A set of regions that need not be convex, which the peer intersects with all points at once.
  proc general {name count script} {
    dict replace [uplevel 1 [list regions::generate $name $name $count $script]] filter overlay convex 0
  }

  # They cover a quarter of the unit square, and are then moved by `shift` along both axes.
  proc ragged_borders {vertices count {shift 0}} {
    set outline [ragged $vertices]
    general "ragged $vertices" $count {place [drop $outline 0.25] 1 $shift $shift}
  }

  proc countries {} {
    connection::with db [connection::open [datasets::imported countries] [product::extension]] {
      set wkbs [$db eval {SELECT ochull_aswkb(wkt) FROM csv}]
    }
    dict create name countries filter intersects convex 0 wkbs $wkbs
  }

  # Long edges to and fro across the middle of the unit square, turned by a share of a full turn.
  proc zigzag {vertices turned} {
    variable pi
    for {set i 0} {$i < $vertices} {incr i} {
      lappend ring [expr {$i % 2 ? 0.45 : -0.45}] [expr {0.9 * $i / $vertices - 0.45}]
    }
    lappend ring -0.46 0.45 -0.46 -0.45
    general "zigzag $vertices $turned" 1 {place [turn $ring [expr {2 * $pi * $turned}]] 1 0.5 0.5}
  }

  # A band that winds outward from the middle of the unit square.
  proc spiral {turns vertices} {
    variable pi
    set half [expr {$vertices / 2}]
    for {set i 0} {$i < $vertices} {incr i} {
      set along [expr {double($turns) * ($i < $half ? $i : $vertices - 1 - $i) / $half}]
      set radius [expr {0.48 * ($along + ($i < $half ? 0 : 0.5)) / $turns}]
      lappend ring {*}[turn [list $radius 0] [expr {2 * $pi * $along}]]
    }
    general "spiral $turns $vertices" 1 {place $ring 1 0.5 0.5}
  }

  # Regions over a quarter of the lattice, whose vertices are points of it.
  proc on_lattice {shape} {
    general "$shape lattice" 100 {
      lmap value [drop [outline $shape] 0.25] {expr {round($value * 1000) / 1000.0}}
    }
  }

  proc across_axis {shape} {
    generate "$shape axis" $shape 100 {place [outline $shape] 0.5 [between 0.3 0.7] [between -0.1 0.1]}
  }

  # Regions grown until they hold 12% of a sample of the dataset, and so over a tenth of it. The
  # script gives a centre, and may use the connection `db` with its table `sample`.
  proc holding {shape dataset centre {count 500}} {
    connection::with db [connection::open [datasets::path $dataset]] {
      $db eval {
        CREATE TEMP TABLE sample AS
          SELECT x, y FROM pts WHERE id % max(1, (SELECT max(id) FROM pts) / 4000) = 0
      }
      generate "$shape $dataset" $shape $count {grow $db [outline $shape] 0.12 {*}[eval $centre]}
    }
  }

  proc grow {db ring share cx cy} {
    # For each edge, the scale at which it reaches a point.
    set scales [lmap edge [wkb::edges $ring] {
      lassign $edge x0 y0 x1 y1
      set cross [expr {$x0 * $y1 - $x1 * $y0}]
      string cat [expr {($y1 - $y0) / $cross}] { * (x - $cx) + } \
        [expr {($x0 - $x1) / $cross}] { * (y - $cy)}
    }]
    set scale [$db onecolumn "
      SELECT max([join $scales ,]) AS scale FROM sample ORDER BY scale
      LIMIT 1 OFFSET (SELECT round(count(*) * $share) FROM sample)"]
    # A little larger: the peer's filter would be inexact for a point within rounding of an edge.
    place $ring [expr {$scale * [between 1.00001 1.0001]}] $cx $cy
  }

  # Centred from 0.003 to 0.3 off the unit circle's centre: near it every edge cuts the circle.
  proc on_circle {shape {count 500}} {
    holding $shape {circle 1000000} {
      turn [list [expr {0.003 * 100 ** rand()}] 0] [between 0 [expr {2 * $::regions::pi}]]
    } $count
  }

  proc on_data {shape dataset} {
    holding $shape $dataset {
      set where [expr {rand()}]
      $db eval {
        SELECT x, y FROM sample WHERE rowid > $where * (SELECT max(rowid) FROM sample) LIMIT 1
      }
    }
  }
}
