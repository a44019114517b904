# Where ochull gains little or loses.

set dataset $::datasets::million
set db [product::open $dataset]

report::table limits ochull SpatiaLite
foreach {label shape share count} {
  "Rectangle holding about 1 point" rectangle 1e-6 2000
  "Octagon holding about 1 point" octagon 1e-6 2000
  "Octagon holding about 10 points" octagon 1e-5 2000
  "Long level strip holding about 10 points" strip 9e-6 1000
  "Long thin rectangle at any angle, about 900 points" needle 0.0009 300
  "Triangle at any angle over 25%" wedge 0.25 300
  "64-gon holding about 100 points" 64-gon 0.0001 1000
  "64-gon over 25%" 64-gon 0.25 300
} {
  report::faster $label {*}[trial::versus $db $dataset [regions::covering $shape $share $count]]
}

foreach {label call share count} {
  "Count in a rectangle, about 100 points" count 0.0001 2000
  "Listing the rows of a rectangle, about 100" rows 0.0001 2000
  "Listing the rows of a rectangle, about 10,000" rows 0.01 100
} {
  report::faster $label \
    {*}[trial::versus_in_full $db $dataset [regions::covering rectangle $share $count] $call]
}

set ours [timing::steady {set our_sum [$db eval {SELECT total(x + y) FROM idx}]}]
set theirs ""
if {$::option(peer)} {
  set peer [spatialite::open $dataset]
  set theirs [timing::steady {set their_sum [$peer eval {SELECT total(x + y) FROM pts}]}]
  check::answers "all rows" rows $our_sum $their_sum
}
report::faster "Listing all rows, beside a scan of the table" $ours $theirs
report::quote listing-all $ours $theirs

set circle {circle 1000000}
set times [trial::versus_in_full [product::open $circle] $circle [regions::on_circle rectangle 5] hull]
report::faster "The hull itself on a circle, over 100,000 vertices" {*}$times
report::quote huge-hull [lindex $times 0]

set cramped [product::open $dataset cache_mb=1]
foreach {shape share words count} {
  rectangle 1e-6 "holding about 1 point" 2000
  rectangle 0.0001 "holding about 100 points" 2000
  rectangle 0.25 "over 25%" 1000
  hexagon 0.25 "over 25%" 100
} {
  set times [trial::versus $cramped $dataset [regions::covering $shape $share $count]]
  report::faster "[string totitle $shape] $words, cache_mb=1" {*}$times
  if {$share == 1e-6} {
    report::quote tiny-cache {*}$times
  }
}

set tiny {uniform 100}
report::faster "A table of 100 points, octagon over 25%" \
  {*}[trial::versus [product::open $tiny] $tiny [regions::covering octagon 0.25]]
