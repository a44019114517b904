# Building an index of a million points, its size, and what the number of orientations changes.

set dataset $::datasets::million

# Fills an R*Tree from the peer's clustered rows. Gives its time and size.
proc fill_rtree {dataset} {
  if {!$::option(peer)} {
    return
  }
  set path [product::new_path rtree]
  set run [timing::isolated $path "
    $::connection::large_cache;
    ATTACH [connection::quote [spatialite::path $dataset]] AS peer;
    CREATE VIRTUAL TABLE boxes USING rtree(id, xmin, xmax, ymin, ymax)
  " {INSERT INTO boxes SELECT id, x, x, y, y FROM pts}]
  list [lindex [dict get $run times] end] [file size $path]
}

proc report_size {label dataset options rival {target ""}} {
  set bytes [dict get [product::shared $dataset $options] bytes]
  report::row $label [report::megabytes $bytes] [report::megabytes $rival] \
    [expr {double($bytes) / [datasets::size $dataset]}] " B a point" $target
}

set orientations [dict create 2 orientations='0,90' 4 "" \
  8 orientations='0,22.5,45,67.5,90,112.5,135,157.5']
lassign [fill_rtree $dataset] rtree_time rtree_bytes

report::table build ochull R*Tree
set times [lmap attempt {1 2 3} {dict get [product::build $dataset] time}]
report::faster "Build, default orientations" [timing::median $times] $rtree_time 5
report::faster "Build, orientations=none" \
  [dict get [product::shared $dataset orientations=none] time] $rtree_time
foreach count {2 8} {
  report::faster "Build, $count orientations" \
    [dict get [product::shared $dataset [dict get $orientations $count]] time] $rtree_time
}
report_size "Size, default orientations" $dataset "" $rtree_bytes {<= 80}
report_size "Size, orientations=none" $dataset orientations=none $rtree_bytes {<= 32}
report_size "Size, 2 orientations (0,90)" $dataset [dict get $orientations 2] $rtree_bytes {<= 45}
report_size "Size, 8 orientations" $dataset [dict get $orientations 8] $rtree_bytes
report_size "Size, points on a circle" {circle 1000000} "" "" {<= 160}
if {[datasets::given "the coastline's size" coast]} {
  report_size "Size, coastline" coast "" ""
}

proc megabytes_of {dataset {options ""}} {
  report::megabytes [dict get [product::shared $dataset $options] bytes]
}

set rtree_size [report::megabytes $rtree_bytes]
report::headline -readme "Building the index" [timing::median $times] $rtree_time
report::headline -readme "Its size" [megabytes_of $dataset] $rtree_size
report::headline "Its size with `orientations=none`" [megabytes_of $dataset orientations=none] $rtree_size
report::quote size-eight [megabytes_of $dataset [dict get $orientations 8]]
report::quote size-circle [megabytes_of {circle 1000000}]

report::table orientations ochull SpatiaLite
foreach shape {rectangle octagon hexagon} {
  set regions [regions::covering $shape 0.25]
  dict for {count options} $orientations {
    report::faster "[string totitle $shape] over 25%, $count orientations" \
      {*}[trial::versus [product::open $dataset $options] $dataset $regions]
  }
}
