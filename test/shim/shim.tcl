# Faults and threads. Source this before any connection is open.

set SHIM $BUILD/shim[info sharedlibextension]
load $SHIM Shim
sqlite3 shim :memory:
shim enable_load_extension 1
# The extension too, or each trial would map and unmap it.
shim eval {SELECT load_extension($SHIM), load_extension($EXTENSION)}

proc shim_fields {text} {
  lrange [split $text \x1f] 0 end-1
}

# Runs `before`, `sql` and `after` on a new connection to the file. During `sql`, operation number
# `at` of the kind goes wrong (see faults.h), and so do all later ones if `lasting` is true.
# Returns a dict:
#   counted              the operations of that kind
#   leaked, peak         bytes
#   code values message  the outcome of `sql`, and with the prefix after_ that of `after`
proc trial {file before sql after {kind none} {at 0} {lasting 0}} {
  set number [lsearch {none memory interrupt read write full kill} $kind]
  set fields [shim_fields [shim onecolumn {
    SELECT trial($::EXTENSION, $file, $before, $sql, $after, $number, $at, $lasting)
  }]]
  set names {counted leaked peak before_code before_values before_message
             code values message after_code after_values after_message}
  set result [concat {*}[lmap name $names field $fields {list $name $field}]]
  if {[dict get $result before_code] != 0} {
    error "the trial could not start: [dict get $result before_message]"
  }
  return $result
}

# Returns the code, the values and the message of each script.
proc in_threads {file args} {
  set scripts [join [lmap script $args {string cat ' [string map {' ''} $script] '}] ,]
  shim_fields [shim onecolumn "SELECT in_threads(\$::EXTENSION, \$file, $scripts)"]
}

# Gives a connection the SQL functions of host.c.
proc add_host_functions {db} {
  $db enable_load_extension 1
  $db eval {SELECT load_extension($::SHIM)}
}
