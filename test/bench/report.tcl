# Prints each figure beside its target, and keeps the results as Markdown for docs.tcl.
# A figure that needs the peer is "" in a run without it.

namespace eval report {
  variable table ""
  variable held 0
  variable missed {}
  variable skipped {}
  variable faults {}

  proc save {name line} {
    set file [open [file join $::option(directory) results $name] a]
    fconfigure $file -encoding utf-8
    puts $file $line
    close $file
    return $line
  }

  # Starts a table that compares two columns of figures.
  proc table {name first second} {
    variable table $name
    line [list Case $first $second Figure Target Result]
    save $table.md "|---|--:|--:|--:|--:|---|"
  }

  proc line {cells} {
    variable table
    save $table.md "| [join $cells { | }] |"
    puts [string trimright [format {%-68s %12s %12s %17s  %-17s %s} {*}$cells]]
  }

  # `target` is "" or a comparison, such as {<= 80}. `unit` follows the figure and the target.
  proc row {label first second figure unit {target ""}} {
    variable table
    set wanted ""
    set result ""
    if {$target ne ""} {
      lassign $target relation bound
      set wanted "[dict get [list >= \u2265 <= \u2264 < <] $relation] [number $bound]$unit"
      set result [expr {$figure eq "" ? "not measured" :
                        [judge "$table: $label" [tcl::mathop::$relation $figure $bound]]}]
    }
    line [list $label $first $second [expr {$figure eq "" ? "" : "[number $figure]$unit"}] \
      $wanted $result]
  }

  proc judge {label holds} {
    variable held
    variable missed
    if {$holds} {
      incr held
      return holds
    }
    lappend missed $label
    return MISSED
  }

  # How many times faster ochull is than a rival.
  proc faster {label time rival {at_least ""}} {
    row $label [duration $time] [duration $rival] [expr {$rival eq "" ? "" : $rival / $time}] \
      "\u00d7 as fast" [expr {$at_least eq "" ? "" : ">= $at_least"}]
  }

  # How many times the cost of a baseline something takes.
  proc cost {label time baseline {at_most ""}} {
    row $label [duration $time] [duration $baseline] [expr {$time / $baseline}] \
      "\u00d7 the time" [expr {$at_most eq "" ? "" : "<= $at_most"}]
  }

  # ---- For the docs ----
  # There a figure is a time in seconds, or text with its unit. "" was not measured.

  proc shown {figure} {
    expr {$figure eq "" ? "\u2013" : [string is double $figure] ? [duration $figure] : $figure}
  }

  # headline ?-readme? LABEL OCHULL ?SPATIALITE? ?PLAIN_SQL?
  #
  # Adds a row to the table of docs/performance.md, and with -readme to the README's too. Rows stand
  # in the order of the run.
  proc headline {args} {
    set tables headlines
    if {[lindex $args 0] eq "-readme"} {
      lappend tables speed
      set args [lrange $args 1 end]
    }
    lassign $args label ours spatialite plain
    foreach table $tables {
      if {![file exists [file join $::option(directory) results $table.md]]} {
        save $table.md "| Case | ochull | SpatiaLite | Best plain SQL |\n|---|--:|--:|--:|"
      }
      save $table.md "| $label | [shown $ours] | [shown $spatialite] | [shown $plain] |"
    }
  }

  # A figure, or one against another, for a sentence that has the mark <!-- NAME -->.
  proc quote {name args} {
    save $name.md [join [lmap figure $args {shown $figure}] " against "]
  }

  # ---- Numbers ----

  # Three significant digits, with thousands separated.
  proc number {value} {
    set rounded [format %.3g $value]
    expr {$rounded < 1000 ? [format %s $rounded] : [whole $rounded]}
  }

  proc whole {value} {
    regsub -all {\d(?=(\d{3})+$)} [expr {round($value)}] {&,}
  }

  proc duration {seconds} {
    if {$seconds eq ""} {
      return ""
    }
    foreach {unit scale} [list ns 1e9 \u00b5s 1e6 ms 1e3 s 1] {
      if {$seconds * $scale < 999.5} {
        break
      }
    }
    return "[number [expr {$seconds * $scale}]] $unit"
  }

  # In the unit of cache_mb.
  proc megabytes {bytes} {
    expr {$bytes eq "" ? "" : "[number [expr {$bytes / 1048576.0}]] MB"}
  }

  # ---- The outcome ----

  proc skip {what remedy} {
    variable skipped
    lappend skipped "$what: $remedy"
    puts "skipped $what: $remedy"
  }

  proc fault {message} {
    variable faults
    lappend faults $message
    puts "FAULT $message"
  }

  # Gives the exit status. Only a full run without faults is marked fit for the docs.
  proc finish {seconds is_full} {
    variable held
    variable missed
    variable skipped
    variable faults
    puts ""
    foreach {kind lines} [list skipped $skipped MISSED $missed FAULT $faults] {
      foreach line $lines {
        puts "$kind $line"
      }
    }
    set summary "targets: $held held, [llength $missed] missed; [whole $check::compared] answers\
      compared; [llength $faults] faults; $seconds s"
    if {$is_full && ![llength $faults]} {
      save checked $summary
    }
    puts $summary
    expr {[llength $faults] > 0}
  }
}
