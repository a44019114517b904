# Copies the last run's results into the README and the docs, and draws the plot.
# Arguments: the directory of results and the top of the checkout.
#
# The result NAME.md replaces what a page has between <!-- NAME --> and <!-- end -->: within a
# sentence, or as a paragraph if the mark has a line to itself. What the run did not measure is left
# as it is.

source [file join [file dirname [info script]] plot.tcl]
lassign $argv results root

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

proc filled {path} {
  set rest [read_text $path]
  set page ""
  while {[regexp -indices {<!-- ([a-z0-9-]+) -->} $rest mark name]} {
    set name [string range $rest {*}$name]
    set start [expr {[lindex $mark 1] + 1}]
    set end [string first "<!-- " $rest $start]
    if {$end < 0 || [string first "<!-- end -->" $rest $start] != $end} {
      refuse "[file tail $path] has no <!-- end --> for <!-- $name -->"
    }
    set text [string range $rest $start $end-1]
    if {[file exists $::results/$name.md]} {
      set gap [expr {[string index $text 0] eq "\n" ? "\n\n" : ""}]
      set text $gap[string trim [read_text $::results/$name.md]]$gap
    } else {
      puts "not in the last run, so left as it was in [file tail $path]: $name"
    }
    append page [string range $rest 0 $start-1] $text "<!-- end -->"
    set rest [string range $rest $end+[string length "<!-- end -->"] end]
  }
  return $page$rest
}

if {![file exists $results/checked]} {
  refuse "this needs a full run of `make bench` that ended without a fault: give COAST, CITIES and\
    COUNTRIES, and none of ONLY, CASES and PEER=0"
}
foreach path [list $root/README.md {*}[glob -directory $root/docs *.md]] {
  write_text $path [filled $path]
}
write_text $root/docs/performance.svg [plot::draw [read_text $results/curve.tsv]]
