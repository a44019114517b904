# The minimum perimeter-sum bipartition of a million points: time, growth and memory.

# The faster of two runs in a new process. The rest of that trial is left in runs($dataset).
proc split_time {dataset} {
  variable runs
  set sql {SELECT count(*), sum(part) FROM ochull_bipartition('idx')}
  set runs($dataset) [timing::isolated [product::path $dataset] $sql $sql]
  tcl::mathfunc::min {*}[dict get $runs($dataset) times]
}

# The peer cannot find the best split. It measures the one found, which must hold every row and be
# no worse than cutting off the leftmost point. The tests show that it is the best.
proc check_split {dataset counts} {
  set db [product::open $dataset]
  connection::load $db mod_spatialite
  $db eval {CREATE TEMP TABLE parts AS SELECT x, y, part FROM ochull_bipartition('idx')}
  check::answers "bipartition of $dataset" count $counts \
    [list [datasets::size $dataset] [$db onecolumn {SELECT sum(part) FROM parts}]]
  set hull {ConvexHull(Collect(MakePoint(x, y)))}
  set length $::spatialite::perimeter_of_g
  set cost [$db onecolumn "SELECT total($length) FROM (SELECT $hull AS g FROM parts GROUP BY part)"]
  set simple [$db onecolumn "
    SELECT $length FROM (SELECT $hull AS g FROM pts
                         WHERE id != (SELECT id FROM pts ORDER BY x LIMIT 1))"]
  check::answers "bipartition of $dataset" perimeter $cost [expr {min($cost, $simple)}]
}

proc plain_hull_time {dataset} {
  if {$::option(peer)} {
    set db [spatialite::open $dataset]
    timing::steady {$db eval {SELECT ConvexHull(Collect(geom)) FROM pts}}
  }
}

set families {uniform Uniform circle Circle ellipse "Thin ellipse" rows "Two parallel rows"}
dict for {family words} $families {
  set large [list $family 1000000]
  set small [list $family 100000]
  set split_times($family) [timing::paired 3 {split_time $large} {split_time $small}]
  if {$::option(peer)} {
    foreach dataset [list $large $small] {
      check_split $dataset [dict get $runs($dataset) answer]
    }
  }
}
set uniform_time [lindex $split_times(uniform) 0]
report::headline "Splitting the points in two, with `ochull_bipartition`" $uniform_time

report::table bipartition Bipartition Baseline
report::faster "Uniform, beside one plain hull by SpatiaLite" $uniform_time \
  [plain_hull_time $::datasets::million] 1
dict for {family words} $families {
  set run $runs([list $family 1000000])
  if {$family ne "uniform"} {
    report::cost "$words, beside uniform" [lindex $split_times($family) 0] $uniform_time 12
  }
  report::cost "$words, beside 100,000 points" {*}$split_times($family) 15
  report::row "$words, peak memory" [report::megabytes [dict get $run memory]] "" \
    [expr {[dict get $run memory] / 1e6}] " B a point" {< 200}
}
