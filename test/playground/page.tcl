# The playground in a browser, by way of remote.cjs, and checks of it against the native build.

set REMOTE [open |[list node $ROOT/test/playground/remote.cjs $BUILD/playground/index.html \
  2>@stderr] r+]
fconfigure $REMOTE -buffering line

proc percent_encode {text} {
  regsub -all .. [binary encode hex [encoding convertto utf-8 $text]] %&
}

proc percent_decode {word} {
  encoding convertfrom utf-8 [subst -nocommands -novariables [regsub -all %(..) $word {\\u00\1}]]
}

# Runs one of remote.cjs's commands, and gives the list of its results.
proc page {args} {
  puts $::REMOTE [join [lmap word $args {percent_encode $word}]]
  set results [lassign [lmap word [split [gets $::REMOTE]] {percent_decode $word}] status]
  if {$status ne "ok"} {
    error "the browser failed at $args: $results"
  }
  return $results
}

# The text of an element, which is empty if it is not visible.
proc shown {selector} {
  join [page texts $selector]
}

proc value_of {selector} {
  lindex [page property $selector value] 0
}

proc press {value} {
  page click "button\[value=$value\]"
}

proc drag {selector right down} {
  page pull $selector $right $down
  page release
}

proc drop {name text} {
  write_text $name $text
  page drop [file normalize $name]
}

# Imports a CSV with the sqlite3 shell, and indexes it with the statement that the page shows.
proc mirror {path} {
  file delete native.db
  expect [shell native.db ".import --csv '$path' points"] ""
  connect db native.db
  db eval [shown #setup]
}

# The page's figures are what its SQL gives natively. Returns the count.
proc expect_native {} {
  expect [shown #error] ""
  lassign [db eval [shown #query]] count km2
  expect [string map {, ""} [shown #count]] $count
  if {$km2 eq "NULL"} {
    expect [shown #area] \u2013
  } else {
    expect_near [value_of #area] $km2 1e-12
    expect_near [string map {, ""} [shown #area]] $km2 5e-4
  }
  expect_true {[string is double -strict [value_of #took]]}
  return $count
}

# The numbers of the region in the page's SQL.
proc region_numbers {} {
  regexp {FROM \(SELECT (.*?) AS r} [shown #query] -> region
  regexp -all -inline -- {-?[0-9.]+} $region
}

# The least and greatest x and y of an SVG path's first line.
proc drawn_extent {selector} {
  set line [lindex [split [lindex [page attribute $selector d] 0] M] 1]
  foreach {x y} [string map {L " " z ""} $line] {
    lappend xs $x
    lappend ys $y
  }
  list [tcl::mathfunc::min {*}$xs] [tcl::mathfunc::min {*}$ys] \
    [tcl::mathfunc::max {*}$xs] [tcl::mathfunc::max {*}$ys]
}
