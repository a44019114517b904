# The paper's own structure beside ochull's. Its program checks the answers and prints the table.

if {!$::option(peer)} {
  report::skip paper "leave out PEER=0"
  return
}
set output [open |[list [connection::helper paper] 2>@stderr]]
fconfigure $output -encoding utf-8
set lines [split [string trim [read $output]] \n]
close $output

foreach line $lines {
  puts [report::save paper.md $line]
  if {[regexp {^\| ([^|]*) \|.*(holds|MISSED)} $line -> label result]} {
    report::judge "paper: $label" [expr {$result eq "holds"}]
    set ratio [string trim [lindex [split $line |] 4]]
    report::quote paper-[join [regexp -all -inline {[a-z0-9]+} [string tolower $label]] -] \
      "[report::number $ratio] times"
  }
}
