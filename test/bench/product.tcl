# ochull's side: databases with the index idx on pts, built afresh in every run, and their queries.

namespace eval product {
  variable built {}
  variable files 0
  variable connections {}

  # What each call computes for the region `wkb`.
  variable calls {
    perimeter {ochull_perimeter('idx', wkb)}
    area {ochull_area('idx', wkb)}
    hull {ochull_hull('idx', wkb)}
    count {ochull_count('idx', wkb)}
    rows {(SELECT total(x + y) FROM idx(wkb))}
  }

  # Made before the index, to which it would otherwise be a change of schema.
  variable regions_schema {CREATE TABLE regions(id INTEGER PRIMARY KEY, wkb BLOB)}

  proc extension {} {
    file normalize $::option(extension)
  }

  # Runs a script in which the extension is that of the commit that BASE names.
  proc as_base {script} {
    set today $::option(extension)
    set ::option(extension) $::option(base)
    try {uplevel 1 $script} finally {set ::option(extension) $today}
  }

  proc new_path {name} {
    variable files
    file join $::option(directory) work [incr files]-[join $name -].db
  }

  proc create_index {{options ""}} {
    return "CREATE VIRTUAL TABLE idx USING ochull([join [list pts x y {*}$options] ,])"
  }

  # Builds an index in a new process, commit included. Gives its database's `path`, the `time`,
  # the `memory`, and the `bytes` by which the file grew.
  proc build {dataset {options ""}} {
    variable regions_schema
    set path [new_path $dataset]
    file copy [datasets::path $dataset] $path
    connection::with db [connection::open $path] {$db eval $regions_schema}
    set before [file size $path]
    set run [timing::isolated $path [create_index $options]]
    dict create path $path time [dict get $run times] memory [dict get $run memory] \
      bytes [expr {[file size $path] - $before}]
  }

  # The same, once in a run. Its points and schema must be left as they are.
  proc shared {dataset {options ""}} {
    variable built
    if {![dict exists $built [extension] $dataset $options]} {
      dict set built [extension] $dataset $options [build $dataset $options]
    }
    dict get $built [extension] $dataset $options
  }

  proc path {dataset {options ""}} {
    dict get [shared $dataset $options] path
  }

  # The path of a copy that may be changed.
  proc copy {dataset} {
    set copy [new_path $dataset]
    file copy [path $dataset] $copy
    return $copy
  }

  # A connection with default settings, which lasts until the section ends.
  proc connect {path} {
    variable connections
    lappend connections [connection::open $path [extension]]
    lindex $connections end
  }

  proc open {dataset {options ""}} {
    connect [path $dataset $options]
  }

  proc close_all {} {
    variable connections
    foreach db $connections {
      $db close
    }
    set connections {}
  }

  proc store_regions {db regions} {
    $db transaction {
      $db eval {DELETE FROM regions}
      foreach wkb [dict get $regions wkbs] {
        $db eval {INSERT INTO regions(wkb) VALUES (@wkb)}
      }
    }
  }

  # The statement that makes a call for each stored region.
  proc statement {call} {
    variable calls
    return "SELECT [dict get $calls $call] FROM regions"
  }

  # One call in a statement of its own, with no FROM clause.
  proc perimeter {db wkb} {
    $db onecolumn {SELECT ochull_perimeter('idx', @wkb)}
  }

  proc hull {db wkb} {
    $db onecolumn {SELECT ochull_hull('idx', @wkb)}
  }

  # Gives the warm `time` of a call, and its `answers`, for the stored regions.
  proc measure {db call} {
    set sql [statement $call]
    $db eval $sql
    set time [timing::steady {set answers [$db eval $sql]}]
    dict create time [expr {$time / [llength $answers]}] answers $answers
  }
}
