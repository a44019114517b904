# The peer's side: SpatiaLite, with rows in Hilbert order, its R*Tree, and every page in its cache.

namespace eval spatialite {
  variable connections {}

  # The points that the R*Tree offers for the region r. Joining is faster than IN (SELECT ...).
  variable in_bounds {xmin <= r.x1 AND xmax >= r.x0 AND ymin <= r.y1 AND ymax >= r.y0}

  # Which of those are in r. `overlay` keeps all, to intersect them with r in one call.
  variable in_box {x BETWEEN r.x0 AND r.x1 AND y BETWEEN r.y0 AND r.y1}
  variable filters [dict create \
    box $in_box \
    diagonal "x + r.slope * y BETWEEN r.s0 AND r.s1 AND $in_box" \
    diagonals "x + y BETWEEN r.s0 AND r.s1 AND x - y BETWEEN r.d0 AND r.d1 AND $in_box" \
    disc {(x - r.cx) * (x - r.cx) + (y - r.cy) * (y - r.cy) <= r.square} \
    intersects {ST_Intersects(r.border, geom) = 1} \
    overlay 1]

  variable calls {
    perimeter {ST_Perimeter(ConvexHull(POINTS))}
    area {ST_Area(ConvexHull(POINTS))}
    hull {AsBinary(ConvexHull(POINTS))}
    count {count(*)}
    rows {total(x + y)}
  }

  # ST_Perimeter gives a segment nothing; ochull goes there and back.
  variable perimeter_of_g {iif(Dimension(g) = 2, ST_Perimeter(g), 2 * ifnull(ST_Length(g), 0))}

  variable indexed_layout {
    SELECT InitSpatialMetaData(1, 'NONE');
    SELECT AddGeometryColumn('pts', 'geom', 0, 'POINT', 'XY');
    INSERT INTO pts(x, y, geom) SELECT x, y, MakePoint(x, y, 0) FROM clustered;
    SELECT CreateSpatialIndex('pts', 'geom');
  }

  # Filling an R*Tree with ten million points takes minutes. The peer only checks answers at that
  # size, so there each entry stands for a run of rows.
  variable run 8
  variable checking_layout [string map [list RUN $run] {
    ALTER TABLE pts ADD COLUMN geom AS (MakePoint(x, y, 0));
    INSERT INTO pts(x, y) SELECT x, y FROM clustered;
    CREATE VIRTUAL TABLE idx_pts_geom USING rtree(pkid, xmin, xmax, ymin, ymax);
    INSERT INTO idx_pts_geom
      SELECT min(id), min(x), max(x), min(y), max(y) FROM pts GROUP BY (id - 1) / RUN;
  }]

  proc only_checks {dataset} {
    expr {[llength $dataset] == 2 && [lindex $dataset 1] > 1000000}
  }

  proc connect {path} {
    set db [connection::open $path mod_spatialite \
      [connection::helper points] [connection::helper rim]]
    $db eval $connection::large_cache
    return $db
  }

  proc version {} {
    connection::with db [connect :memory:] {
      $db onecolumn {
        SELECT 'SpatiaLite ' || spatialite_version() || ' with GEOS ' ||
          substr(geos_version(), 1, instr(geos_version() || '-', '-') - 1)
      }
    }
  }

  proc path {dataset} {
    variable indexed_layout
    variable checking_layout
    set sql "
      ATTACH [connection::quote [datasets::path $dataset]] AS source;
      CREATE TEMP VIEW clustered AS
        SELECT x, y FROM source.pts,
          (SELECT min(x) AS x0, max(x) - min(x) AS width, min(y) AS y0, max(y) - min(y) AS height
           FROM source.pts)
        ORDER BY bench_hilbert((x - x0) / width, (y - y0) / height);
      $datasets::schema;
      [expr {[only_checks $dataset] ? $checking_layout : $indexed_layout}]"
    datasets::cached [list spatialite {*}$dataset] $sql [list fill $sql]
  }

  proc fill {sql path} {
    connection::with db [connect $path] {$db eval $sql}
  }

  # The one connection to a dataset, warm.
  proc open {dataset} {
    variable connections
    if {![dict exists $connections $dataset]} {
      set db [connect [path $dataset]]
      $db eval {
        PRAGMA temp_store = MEMORY;
        CREATE TEMP TABLE regions(id INTEGER PRIMARY KEY,
          x0, x1, y0, y1, slope, s0, s1, d0, d1, border, convex_wkb, claimed, cx, cy, square);
        SELECT total(x) FROM pts;
        SELECT total(xmin) FROM idx_pts_geom;
      }
      dict set connections $dataset $db
    }
    dict get $connections $dataset
  }

  # The constants of the hand-written filters: slope, then the bounds of x + slope*y and of x - y.
  proc diagonal_bounds {regions wkb} {
    if {[dict get $regions filter] ni {diagonal diagonals}} {
      return {0 0 0 0 0}
    }
    set ring [wkb::vertices $wkb]
    set slope -1
    foreach edge [wkb::edges $ring] {
      lassign $edge x0 y0 x1 y1
      if {($x1 - $x0) * ($y1 - $y0) < 0} {
        set slope 1
      }
    }
    list $slope {*}[regions::span $ring 1 $slope] {*}[regions::span $ring 1 -1]
  }

  # A 32-gon just outside a disc, with nearly the same box.
  proc polygon_round {x y r} {
    set half [expr {$regions::pi / 32}]
    set ring [regions::turn [regions::regular 32] $half]
    wkb::polygon [regions::place $ring [expr {1.000001 * $r / cos($half)}] $x $y]
  }

  proc store_regions {db regions {claims {}}} {
    set convex [dict get $regions convex]
    $db eval {DELETE FROM regions}
    foreach wkb [dict get $regions wkbs] claimed $claims {
      lassign {0 0 0} x y r
      if {[dict get $regions filter] eq "disc"} {
        binary scan $wkb x4qqq x y r
        set wkb [polygon_round $x $y $r]
      }
      lassign [diagonal_bounds $regions $wkb] slope s0 s1 d0 d1
      $db eval {
        INSERT INTO regions
          SELECT NULL, MbrMinX(g), MbrMaxX(g), MbrMinY(g), MbrMaxY(g), $slope + 0.0,
            $s0, $s1, $d0, $d1, g, iif($convex, @wkb, NULL), @claimed, $x, $y, $r * $r
          FROM (SELECT GeomFromWKB(@wkb, 0) AS g)
      }
    }
    # GEOS fails on a border that crosses itself. Repairing one keeps the even-odd rule.
    if {!$convex} {
      $db eval {
        UPDATE regions SET border = CollectionExtract(MakeValid(border), 3)
        WHERE NOT IsValid(border)
      }
    }
  }

  # A subquery for a call on the region r, given the join of the R*Tree to the rows.
  proc subquery {regions call join} {
    variable calls
    variable filters
    variable in_bounds
    set filter [dict get $regions filter]
    set points [expr {$filter eq "overlay" ?
                      "ST_Intersection(r.border, Collect(geom))" : "Collect(geom)"}]
    return "(SELECT [string map [list POINTS $points] [dict get $calls $call]]
      FROM idx_pts_geom CROSS JOIN pts ON $join WHERE $in_bounds AND [dict get $filters $filter])"
  }

  # Gives the `time` of a call and its `answers`, for the first regions: at least `least` of them,
  # and more while they are quick.
  proc measure {dataset regions call {least 5}} {
    set db [open $dataset]
    store_regions $db $regions
    set sql "SELECT [subquery $regions $call {pts.id = pkid}]
      FROM regions AS r WHERE r.id <= \$count"
    set count 1
    set first [timing::once {$db eval $sql}]
    set count [expr {max($least, int(0.3 / $first))}]
    set time [timing::steady {set answers [$db eval $sql]}]
    dict create time [expr {$time / [llength $answers]}] answers $answers
  }

  # For every region a dictionary of `perimeter`, `area` and `hull`, given the hulls that ochull
  # claims. They are right wherever the claim is, and differ from it elsewhere; see rim.c.
  proc references {dataset regions claims} {
    variable run
    variable perimeter_of_g
    set db [open $dataset]
    store_regions $db $regions $claims
    set last [expr {[only_checks $dataset] ? $run - 1 : 0}]
    set hull [subquery $regions hull "pts.id BETWEEN pkid AND pkid + $last
      AND pkid MATCH bench_rim(r.convex_wkb, r.claimed)
      AND bench_in_rim(r.convex_wkb, r.claimed, x, y)"]
    lmap wkb [$db eval "SELECT $hull FROM regions AS r"] {
      lassign [$db eval "
        SELECT $perimeter_of_g, ST_Area(g) FROM (SELECT GeomFromWKB(@wkb) AS g) WHERE g NOT NULL
      "] perimeter area
      dict create perimeter $perimeter area $area hull $wkb
    }
  }

  # The same for a dataset that is as it was made, kept for later runs that make the same claims.
  proc kept_references {dataset regions claims} {
    variable filters
    set recipe [list [path $dataset] [info body references] $filters $regions $claims]
    set path [datasets::cached [list references {*}$dataset] $recipe \
      [list spatialite::keep_references $dataset $regions $claims]]
    connection::with db [connection::open $path] {
      lmap {perimeter area hull} [$db eval {SELECT * FROM answers}] {
        dict create perimeter $perimeter area $area hull $hull
      }
    }
  }

  proc keep_references {dataset regions claims path} {
    connection::with db [connection::open $path] {
      $db eval {BEGIN; CREATE TABLE answers(perimeter, area, hull)}
      foreach reference [references $dataset $regions $claims] {
        dict with reference {}
        $db eval {INSERT INTO answers VALUES ($perimeter, $area, @hull)}
      }
      $db eval COMMIT
    }
  }

  proc insert {db x y} {
    $db eval {INSERT INTO pts(x, y, geom) VALUES ($x, $y, MakePoint($x, $y, 0))}
  }

  proc delete {db x y} {
    $db eval {
      DELETE FROM pts WHERE x = $x AND y = $y AND id IN (
        SELECT pkid FROM idx_pts_geom WHERE xmin <= $x AND xmax >= $x AND ymin <= $y AND ymax >= $y)
    }
  }
}
