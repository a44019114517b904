# Runs the benchmark's sections, each a file of sections/. bench.mk gives the options, as pairs of
# name and value. A wrong answer or an error fails the run; a missed target is reported.

set here [file dirname [file normalize [info script]]]
foreach part {
  connection timing report machine wkb datasets regions product spatialite circle check trial
  plain postgis
} {
  source [file join $here $part.tcl]
}

array set option $argv
set option(peer) [expr {$option(peer) eq "" || $option(peer)}]
set option(postgis) [expr {$option(postgis) ne "" && $option(postgis)}]
set option(seconds) [expr {$option(seconds) eq "" ? 0.3 : $option(seconds)}]
set option(cases) [expr {$option(cases) eq "" ? "*" : $option(cases)}]

proc chosen_sections {} {
  set all {
    uniform plain shapes startup borders circle coast curve scale earth time sync merge build
    bipartition limits paper postgis base
  }
  set chosen [regexp -all -inline {[^,\s]+} $::option(only)]
  foreach name $chosen {
    if {$name ni $all && $name ne "huge"} {
      puts stderr "bench: there is no section \"$name\"; ONLY takes [join $all {, }] and huge"
      exit 2
    }
  }
  if {"postgis" in $chosen} {
    set ::option(postgis) 1
  }
  expr {[llength $chosen] ? $chosen : $all}
}

proc require_data_files {} {
  foreach name {coast cities countries} {
    if {$::option($name) ne "" && ![file readable $::option($name)]} {
      puts stderr "bench: cannot read [string toupper $name]=$::option($name)"
      exit 2
    }
  }
}

# Whether the run gives every row of the docs' table. PostGIS and BASE give none.
proc is_full_run {} {
  expr {$::option(peer) && $::option(only) eq "" && $::option(cases) eq "*" &&
        "" ni [list $::option(coast) $::option(cities) $::option(countries)]}
}

# A section has a namespace of its own, and its failure does not stop the others.
proc run_section {name} {
  set start [clock seconds]
  puts "\n== $name"
  try {
    namespace eval ::section::$name [list source [file join $::here sections $name.tcl]]
  } on error {message details} {
    puts stderr [dict get $details -errorinfo]
    report::fault "$name: $message"
  }
  product::close_all
  puts "   ([expr {[clock seconds] - $start}] s)"
}

set sections [chosen_sections]
require_data_files
foreach folder {work results} {
  file delete -force [file join $option(directory) $folder]
}
foreach folder {work results cache} {
  file mkdir [file join $option(directory) $folder]
}

set start [clock seconds]
puts [report::save machine.md [machine::describe]]
foreach name $sections {
  run_section $name
}
exit [report::finish [expr {[clock seconds] - $start}] [is_full_run]]
