# Regions that the box tree answers, on a million uniform points.

set dataset $::datasets::million
set db [product::open $dataset]
set other [product::connect [product::copy $dataset]]

report::table discs Disc 64-gon
product::store_regions $db [regions::discs 0.25 300]
product::store_regions $other [regions::covering 64-gon 0.25 300]
foreach call {perimeter count} {
  set sql [product::statement $call]
  set times [timing::paired 9 {timing::once {$db eval $sql}} {timing::once {$other eval $sql}}]
  report::cost "Over 25%, $call" {*}[lmap time $times {expr {$time / 300}}] 1
}

report::table compact orientations=none Default
set compact [product::open $dataset orientations=none]
foreach {shape name} {rectangle Rectangle octagon Octagon hexagon "Hexagon at any angle"} {
  set regions [regions::covering $shape 0.25]
  set times [list [trial::alone $compact $dataset $regions] [trial::alone $db $dataset $regions]]
  report::cost "$name over 25%" {*}$times
  report::quote compact-$shape {*}$times
}

# Opening the index reads two blocks more.
set blocks [$db onecolumn {SELECT max(ochull_explain('idx', wkb) ->> 'blocks_read') + 2 FROM regions}]
report::row "Most that a first query of that hexagon reads, by default" "" "" $blocks " blocks" {<= 650}
