# Keys and windows on a million rows, beside a covering index on (key, time, x, y) with an aggregate.
# The rows come in order of time, which is in seconds, and lie round 5 E, 45 N.

variable ROWS 1000000

# x and y for the row i of the key k. A track is a random walk, about a degree across.
variable MOVES {
  independent {10 * bench_random(1, i), 40 + 10 * bench_random(2, i)}
  tracks {
    10 * bench_random(3, k) + sum(bench_random(1, i) - 0.5) OVER walk * 2 / sqrt(n / keys),
    40 + 10 * bench_random(4, k) + sum(bench_random(2, i) - 0.5) OVER walk * 2 / sqrt(n / keys)}
}

proc source_path {moves keys} {
  variable ROWS
  variable MOVES
  set sql "
    CREATE TABLE pts(id INTEGER PRIMARY KEY, k INTEGER, t INTEGER, x REAL, y REAL);
    WITH RECURSIVE rows(i, k, n, keys) AS (
      VALUES (0, 0, $ROWS, $keys) UNION ALL SELECT i + 1, (i + 1) % keys, n, keys FROM rows LIMIT $ROWS)
    INSERT INTO pts SELECT i + 1, k, 1700000000 + i, [dict get $MOVES $moves] FROM rows
      WINDOW walk AS (PARTITION BY k ORDER BY i) ORDER BY 1;
    CREATE INDEX covering ON pts(k, t, x, y);
    CREATE TABLE calls(k, t0, t1, x0, y0, x1, y1, wkb);
    CREATE TABLE one(id INTEGER PRIMARY KEY, x REAL, y REAL);
    INSERT INTO one SELECT id, x, y FROM pts WHERE k = $keys / 3;
    CREATE TABLE regions(id INTEGER PRIMARY KEY, wkb BLOB)"
  datasets::cached [list $moves $keys] $sql [list datasets::generate $sql]
}

# Gives a connection with the index idx, one for the rival, and the index's bytes and build time.
proc open_fixes {moves keys coordinates} {
  set path [product::new_path [list $moves $keys]]
  file copy [source_path $moves $keys] $path
  set before [file size $path]
  set db [product::connect $path]
  set time [timing::once {
    $db eval [product::create_index [list partition=k time=t coordinates=$coordinates]]
  }]
  set rival [product::connect [source_path $moves $keys]]
  $rival eval $::connection::large_cache
  list $db $rival [expr {[file size $path] - $before}] $time $path
}

# Times two statements in turn, checks that their answers are the same, and gives both times.
proc race {label db ours rival theirs} {
  set answers [$db eval $ours]
  check::answers $label count $answers [$rival eval $theirs]
  timing::paired 3 {timing::once {$db eval $ours}} {timing::once {$rival eval $theirs}}
}

proc groups {label db rival aggregate target} {
  lassign [race $label $db {SELECT hull FROM ochull_groups('idx')} \
             $rival "SELECT ${aggregate}(x, y) FROM pts GROUP BY k"] time plain
  report::faster $label $time $plain $target
  list $time $plain
}

# Each call has a key, a window of so many of its rows, and a box that is centred on one of them and
# is half as wide and as high as they spread.
proc store_calls {db keys size} {
  variable ROWS
  $db eval {DELETE FROM calls}
  for {set i 0} {$i < max(20, 200000 / $size)} {incr i} {
    set k [expr {int(rand() * $keys)}]
    set t0 [expr {1700000000 + int(rand() * ($ROWS - $size * $keys))}]
    $db eval {
      INSERT INTO calls
      WITH middle(x, y) AS (SELECT x, y FROM pts WHERE k = $k AND t >= $t0 + $size * $keys / 2 LIMIT 1),
           spread(w, h) AS (SELECT (max(x) - min(x)) / 4, (max(y) - min(y)) / 4 FROM pts
                             WHERE k = $k AND t >= $t0 AND t < $t0 + $size * $keys)
      SELECT $k, $t0, $t0 + $size * $keys, x - w, y - h, x + w, y + h,
             ochull_box(x - w, y - h, x + w, y + h) FROM middle, spread}
  }
}

proc windows {name db path keys aggregate has_targets} {
  set rival [product::connect $path]
  $rival eval $::connection::large_cache
  set rows {FROM pts WHERE k = c.k AND t >= t0 AND t < t1}
  foreach {size target} {1000 1.3 10000 15 50000 60} {
    store_calls $db $keys $size
    set calls [$db onecolumn {SELECT count(*) FROM calls}]
    set cases [list \
      hull {ochull_hull('idx', '*', k, t0, t1)} "${aggregate}(x, y) $rows" $target \
      "hull in a box" {ochull_hull('idx', wkb, k, t0, t1)} \
      "${aggregate}(x, y) $rows AND x BETWEEN x0 AND x1 AND y BETWEEN y0 AND y1" 3]
    if {$size == 10000} {
      lappend cases count {ochull_count('idx', '*', k, t0, t1)} "count(*) $rows" 50
    }
    foreach {what ours theirs target} $cases {
      set label "$name: $what, window of [report::whole $size]"
      set times [lmap time [race $label $db "SELECT $ours FROM calls" \
                              $rival "SELECT (SELECT $theirs) FROM calls AS c"] {expr {$time / $calls}}]
      report::faster $label {*}$times [expr {$has_targets ? $target : ""}]
      dict set found $what $size $times
    }
  }
  return $found
}

# The regions are those of the unit square, stretched over the key's points.
proc one_key {name db keys} {
  $db eval {CREATE VIRTUAL TABLE alone USING ochull(one, x, y)}
  lassign [$db eval {SELECT min(x), max(x) - min(x), min(y), max(y) - min(y) FROM one}] x0 w y0 h
  foreach {shape share} {rectangle 0.25 hexagon 0.25 rectangle 0.001} {
    product::store_regions $db [dict create wkbs [lmap wkb [dict get [regions::covering $shape $share] wkbs] {
      wkb::polygon [concat {*}[lmap {x y} [wkb::vertices $wkb] {
        list [expr {$x0 + $x * $w}] [expr {$y0 + $y * $h}]
      }]]
    }]]
    set label "$name: one key, $shape over [expr {100 * $share}]%"
    set ours "SELECT ochull_perimeter('idx', wkb, [expr {$keys / 3}]) FROM regions"
    set theirs {SELECT ochull_perimeter('alone', wkb) FROM regions}
    check::answers $label perimeter [$db eval $ours] [$db eval $theirs]
    set times [timing::paired 15 {timing::once {$db eval $ours}} {timing::once {$db eval $theirs}}]
    report::cost $label {*}[lmap time $times {expr {$time / 1000}}] 1.5
  }
}

expr {srand(14)}
report::table time ochull "Plain SQL, or alone"
foreach {moves coordinates counts} {
  independent planar {10 100 10000 100000}  tracks planar {10 100 10000 100000}
  independent lonlat {10 10000}  tracks lonlat {10 10000}
} {
  set is_planar [expr {$coordinates eq "planar"}]
  set aggregate [expr {$is_planar ? "ochull_agg" : "ochull_earth_agg"}]
  foreach keys $counts {
    set name "$moves[expr {$is_planar ? "" : " on the Earth"}], [report::whole $keys] keys"
    if {![string match $::option(cases) $name]} continue
    lassign [open_fixes $moves $keys $coordinates] db rival bytes time path
    report::row "$name: build and size" [report::duration $time] "" [expr {1.0 * $bytes / $ROWS}] \
      " bytes a point" {<= 115}
    set target [dict get {10 100 100 100 10000 3 100000 0.8} $keys]
    set times [groups "$name: groups" $db $rival $aggregate [expr {$is_planar ? $target : ""}]]
    if {$moves eq "tracks" && $is_planar && $keys == 100} {
      report::headline -readme "A hull for each of 100 tracks" [lindex $times 0] "" [lindex $times 1]
    }
    if {$keys == 10} {
      lassign [dict get [windows $name $db $path $keys $aggregate $is_planar] hull 10000] ours plain
      if {$moves eq "tracks" && !$is_planar} {
        report::headline "One track on the Earth, in a window of 10,000 fixes" $ours "" $plain
      }
    }
    if {$is_planar} {
      one_key $name $db $keys
    }
    product::close_all
    file delete $path
  }
}
