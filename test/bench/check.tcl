# Compares ochull's answers with the peer's: vertices and counts exactly, measures to nine digits.

namespace eval check {
  variable compared 0
  variable references {}

  proc sorted_vertices {wkb} {
    set coordinates [lmap value [wkb::vertices $wkb] {expr {$value + 0.0}}]
    binary format q* [lsort -real -stride 2 -index 0 [lsort -real -stride 2 -index 1 $coordinates]]
  }

  proc agree {call ours theirs} {
    if {$call eq "hull"} {
      return [string equal [sorted_vertices $ours] [sorted_vertices $theirs]]
    }
    if {$call eq "count" || $ours eq "" || $theirs eq ""} {
      return [string equal $ours $theirs]
    }
    # The peer sums areas from the origin, and so loses digits on a tiny hull.
    expr {abs($ours - $theirs) <= 1e-9 * abs($theirs) + ($call eq "area" ? 1e-14 : 0)}
  }

  proc show {call answer} {
    expr {$call eq "hull" ? "[expr {[llength [wkb::vertices $answer]] / 2}] vertices" : "'$answer'"}
  }

  proc answers {label call ours theirs} {
    variable compared
    if {[llength $ours] != [llength $theirs]} {
      report::fault "$label: [llength $ours] answers where [llength $theirs] were expected"
      return
    }
    set wrong {}
    foreach our $ours their $theirs {
      incr compared
      incr region
      if {![agree $call $our $their]} {
        lappend wrong "region $region has [show $call $our], expected [show $call $their]"
      }
    }
    if {[llength $wrong]} {
      report::fault "$label: $call differs for [llength $wrong] of [llength $ours];\
        [lindex $wrong 0]"
    }
  }

  proc against {label call ours references} {
    answers $label $call $ours [lmap reference $references {dict get $reference $call}]
  }

  # Checks a call's answers for all the regions, which `db` has stored, and their hulls with them.
  # The references are worked out once in a run.
  proc regions {db dataset regions call ours} {
    variable references
    if {!$::option(peer)} {
      return
    }
    set label "$dataset, [dict get $regions name]"
    set on_circle [expr {[lindex $dataset 0] eq "circle"}]
    set witness [expr {$on_circle ? "count" : "hull"}]
    set claims [$db eval [product::statement $witness]]
    if {![dict exists $references $label]} {
      set by_peer [expr {[dict exists $regions changed] ? "references" : "kept_references"}]
      dict set references $label [expr {$on_circle ?
        [lmap wkb [dict get $regions wkbs] {circle::reference [lindex $dataset 1] $wkb}] :
        [spatialite::$by_peer $dataset $regions $claims]}]
    }
    against $label $witness $claims [dict get $references $label]
    if {$call ne $witness} {
      against $label $call $ours [dict get $references $label]
    }
  }

  # Checks the answers that a peer gave while it was timed, which are for the first regions. It
  # gives no perimeter to a point or a segment, so those are left to the references.
  proc timed {label call ours theirs} {
    set ours [lrange $ours 0 [llength $theirs]-1]
    set kept {{} {}}
    foreach our $ours their $theirs {
      if {$call ne "perimeter" || $their ni {"" 0 0.0}} {
        lset kept 0 end+1 $our
        lset kept 1 end+1 $their
      }
    }
    answers "$label, as timed" $call {*}$kept
  }
}
