# The best that plain SQL allows on the unit square, with ochull_agg and no ochull index:
#
#   covering   an index on (x, y), so that a query reads no row of the table
#   tiles      the points clustered by tile, and a stored hull for each tile. A query takes the hulls
#              of the tiles inside the region, and scans only those on its boundary

namespace eval plain {
  variable grids {32 64 128 256}

  proc path {dataset} {
    variable grids
    set sql "ATTACH [connection::quote [datasets::path $dataset]] AS source;
      CREATE TABLE covered(x REAL, y REAL, id INTEGER, PRIMARY KEY (x, y, id)) WITHOUT ROWID;
      INSERT INTO covered SELECT x, y, id FROM source.pts ORDER BY 1, 2, 3;"
    foreach grid $grids {
      append sql "
        CREATE TABLE tiled${grid}(tile INTEGER, id INTEGER, x REAL, y REAL, PRIMARY KEY (tile, id))
          WITHOUT ROWID;
        INSERT INTO tiled$grid SELECT CAST(x * $grid AS INT) * $grid + CAST(y * $grid AS INT), id, x, y
          FROM source.pts ORDER BY 1, 2;
        CREATE TABLE tiles${grid}(i INTEGER, j INTEGER, x REAL, y REAL, hull BLOB, PRIMARY KEY (i, j))
          WITHOUT ROWID;
        INSERT INTO tiles$grid SELECT tile / $grid, tile % $grid, (tile / $grid + 0.5) / $grid,
          (tile % $grid + 0.5) / $grid, ochull_agg(x, y) FROM tiled$grid GROUP BY tile;"
    }
    datasets::cached [list plain {*}$dataset] $sql [list fill $sql]
  }

  proc fill {sql path} {
    connection::with db [connection::open $path [product::extension]] {$db eval $sql}
  }

  # A region's `box`, and SQL for whether it `holds` the point (x, y), and whether it wholly `covers`
  # or at all `meets` the square of half-side `half` round that point.
  proc conditions {wkb half} {
    if {[binary scan $wkb a4q3 mark disc] == 2 && $mark eq "\x02OCD"} {
      lassign $disc x y r
      set within "(DX) * (DX) + (DY) * (DY) <= [expr {$r * $r}]"
      return [dict create box [list [expr {$x - $r}] [expr {$x + $r}] [expr {$y - $r}] [expr {$y + $r}]] \
        holds [string map [list DX "x - $x" DY "y - $y"] $within] \
        covers [string map [list DX "abs(x - $x) + $half" DY "abs(y - $y) + $half"] $within] \
        meets [string map [list DX "abs(x - $x) - $half" DY "abs(y - $y) - $half"] \
                 [string map {(DX) max(DX,0) (DY) max(DY,0)} $within]]]
    }
    set ring [wkb::vertices $wkb]
    foreach edge [wkb::edges $ring] {
      lassign $edge x0 y0 x1 y1
      lassign [list [expr {$y0 - $y1}] [expr {$x1 - $x0}]] a b
      set form [expr {$a == 0 ? ($b > 0 ? "y" : "-y") : $b == 0 ? ($a > 0 ? "x" : "-x") : "$a * x + $b * y"}]
      if {$a == 0 || $b == 0} {
        lassign [list [expr {($a > 0) - ($a < 0)}] [expr {($b > 0) - ($b < 0)}]] a b
      }
      foreach name {holds covers meets} sign {0 1 -1} {
        dict lappend tests $name "$form >= [expr {$a * $x0 + $b * $y0 + $sign * (abs($a) + abs($b)) * $half}]"
      }
    }
    dict merge [dict map {name list} $tests {join $list " AND "}] \
      [dict create box [concat [regions::span $ring 1 0] [regions::span $ring 0 1]]]
  }

  proc covering_query {wkb} {
    set conditions [conditions $wkb 0]
    lassign [dict get $conditions box] x0 x1 y0 y1
    return "SELECT ochull_perimeter(ochull_agg(x, y)) FROM covered
      WHERE x BETWEEN $x0 AND $x1 AND y BETWEEN $y0 AND $y1 AND [dict get $conditions holds]"
  }

  proc tiles_query {grid wkb} {
    set conditions [conditions $wkb [expr {0.5 / $grid}]]
    dict with conditions {}
    lassign [lmap value $box {expr {int($value * $grid)}}] i0 i1 j0 j1
    for {set i $i0} {$i <= $i1} {incr i} {
      lappend columns $i
    }
    return "SELECT ochull_perimeter(ochull_agg(iif($covers, hull,
        (SELECT ochull_agg(x, y) FROM tiled$grid WHERE tile = i * $grid + j AND $holds))))
      FROM tiles$grid WHERE i IN ([join $columns ,]) AND j BETWEEN $j0 AND $j1 AND $meets"
  }

  # Gives the `time` of a perimeter, and the `answers`, for a few of the regions. `query` makes a
  # region's SQL, which is prepared before it is timed.
  proc measure {db regions query} {
    set queries [lmap wkb [lrange [dict get $regions wkbs] 0 7] {{*}$query $wkb}]
    foreach sql $queries {$db eval $sql}
    set time [timing::steady {set answers [lmap sql $queries {$db onecolumn $sql}]}]
    dict create time [expr {$time / [llength $queries]}] answers $answers
  }

  proc covering {db regions} {
    measure $db $regions plain::covering_query
  }

  # With the `grid` that is fastest for these regions.
  proc tiles {db regions} {
    variable grids
    set runs [lmap grid $grids {
      dict replace [measure $db $regions [list plain::tiles_query $grid]] grid $grid
    }]
    lindex [lsort -real -index 1 $runs] 0
  }
}
