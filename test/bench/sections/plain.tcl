# A million uniform points, beside the best that plain SQL allows; see plain.tcl.

set dataset $::datasets::million
set db [product::open $dataset]
set rival [product::connect [plain::path $dataset]]
$rival eval $::connection::large_cache

report::table plain ochull "Plain SQL"
foreach {share words} {0.25 25% 0.01 1% 0.0001 "100 points"} {
  foreach {shape name} {rectangle Rectangle hexagon "Hexagon at any angle" disc Disc} {
    set regions [expr {$shape eq "disc" ? [regions::discs $share] : [regions::covering $shape $share]}]
    product::store_regions $db $regions
    set ours [product::measure $db perimeter]
    set covering [plain::covering $rival $regions]
    set tiles [plain::tiles $rival $regions]
    foreach run [list $covering $tiles] \
            method [list "covering index" "[dict get $tiles grid] \u00d7 [dict get $tiles grid] tiles"] {
      check::timed "$name over $words, $method" perimeter [dict get $ours answers] [dict get $run answers]
      report::faster "$name over $words; $method" [dict get $ours time] [dict get $run time]
    }
  }
}
