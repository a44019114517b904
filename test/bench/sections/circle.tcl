# Points on a circle, where each point inside a region is a vertex of the hull.

set large {circle 1000000}
set small {circle 10000}
set db [product::open $large]

report::table circle ochull SpatiaLite
foreach shape $::regions::oriented target {2000 2000 1000} {
  set sets($shape) [regions::on_circle $shape]
  foreach call {perimeter area} {
    lassign [trial::versus $db $large $sets($shape) $call] times($shape,$call) peer
    report::faster "[string totitle $shape], $call ([report::number [trial::points_inside $db]]\
      vertices)" $times($shape,$call) $peer $target
    if {$shape eq "rectangle" && $call eq "perimeter"} {
      report::headline -readme "Points on a circle, a rectangle whose hull has\
        [report::number [trial::points_inside $db]] vertices" $times($shape,$call) $peer
    }
  }
}

set db [product::open $small]
report::table circle-growth "1M points" "10,000 points"
foreach shape $::regions::oriented {
  report::cost "[string totitle $shape], perimeter" $times($shape,perimeter) \
    [trial::alone $db $small $sets($shape)] 10
}
