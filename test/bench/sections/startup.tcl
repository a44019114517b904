# What a query costs when little is warm: on a new connection, after a schema change, and alone.
# The operating system has the file in memory throughout.

set dataset $::datasets::million
set path [product::path $dataset]
set index_bytes [dict get [product::shared $dataset] bytes]
set db [product::connect $path]

proc check_perimeters {regions answers} {
  variable db
  variable dataset
  product::store_regions $db $regions
  check::regions $db $dataset $regions perimeter $answers
}

# Asks for each region on a new connection. Gives the mean time and the most bytes read.
proc first_queries {path regions} {
  foreach wkb [dict get $regions wkbs] {
    connection::with fresh [connection::open $path [product::extension]] {
      set before [machine::bytes_read]
      lappend times [timing::once {lappend answers [product::perimeter $fresh $wkb]}]
      lappend reads [expr {[machine::bytes_read] - $before}]
    }
  }
  check_perimeters $regions $answers
  list [timing::mean $times] [tcl::mathfunc::max {*}$reads]
}

# The least that an answer without an index needs: to read the table and test each row.
set scan [timing::median [lmap attempt {1 2 3 4 5} {
  connection::with fresh [connection::open $path] {
    timing::once {
      $fresh eval {
        SELECT count(*) FROM pts WHERE x BETWEEN 0.25 AND 0.75 AND y BETWEEN 0.25 AND 0.75
      }
    }
  }
}]]

report::table startup ochull "Table scan"
foreach shape $::regions::oriented {
  lassign [first_queries $path [regions::covering $shape 0.25 50]] time bytes
  report::faster "First query of a new connection, $shape over 25%" $time $scan 10
  if {$shape eq "rectangle"} {
    report::headline "Rectangle over a quarter, as a new connection's first query" $time
  }
  report::row "Most of the index that it reads" [report::megabytes $bytes] "" \
    [expr {100.0 * $bytes / $index_bytes}] % {< 2}
}

set changed [product::copy $dataset]
# The new row lies outside every region, so the answers stay the same.
foreach {words sql} {
  "a schema change" {CREATE TABLE unrelated(a)}
  "that and a write" {INSERT INTO pts(x, y) VALUES (2, 2)}
} {
  connection::with other [connection::open $changed] {$other eval $sql}
  set time [lindex [first_queries $changed [regions::covering rectangle 0.25 5]] 0]
  report::faster "First query of a new connection after $words" $time $scan
}
report::quote after-schema-change $time

# Both pay for the host's call, a statement and a read transaction.
proc lone_calls {db wkbs} {
  timing::once {foreach wkb $wkbs {$db onecolumn {SELECT ochull_perimeter('idx', @wkb)}}}
}

proc rowid_lookups {db wkbs} {
  set id [expr {500000}]
  timing::once {foreach wkb $wkbs {$db onecolumn {SELECT x FROM pts WHERE id = $id}}}
}

report::table single "No FROM clause" "From a table"
set db [product::connect [product::copy $dataset]]
foreach {mode share words count} {
  DELETE 0.25 25% 1000  DELETE 0.0001 0.01% 2000  WAL 0.0001 "0.01%, in WAL mode" 2000
} {
  $db eval "PRAGMA journal_mode = $mode"
  set regions [regions::covering rectangle $share $count]
  set wkbs [dict get $regions wkbs]
  check_perimeters $regions [lmap wkb $wkbs {product::perimeter $db $wkb}]
  set rounds [lmap - [lrepeat 21 -] {
    set lone [lone_calls $db $wkbs]
    set batched [timing::once {$db eval [product::statement perimeter]}]
    list [expr {($lone - $batched) / [rowid_lookups $db $wkbs]}] $lone $batched
  }]
  lassign [lindex [lsort -real -index 0 $rounds] 10] lookups lone batched
  report::row "Rectangle over $words" [report::duration [expr {$lone / $count}]] \
    [report::duration [expr {$batched / $count}]] $lookups " rowid lookups more" {<= 1.3}
  if {$share == 0.25} {
    report::headline -readme "Rectangle over a quarter, as a lone call" [expr {$lone / $count}]
  }
}
