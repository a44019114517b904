# Writes each sample encoding to a file, as the first inputs of the two reader fuzzers.
#
#   tclsh seeds.tcl SAMPLES.tsv ... DIRECTORY

set directory [lindex $argv end]
file mkdir $directory/binary $directory/text

foreach samples [lrange $argv 0 end-1] {
  set input [open $samples]
  gets $input
  while {[gets $input line] >= 0} {
    lassign [split $line \t] label kind value
    if {$kind eq "blob"} {
      set kind binary
      set value [binary decode hex $value]
    }
    set output [open $directory/$kind/$label wb]
    puts -nonewline $output $value
    close $output
  }
  close $input
}
