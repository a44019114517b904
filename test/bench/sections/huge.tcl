# A build of 120 million points, which runs only when ONLY names it. It needs 15 GB of disk.

set size 120000000
set path [product::new_path huge]

# Each region, with an exact condition for its rows.
set cases {
  {ochull_box(0, 0, 1, 1)} {1}
  {ochull_box(0.05, 0.25, 0.95, 0.5)} {x BETWEEN 0.05 AND 0.95 AND y BETWEEN 0.25 AND 0.5}
  {ochull_box(0.4999, 0.5, 0.5001, 0.51)} {x BETWEEN 0.4999 AND 0.5001 AND y BETWEEN 0.5 AND 0.51}
  {'POLYGON((0.25 0.25, 0.75 0.25, 0.75 0.75))'} {x <= 0.75 AND y >= 0.25 AND y <= x}
  {'POLYGON((0 0, 1 0, 1 0.5))'} {2 * y <= x}
}

try {
  datasets::generate [datasets::recipe uniform $size] $path
  set before [file size $path]
  set run [timing::isolated $path [product::create_index]]
  report::table huge ochull Scan
  report::row "Build of 120M points, and its peak memory" [report::duration [dict get $run times]] "" \
    [expr {[dict get $run memory] / 1e9}] " GB" {<= 1.5}
  connection::with db [connection::open $path [product::extension]] {
    report::row "The index, in [$db onecolumn {SELECT ochull_info('idx') ->> 'segments'}] segments" \
      [report::megabytes [expr {[file size $path] - $before}]] "" \
      [expr {double([file size $path] - $before) / $size}] " B a point"
    foreach {region condition} $cases {
      set time [timing::once {
        set ours [$db eval "SELECT ochull_count('idx', $region), hex(ochull_hull('idx', $region))"]
      }]
      set scan [timing::once {
        set theirs [$db eval "SELECT count(*), hex(ochull_agg(x, y)) FROM pts WHERE $condition"]
      }]
      if {$ours ne $theirs} {
        report::fault "huge: the index disagrees with a scan for $region"
      }
      report::faster "Count and hull of [report::whole [lindex $theirs 0]] points, cold" $time $scan
    }
  }
} finally {
  file delete $path
}
