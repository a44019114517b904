# From one million uniform points to ten million: time, and memory.

set small $::datasets::million
set large {uniform 10000000}
set roomy cache_mb=4096
set default_cache_mb 256
set allowance_mb 8

report::table scale "10M points" "1M points"
set build_times [lmap dataset [list $large $small] {
  timing::mean [lmap options [list "" $roomy] {dict get [product::shared $dataset $options] time}]
}]
report::cost Build {*}$build_times 15

set all {}
foreach shape $::regions::oriented {
  set sets($shape) [regions::covering $shape 0.25]
  lappend all {*}[dict get $sets($shape) wkbs]
}
foreach {words options target} [list "cache large enough" $roomy 2.5 "default cache" "" 10] {
  set large_db [product::open $large $options]
  set small_db [product::open $small $options]
  foreach shape $::regions::oriented {
    trial::alone $large_db $large $sets($shape)
    trial::alone $small_db $small $sets($shape)
    set times($shape,$options) [timing::paired 5 \
      {dict get [product::measure $large_db perimeter] time} \
      {dict get [product::measure $small_db perimeter] time}]
    report::cost "[string totitle $shape] over 25%, $words" {*}$times($shape,$options) $target
  }
}
report::headline "Ten million points, a rectangle over a quarter" [lindex $times(rectangle,) 0]
report::quote outgrown-cache [lindex $times(octagon,) 0] [lindex $times(octagon,$roomy) 0]

report::table memory Peak cache_mb
set peak [dict get [product::shared $large] memory]
report::row "Build, 10M points" [report::megabytes $peak] "" \
  [expr {double($peak) / [datasets::size $large]}] " B a point" {< 100}
report::quote build-memory [report::megabytes $peak]

# Hexagons read many blocks, so that the cache fills.
lappend all {*}[dict get [regions::covering hexagon 0.25 300] wkbs]
product::store_regions $large_db [dict create wkbs $all]
set peak [dict get [timing::isolated [product::path $large] [product::statement perimeter]] memory]
report::row "[report::whole [llength $all]] queries, 10M points" [report::megabytes $peak] \
  $default_cache_mb [expr {$peak / 1048576.0}] " MB" "<= [expr {$default_cache_mb + $allowance_mb}]"
