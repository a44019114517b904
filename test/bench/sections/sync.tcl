# Writes to a source of a million uniform points, and queries with changes pending.

set dataset $::datasets::million
set peer [expr {$::option(peer) ? [spatialite::open $dataset] : ""}]
set sets [dict create \
  "rectangle over 25%" [regions::covering rectangle 0.25] \
  "triangle over 25%" [regions::covering triangle 0.25] \
  "octagon over 25%" [regions::covering octagon 0.25] \
  "rectangle over 0.01%" [regions::covering rectangle 0.0001 2000]]
set loop_regions [dict get $sets "rectangle over 25%"]

proc random_points {count} {
  for {set i 0} {$i < $count} {incr i} {
    lappend points [expr {rand()}] [expr {rand()}]
  }
  return $points
}

# The time for each row of inserting the points in a transaction, which is then rolled back.
# `sql` inserts $x and $y, or else all of the table `batch`.
proc insert_time {db sql points} {
  $db eval {BEGIN; CREATE TEMP TABLE batch(x, y)}
  foreach {x y} $points {
    $db eval {INSERT INTO batch VALUES ($x, $y)}
  }
  set time [timing::once {
    foreach {x y} [expr {[string match *batch* $sql] ? {0 0} : $points}] {
      $db eval $sql
    }
  }]
  $db eval ROLLBACK
  expr {$time / ([llength $points] / 2)}
}

proc report_inserts {} {
  variable dataset
  variable peer
  set db [product::connect [product::copy $dataset]]
  expr {srand(1)}
  set points [random_points 50000]
  report::table inserts "Source table" R*Tree
  foreach {label ours theirs} {
    "Insert, a statement for each row"
    {INSERT INTO pts(x, y) VALUES ($x, $y)} {INSERT INTO idx_pts_geom VALUES (NULL, $x, $x, $y, $y)}
    "Insert, one statement for all rows"
    {INSERT INTO pts(x, y) SELECT x, y FROM batch}
    {INSERT INTO idx_pts_geom SELECT NULL, x, x, y, y FROM batch}
  } {
    set times [expr {$peer eq "" ? [list [insert_time $db $ours $points] ""] :
      [timing::paired 3 {insert_time $db $ours $points} {insert_time $peer $theirs $points}]}]
    report::faster $label {*}$times 4
  }
  report::headline "Inserting a row, in a batch" {*}$times
}

# Inserts, deletes and moves random rows, in equal parts, on both sides.
proc change_rows {db count} {
  variable peer
  expr {srand(2)}
  set size [$db onecolumn {SELECT max(id) FROM pts}]
  $db transaction {
    foreach {x y} [random_points $count] {
      set kind [lindex {insert delete move} [expr {[incr step] % 3}]]
      set id [expr {1 + int(rand() * $size)}]
      $db eval {SELECT id, x, y FROM pts WHERE id >= $id LIMIT 1} old {}
      $db eval [dict get {
        insert {INSERT INTO pts(x, y) VALUES ($x, $y)}
        delete {DELETE FROM pts WHERE id = $old(id)}
        move {UPDATE pts SET x = $x, y = $y WHERE id = $old(id)}
      } $kind]
      if {$peer ne "" && $kind ne "insert"} {
        spatialite::delete $peer $old(x) $old(y)
      }
      if {$peer ne "" && $kind ne "delete"} {
        spatialite::insert $peer $x $y
      }
    }
  }
}

# The mean time of the queries of a loop, each after an insert if there are points to insert.
proc loop_time {db regions {points {}}} {
  set steps {}
  foreach wkb [dict get $regions wkbs] {x y} $points {
    if {$x ne ""} {
      $db eval {INSERT INTO pts(x, y) VALUES ($x, $y)}
    }
    lappend times [timing::once {set perimeter [product::perimeter $db $wkb]}]
    lappend steps $wkb $x $y $perimeter [product::hull $db $wkb]
  }
  check_loop $regions $steps
  timing::mean $times
}

proc check_loop {regions steps} {
  variable dataset
  variable peer
  if {$peer eq ""} {
    return
  }
  foreach {wkb x y perimeter hull} $steps {
    if {$x ne ""} {
      spatialite::insert $peer $x $y
    }
    lappend ours(perimeter) $perimeter
    lappend ours(hull) $hull
    lappend references \
      {*}[spatialite::references $dataset [dict replace $regions wkbs [list $wkb]] [list $hull]]
  }
  foreach call {perimeter hull} {
    check::against "a loop of inserts and queries" $call $ours($call) $references
  }
}

proc report_pending {clean} {
  variable dataset
  variable sets
  variable loop_regions
  set db [product::connect [product::copy $dataset]]
  $db eval {PRAGMA synchronous = OFF}
  trial::alone $db $dataset $loop_regions
  set clean_loop [$db transaction {loop_time $db $loop_regions}]
  set clean_committing [loop_time $db $loop_regions]

  change_rows $db 10000
  dict for {words regions} $sets {
    dict append regions name " after changes"
    dict set regions changed 1
    set time [trial::alone $db $dataset $regions]
    report::cost "10,000 changes, $words" $time [dict get $clean $words] 10
    if {$words eq "rectangle over 25%"} {
      report::headline "Rectangle over a quarter, with 10,000 changes pending" $time
    }
  }
  report::cost "Then a query after each insert, in one transaction" \
    [$db transaction {loop_time $db $loop_regions [random_points 1000]}] $clean_loop 10
  report::cost "Then a query after each insert, committing each" \
    [loop_time $db $loop_regions [random_points 1000]] $clean_committing 10

  $db eval {CREATE UNIQUE INDEX unique_x ON pts(x, y); INSERT INTO idx(idx) VALUES ('optimize')}
  set few [regions::covering rectangle 0.25 50]
  loop_time $db $few
  set time [loop_time $db $few [random_points 50]]
  report::cost "The same, optimized, on a table with a unique index" $time $clean_committing
  report::quote unique-index $time
}

proc report_late_load {clean} {
  variable dataset
  variable sets
  set path [product::new_path loaded]
  connection::with db [connection::open $path [product::extension]] {
    $db eval "$::datasets::schema; $::product::regions_schema; [product::create_index];
      ATTACH [connection::quote [datasets::path $dataset]] AS source;
      INSERT INTO pts SELECT * FROM source.pts"
  }
  set db [product::connect $path]
  set regions [dict get $sets "rectangle over 25%"]
  set first [timing::once {product::perimeter $db [lindex [dict get $regions wkbs] 0]}]
  report::cost "All rows loaded after CREATE: first query, beside a build" $first \
    [dict get [product::shared $dataset] time] 1.5
  report::cost "All rows loaded after CREATE: later queries" [trial::alone $db $dataset $regions] \
    [dict get $clean "rectangle over 25%"] 2
}

report_inserts
set db [product::open $dataset]
set clean [dict map {words regions} $sets {trial::alone $db $dataset $regions}]
report::table pending "Changes pending" Clean
report_late_load $clean
if {$peer ne ""} {
  $peer eval BEGIN
}
try {
  report_pending $clean
} finally {
  if {$peer ne ""} {
    $peer eval ROLLBACK
  }
}
