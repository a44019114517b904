# A table of a million points that keeps changing, in WAL mode: what a request with a connection of
# its own pays, and what merging costs.

set dataset $::datasets::million
set small [dict get [regions::covering rectangle 0.0001 2000] wkbs]
set large [dict get [regions::covering rectangle 0.25 200] wkbs]

proc open_writer {path} {
  set db [product::connect $path]
  $db eval {PRAGMA journal_mode = WAL; PRAGMA synchronous = OFF}
  return $db
}

# Gives the path of a new indexed copy of a dataset. `sql` runs before the index is made.
proc indexed {dataset {options ""} {sql ""}} {
  set path [product::new_path $dataset]
  file copy [datasets::path $dataset] $path
  connection::with db [connection::open $path [product::extension]] {
    $db eval "$::product::regions_schema; $sql; [product::create_index $options]"
  }
  return $path
}

proc copy_of {path} {
  set copy [product::new_path copy]
  file copy $path $copy
  return $copy
}

proc insert_rows {db count} {
  $db eval {
    WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT $count)
    INSERT INTO pts(x, y) SELECT random() / 1.85e19 + 0.5, random() / 1.85e19 + 0.5 FROM n
  }
}

# Inserts, deletes and moves random rows, in equal parts.
proc mix_rows {db count} {
  set last [$db onecolumn {SELECT max(id) FROM pts}]
  $db transaction {
    for {set i 0} {$i < $count} {incr i} {
      lassign [list [expr {rand()}] [expr {rand()}] [expr {int(rand() * $last)}]] x y id
      switch [expr {$i % 3}] {
        0 {$db eval {INSERT INTO pts(x, y) VALUES ($x, $y)}}
        1 {$db eval {DELETE FROM pts WHERE id = (SELECT min(id) FROM pts WHERE id > $id)}}
        2 {$db eval {UPDATE pts SET x = $x, y = $y WHERE id = (SELECT min(id) FROM pts WHERE id > $id)}}
      }
    }
  }
}

proc merge {db} {
  $db eval {INSERT INTO idx(idx) VALUES ('merge')}
}

# Compares a few answers with a scan of the table.
proc check_by_scan {db} {
  foreach {a b} {0.31 0.32 0.2 0.7} {
    lassign [$db eval {
      SELECT count(*) = ochull_count('idx', ochull_box($a, $a, $b, $b))
             AND ochull_agg(x, y) IS ochull_hull('idx', ochull_box($a, $a, $b, $b))
        FROM pts WHERE x BETWEEN $a AND $b AND y BETWEEN $a AND $b
    }] agrees
    if {!$agrees} {
      report::fault "merge: the index disagrees with a scan from $a to $b"
    }
  }
}

# The time of a new connection's first query. Opening it and loading the extension are not counted.
proc first_query {path} {
  variable small
  set wkb [lindex $small [expr {int(rand() * [llength $small])}]]
  connection::with fresh [connection::open $path [product::extension]] {
    timing::once {product::perimeter $fresh $wkb}
  }
}

proc first_scan {path} {
  connection::with fresh [connection::open $path] {
    timing::once {
      $fresh eval {SELECT count(*) FROM pts WHERE x BETWEEN 0.25 AND 0.26 AND y BETWEEN 0.25 AND 0.26}
    }
  }
}

proc lone_queries {db wkbs} {
  expr {[timing::once {foreach wkb $wkbs {product::perimeter $db $wkb}}] / [llength $wkbs]}
}

# The mean time of a query that follows a committed write.
proc queries_after {db sql wkbs} {
  timing::mean [lmap wkb $wkbs {
    $db eval $sql
    timing::once {product::perimeter $db $wkb}
  }]
}

# Of pairs of times, the one with the largest ratio.
proc worst {pairs} {
  lindex [lsort -real -index 0 [lmap pair $pairs {list [tcl::mathop::/ {*}$pair] $pair}]] end 1
}

proc report_first_queries {} {
  variable pristine
  variable clean
  report::table first_queries "First query" "Clean, or a scan"
  foreach {change words} {insert_rows inserted mix_rows "inserted, deleted or moved"} {
    set path [copy_of $pristine]
    set db [open_writer $path]
    foreach {more count target} {1 1 2 999 1000 4} {
      $change $db $more
      report::cost "[report::whole $count] $words" \
        {*}[timing::paired 41 {first_query $path} {first_query $clean}] $target
    }
    $change $db 99000
    report::cost "100,000 $words, beside a scan" \
      {*}[timing::paired 7 {first_query $path} {first_scan $path}] 1.5
    merge $db
    report::cost "The same after 'merge'" \
      {*}[timing::paired 41 {first_query $path} {first_query $clean}] 3
    check_by_scan $db
  }
}

proc report_merges {} {
  variable pristine
  variable dataset
  report::table merges ochull "A build, or fresh"
  set path [copy_of $pristine]
  set db [open_writer $path]
  set build [timing::median [lmap - {1 2 3} {
    timing::once {$db eval {INSERT INTO idx(idx) VALUES ('rebuild')}}
  }]]
  foreach {change words} {insert_rows inserted mix_rows "inserted, deleted or moved"} {
    set time [timing::median [lmap - [lrepeat 21 -] {
      $change $db 1000
      connection::with fresh [connection::open $path [product::extension]] {
        $fresh eval {PRAGMA synchronous = OFF; PRAGMA wal_checkpoint(TRUNCATE)}
        timing::once {merge $fresh}
      }
    }]]
    report::row "'merge' of 1,000 rows $words, median" [report::duration $time] \
      [report::duration $build] [expr {100 * $time / $build}] "% of a build" {< 1}
  }
  report::headline "A `'merge'` of 1,000 changes" $time
  foreach - [lrepeat 200 -] {
    mix_rows $db 5000
    merge $db
  }
  check_by_scan $db
  $db eval {PRAGMA wal_checkpoint(TRUNCATE)}
  # What the file has beside the source's pages, free ones included.
  set size [expr {[file size $path] - [$db onecolumn {SELECT sum(pgsize) FROM dbstat('main', 1) WHERE name = 'pts'}]}]
  set fresh [expr {[file size $pristine] - [file size [datasets::path $dataset]]}]
  report::row "The index's part of the file after a million mixed changes" [report::megabytes $size] \
    [report::megabytes $fresh] [expr {double($size) / $fresh}] "\u00d7 the size" {<= 2}
}

# Adds `rows` rows in commits of `size`. Gives the time that took, and the slowest commit's.
proc commit_rows {db sql rows size} {
  lassign {0 0} total slowest
  for {set left $rows} {$left > 0} {incr left -$size} {
    set time [timing::once {
      $db transaction {
        for {set i 0} {$i < $size} {incr i} {
          set x [expr {rand()}]
          set y [expr {rand()}]
          $db eval $sql
        }
      }
    }]
    set total [expr {$total + $time}]
    set slowest [expr {max($slowest, $time)}]
  }
  list $total $slowest
}

proc make_rtree {path} {
  file copy [datasets::path $::datasets::million] $path
  connection::with db [connection::open $path] {
    $db eval {
      PRAGMA cache_size = -200000;
      CREATE VIRTUAL TABLE boxes USING rtree(id, x0, x1, y0, y1);
      INSERT INTO boxes SELECT id, x, x, y, y FROM pts
    }
  }
}

# The steps are no multiple of the rows between merges, so the samples meet logs of all lengths. The
# R*Tree has no merges, so fewer rows serve to time it.
proc report_automerge {words size column} {
  variable dataset
  variable clean
  variable clean_db
  variable small
  variable large
  set unique {ALTER TABLE pts ADD name; UPDATE pts SET name = id; CREATE UNIQUE INDEX named ON pts(name)}
  set path [indexed $dataset automerge=on [expr {$column ? $unique : ""}]]
  set insert [expr {$column ? {INSERT INTO pts(x, y, name) VALUES ($x, $y, 2e6 + last_insert_rowid())}
                            : {INSERT INTO pts(x, y) VALUES ($x, $y)}}]
  set db [open_writer $path]
  set rival [open_writer [copy_of [datasets::cached rtree 1 [namespace current]::make_rtree]]]
  set few [lrange $small 0 299]
  lassign {0 0 0 0} ours theirs slowest wal
  for {set step 0} {$step < 40} {incr step} {
    lassign [commit_rows $db $insert 7500 $size] time longest
    set ours [expr {$ours + $time}]
    set slowest [expr {max($slowest, $longest)}]
    set wal [expr {max($wal, [file size $path-wal])}]
    set theirs [expr {$theirs + [lindex [commit_rows $rival \
      {INSERT INTO boxes VALUES (NULL, $x, $x, $y, $y)} 1000 $size] 0]}]
    lappend first [timing::paired 11 {first_query $path} {first_query $clean}]
    lappend warm [timing::paired 5 {lone_queries $db $few} {lone_queries $clean_db $few}]
    lappend warm_large [timing::paired 5 {lone_queries $db $large} {lone_queries $clean_db $large}]
    set some [lrange $few 0 19]
    lappend written [timing::paired 5 \
      {queries_after $db [string map {$x 0.5 $y 0.5} $insert] $some} \
      {queries_after $clean_db {REPLACE INTO regions VALUES (1, random())} $some}]
  }
  check_by_scan $db
  report::cost "$words: first query, at worst" {*}[worst $first] 4
  report::cost "Warm query of 100 points, at worst" {*}[worst $warm] 5
  report::cost "The same right after a write" {*}[worst $written] 5
  report::cost "Warm query over 25%, at worst" {*}[worst $warm_large] 5
  report::faster "Insert, merges included, beside an R*Tree" [expr {$ours / 3e5}] [expr {$theirs / 4e4}] 1
  report::row "Slowest commit, and largest WAL" [report::duration $slowest] [report::megabytes $wal] "" ""
}

# A pending point on a circle is a vertex of every hull that it is in.
proc report_convex {} {
  set circle {circle 200000}
  set wkbs [dict get [regions::on_circle rectangle 50] wkbs]
  set add {
    WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 1000)
    INSERT INTO pts(x, y) SELECT cos(i), sin(i) FROM n
  }
  report::table convex "1,000 pending" "Base, or clean"
  set db [product::connect [indexed $circle]]
  $db eval $add
  set everything [list [$db onecolumn {SELECT ochull_box(-2, -2, 2, 2)}]]
  foreach {words regions} [list "the whole circle" [lrepeat 20 {*}$everything] "rectangles on it" $wkbs] {
    lone_queries $db $regions
    if {$::option(base) eq ""} {
      set other [product::open $circle]
      set target ""
    } else {
      set other [product::as_base {product::connect [indexed $circle]}]
      $other eval $add
      set target [expr {[string match *base-7c4bb90* $::option(base)] ? 0.25 : ""}]
    }
    report::cost "200,000 points in convex position, $words" \
      {*}[timing::paired 9 {lone_queries $db $regions} {lone_queries $other $regions}] $target
  }
}

proc is_chosen {name} {
  string match -nocase $::option(cases) $name
}

expr {srand(3)}
set pristine [indexed $dataset]
set clean [copy_of $pristine]
set clean_db [open_writer $clean]
lone_queries $clean_db $small
foreach part {first_queries merges convex} {
  if {[is_chosen $part]} {
    report_$part
  }
}
report::table automerge automerge=on "Clean, or R*Tree"
foreach {words size column} {
  "Commits of 100" 100 0  "Commits of 1" 1 0  "Commits of 100, UNIQUE" 100 1  "Commits of 1, UNIQUE" 1 1
} {
  if {[is_chosen $words]} {
    report_automerge $words $size $column
  }
}
