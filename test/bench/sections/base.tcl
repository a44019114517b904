# Today's code beside the commit that BASE names, in alternating rounds, each with an index of its
# own making. Their answers must agree. The targets hold against the first release only.

if {$::option(base) eq ""} {
  report::skip "the comparison with another commit" "give BASE=COMMIT"
  return
}
set is_first_release [string match *base-7c4bb90* $::option(base)]

# Today's connection and the base's.
proc open_both {dataset} {
  list [product::open $dataset] [product::as_base {product::open $dataset}]
}

proc compare {label dataset regions call {target ""}} {
  variable is_first_release
  if {![string match -nocase $::option(cases) "$label, $call"]} {
    return
  }
  set sql [product::statement $call]
  lassign [open_both $dataset] ours theirs
  foreach db [list $ours $theirs] {
    product::store_regions $db [uplevel 1 $regions]
  }
  foreach checked [list $call hull] {
    set statement [product::statement $checked]
    if {$checked eq $call || [lindex $dataset 0] ne "circle"} {
      check::answers "$label, beside the base" $checked [$ours eval $statement] [$theirs eval $statement]
    }
  }
  set count [llength [$ours eval $sql]]
  $theirs eval $sql
  set times [timing::paired 9 {timing::once {$ours eval $sql}} {timing::once {$theirs eval $sql}}]
  report::faster "$label, $call" {*}[lmap time $times {expr {$time / $count}}] \
    [expr {$is_first_release ? $target : ""}]
  product::close_all
}

set million $::datasets::million
set not_much_slower [expr {1 / 1.5}]

report::table base ochull Base
foreach {share words count} {0.25 25% 1000 0.01 1% 1000 0.0001 "100 points" 2000} {
  foreach shape $::regions::oriented {
    foreach call {perimeter count} {
      compare "[string totitle $shape] over $words" $million \
        {regions::covering $shape $share $count} $call 1
    }
  }
}
foreach shape $::regions::oriented {
  compare "[string totitle $shape] on a circle" {circle 1000000} {regions::on_circle $shape} perimeter 1
  if {$::option(coast) ne ""} {
    compare "[string totitle $shape] on the coastline" coast {regions::on_data $shape coast} perimeter 1
  }
}

foreach {label shape share count targets} {
  "Hexagon at any angle over 25%" hexagon 0.25 300 {5 8}
  "Triangle at any angle over 25%" wedge 0.25 300 {5 8}
  "64-gon over 25%" 64-gon 0.25 300 {5 8}
  "Hexagon at any angle over 1%" hexagon 0.01 1000 {4 8}
  "Hexagon at any angle over 100 points" hexagon 0.0001 2000 {1.3 3}
} {
  foreach call {perimeter count} target $targets {
    compare $label $million {regions::covering $shape $share $count} $call $target
  }
}
foreach call {perimeter count} target {5 3} {
  compare "Ragged border of 10,000 vertices" $million {regions::ragged_borders 10000 40} $call $target
}
foreach {dataset words targets} {cities cities {2 2} coast "the coastline" {10 8}} {
  if {[datasets::given "countries over $words" $dataset countries]} {
    foreach call {perimeter count} target $targets {
      compare "Countries over $words" $dataset regions::countries $call $target
    }
  }
}

# Inputs that are hard for one tree or the other.
set lattice {lattice 1000000}
foreach {label dataset regions} [list \
  "Hexagon at any angle on a circle" {circle 1000000} {regions::on_circle hexagon 100} \
  "64-gon on a circle" {circle 1000000} {regions::on_circle 64-gon 50} \
  "Ragged border on a thin ellipse" {ellipse 1000000} {regions::ragged_borders 1000 20 -0.5} \
  "Hexagon at any angle on two thin rows" {rows 1000000} {regions::across_axis hexagon} \
  "Rectangle on a lattice" $lattice {regions::on_lattice rectangle} \
  "Octagon on a lattice" $lattice {regions::on_lattice octagon} \
  "Hexagon at any angle on a lattice" $lattice {regions::on_lattice hexagon} \
  "Comb on a lattice" $lattice {regions::on_lattice comb} \
  "Rectangle over 1 point" $million {regions::covering rectangle 1e-6 2000} \
  "Level strip over 10 points" $million {regions::covering strip 9e-6} \
  "Upright strip over 10 points" $million {regions::covering post 9e-6} \
  "Thin rectangle at any angle" $million {regions::covering needle 0.0009 300} \
  "Regular polygon of 10,000 sides" $million {regions::covering 10000-gon 0.25 20} \
  "Level zigzag of 30,000 vertices" {uniform 100000} {regions::zigzag 30000 0} \
  "Level zigzag of 50,000 vertices" {uniform 100000} {regions::zigzag 50000 0} \
  "Upright zigzag of 3,000 vertices" {uniform 100000} {regions::zigzag 3000 0.25} \
  "Slanted zigzag of 3,000 vertices" {uniform 100000} {regions::zigzag 3000 0.1} \
  "Spiral of 50 turns" $million {regions::spiral 50 20000}] {
  foreach call {perimeter count} {
    compare $label $dataset $regions $call $not_much_slower
  }
}
foreach {words share count} {"100 points" 0.0001 2000 1% 0.01 100} {
  compare "Rectangle over $words" $million {regions::covering rectangle $share $count} rows $not_much_slower
}

if {[string match -nocase $::option(cases) Build]} {
  set build {dict get [product::build $million] time}
  report::cost Build {*}[timing::paired 5 $build {product::as_base $build}] \
    [expr {$is_first_release ? 1.5 : ""}]
}
