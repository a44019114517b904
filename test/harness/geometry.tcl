# Rows and regions as Tcl lists, and their way into SQL.

proc region {args} {
  list $args
}

proc box {x0 y0 x1 y1} {
  region [list $x0 $y0 $x1 $y0 $x1 $y1 $x0 $y1 $x0 $y0]
}

proc numbered {coordinates {id 1}} {
  set rows {}
  foreach {x y} $coordinates {
    lappend rows $id $x $y
    incr id
  }
  return $rows
}

# Rows with distinct ids of both signs, in no order: 1000003 is prime.
proc scattered {coordinates} {
  set rows {}
  set step 0
  foreach {x y} $coordinates {
    lappend rows [expr {[incr step] * 377123 % 1000003 - 1000}] $x $y
  }
  return $rows
}

proc coordinates {rows} {
  set coordinates {}
  foreach {id x y} $rows {
    lappend coordinates $x $y
  }
  return $coordinates
}

proc nudge {value steps} {
  binary scan [binary format q [expr {abs($value)}]] w bits
  set bits [expr {($value < 0 ? -$bits : $bits) + $steps}]
  binary scan [binary format w [expr {abs($bits)}]] q value
  expr {$bits < 0 ? -$value : $value}
}

proc polygon_wkb {polygon} {
  set wkb [binary format cii 1 3 [llength $polygon]]
  foreach ring $polygon {
    append wkb [binary format iq* [expr {[llength $ring] / 2}] $ring]
  }
  return $wkb
}

proc disc {x y radius} {
  list disc [expr {double($x)}] [expr {double($y)}] [expr {double($radius)}]
}

proc region_wkb {region} {
  switch -- [lindex $region 0] {
    * {return [binary format a *]}
    disc {return [binary format a4q3 \x02OCD [lrange $region 1 end]]}
  }
  if {[llength $region] == 1} {
    return [polygon_wkb [lindex $region 0]]
  }
  set wkb [binary format cii 1 6 [llength $region]]
  foreach polygon $region {
    append wkb [polygon_wkb $polygon]
  }
  return $wkb
}

proc hull_wkb {coordinates} {
  switch [llength $coordinates] {
    0 {return NULL}
    2 {binary format ciq* 1 1 $coordinates}
    4 {binary format ciiq* 1 2 2 $coordinates}
    default {polygon_wkb [list [concat $coordinates [lrange $coordinates 0 1]]]}
  }
}

proc wkt_list {items} {
  expr {[llength $items] > 0 ? "([join $items ,])" : " EMPTY"}
}

proc region_wkt {region} {
  if {[lindex $region 0] in {* disc}} {
    return $region
  }
  set polygons [lmap polygon $region {
    wkt_list [lmap ring $polygon {wkt_list [lmap {x y} $ring {string cat $x " " $y}]}]
  }]
  if {[llength $region] == 1} {
    return POLYGON[lindex $polygons 0]
  }
  return MULTIPOLYGON[wkt_list $polygons]
}

# The nested lists of a geometry's WKT: for a polygon, its rings.
proc wkt_lists {wkt} {
  lindex [string map {( " \{" ) "\} " , " "} [string range $wkt [string first ( $wkt] end]] 0
}

proc wkt_region {wkt} {
  expr {[string match MULTI* $wkt] ? [wkt_lists $wkt] : [list [wkt_lists $wkt]]}
}

proc insert_rows {rows {table pts} {db db}} {
  set sql "INSERT INTO $table VALUES(\$id, \$x, \$y)"
  $db transaction {
    foreach {id x y} $rows {
      set id [expr {wide($id)}]
      set x [expr {double($x)}]
      set y [expr {double($y)}]
      $db eval $sql
    }
  }
}

# The columns have no type, since REAL affinity would store -0.0 as 0.
proc make_index {rows {options ""} {db db}} {
  $db eval {CREATE TABLE pts(id INTEGER PRIMARY KEY, x, y)}
  insert_rows $rows pts $db
  $db eval "CREATE VIRTUAL TABLE idx USING ochull(pts, x, y[expr {$options ne "" ? ", " : ""}]$options)"
}
