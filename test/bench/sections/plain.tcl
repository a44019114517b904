# A million uniform points, beside the best that plain SQL allows; see plain.tcl.

set dataset $::datasets::million
set db [product::open $dataset]
set rival [product::connect [plain::path $dataset]]
$rival eval $::connection::large_cache

set headlines {
  {rectangle 0.25} {-readme "Rectangle over a quarter of the points"}
  {octagon 0.25} {-readme "Octagon over a quarter"}
  {hexagon 0.25} {-readme "Hexagon at any angle over a quarter"}
  {disc 0.25} {-readme "Disc over a quarter"}
  {rectangle 0.0001} {-readme "Rectangle that holds 100 points"}
}

report::table plain ochull "Plain SQL"
foreach {share words count} {0.25 25% 1000 0.01 1% 1000 0.0001 "100 points" 2000} {
  foreach {shape name} {rectangle Rectangle octagon Octagon hexagon "Hexagon at any angle" disc Disc} {
    set regions [expr {$shape eq "disc" ? [regions::discs $share $count] :
                       [regions::covering $shape $share $count]}]
    lassign [trial::versus $db $dataset $regions] time spatialite
    set answers [$db eval [product::statement perimeter]]
    set runs [list [plain::covering $rival $regions] [plain::tiles $rival $regions]]
    set grid [dict get [lindex $runs 1] grid]
    foreach run $runs method [list "covering index" "$grid \u00d7 $grid tiles"] {
      check::timed "$name over $words, $method" perimeter $answers [dict get $run answers]
      report::faster "$name over $words; $method" $time [dict get $run time]
    }
    if {[dict exists $headlines [list $shape $share]]} {
      report::headline {*}[dict get $headlines [list $shape $share]] $time $spatialite \
        [tcl::mathfunc::min {*}[lmap run $runs {dict get $run time}]]
    }
  }
}
