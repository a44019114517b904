# Runs test files, each in a process and a directory of its own, as many at once as there are cores.
#
#   tclsh test/run.tcl ?FILE ...?
#
# A FILE is a Tcl test, or a C test in test/unit whose program has been built.

source [file dirname [info script]]/harness.tcl

if {[lindex $argv 0] eq "--child"} {
  fconfigure stdout -buffering line
  cd [lindex $argv 2]
  source [lindex $argv 1]
  puts @end
  exit
}

set TIME_LIMIT_MS [expr {1000 * [setting OCHULL_TIME_LIMIT 900]}]

proc command_for {path} {
  if {[file extension $path] eq ".c"} {
    return [list env $::BUILD/unit/[file rootname [file tail $path]]]
  }
  set directory $::scratch/[incr ::started]
  file mkdir $directory
  list {*}$::TCLSH $::ROOT/test/run.tcl --child $path $directory
}

proc start {path} {
  set channel [open |[list {*}[command_for $path] << "" 2>@1]]
  fconfigure $channel -blocking 0
  fileevent $channel readable [list receive $channel]
  set ::jobs($channel) [dict create path $path passed 0 failed 0 ended 0 test "" output "" \
    began [clock milliseconds] timer [after $::TIME_LIMIT_MS [list exec kill [pid $channel]]]]
}

proc receive {channel} {
  upvar #0 jobs($channel) job
  while {[gets $channel line] >= 0} {
    switch -glob -- $line {
      "@start *" {dict set job test [string range $line 7 end]}
      "@pass" {dict incr job passed}
      "@fail *" {
        dict incr job failed
        dict append job output "FAILED: [string range $line 6 end]\n"
      }
      "@end" {dict set job ended 1}
      default {dict append job output $line\n}
    }
  }
  if {[eof $channel]} {
    fconfigure $channel -blocking 1
    finish $job [catch {close $channel} reason] $reason
    unset job
    set ::progress 1
  }
}

proc finish {job crashed reason} {
  dict with job {}
  after cancel $timer
  if {$crashed || !$ended} {
    incr failed
    append output "FAILED: the process stopped in or after \"$test\": $reason\n"
  }
  set seconds [expr {([clock milliseconds] - $began) / 1000.0}]
  puts [format "%s%-28s %4d ok %3d not ok %6.1f s" $output [file tail $path] $passed $failed $seconds]
  incr ::total_passed $passed
  incr ::total_failed $failed
}

set paths [expr {$argc > 0 ? $argv : [lsort [glob -directory $ROOT/test sql/*.test unit/*.c]]}]
set cores [setting OCHULL_JOBS [exec getconf _NPROCESSORS_ONLN]]
set scratch [exec mktemp -d]
set total_passed 0
set total_failed 0
array set jobs {}
fconfigure stdout -buffering line

# An error in an event, as when the reader of a pipe has gone, would leave vwait waiting for ever.
proc bgerror {message} {
  catch {puts stderr $message}
  file delete -force $::scratch
  exit 1
}

puts "SQLite [sqlite3 -version], $EXTENSION"
set least [setting OCHULL_LEAST_SQLITE 3.40]
if {![package vsatisfies [sqlite3 -version] $least]} {
  error "this run needs SQLite $least or newer"
}
foreach path $paths {
  while {[array size jobs] >= $cores} {
    vwait progress
  }
  start [file normalize $path]
}
while {[array size jobs] > 0} {
  vwait progress
}
file delete -force $scratch
puts "$total_passed passed, $total_failed failed"
exit [expr {$total_failed > 0 || $total_passed == 0}]
