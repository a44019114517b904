# Copies the last run's results into the performance page, and draws its plot.
# Arguments: the directory of results and the directory of docs.
#
# The result NAME.md replaces what the page has between <!-- NAME --> and <!-- end -->. What the
# run did not measure is left as it is.

source [file join [file dirname [info script]] plot.tcl]
lassign $argv results docs

proc read_text {path} {
  set file [open $path]
  fconfigure $file -encoding utf-8
  set text [read $file]
  close $file
  return $text
}

proc write_text {path text} {
  set file [open $path w]
  fconfigure $file -encoding utf-8
  puts -nonewline $file $text
  close $file
}

proc refuse {message} {
  puts stderr "bench-docs: $message"
  exit 1
}

if {![file exists $results/checked]} {
  refuse "this needs a run of `make bench` that had the peer and ended without a fault"
}

set page [read_text $docs/performance.md]
foreach path [glob -directory $results *.md] {
  # A comparison with another commit does not describe this one.
  if {[file tail $path] eq "base.md"} continue
  set mark "<!-- [file rootname [file tail $path]] -->"
  set start [string first $mark $page]
  if {$start < 0} {
    refuse "performance.md has no place marked $mark"
  }
  set end [string first "<!-- end -->" $page $start]
  set page [string replace $page $start $end-1 "$mark\n\n[read_text $path]\n"]
}
write_text $docs/performance.md $page

if {[file exists $results/curve.tsv]} {
  write_text $docs/performance.svg [plot::draw [read_text $results/curve.tsv]]
}
foreach {- name} [regexp -all -inline {<!-- ([a-z-]+) -->} $page] {
  if {$name ne "end" && ![file exists $results/$name.md]} {
    puts "not in the last run, so left as it was: $name"
  }
}
