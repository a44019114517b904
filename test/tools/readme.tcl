# The README's first example, for hosts that have no dot commands.

# Its statements. Its `.import` lines are run first, by the shell, into example.db.
proc readme_statements {} {
  regexp {(?w)^```sql\n(.*?)^```$} [read_text $::ROOT/README.md] - example
  set statements {}
  set statement ""
  foreach line [split $example \n] {
    if {[string match .import* $line]} {
      expect [shell example.db [string map [list " sql/" " $::ROOT/sql/"] $line]] ""
    } elseif {![string match .* $line] && [db complete [append statement $line\n]]} {
      lappend statements [string trim $statement]
      set statement ""
    }
  }
  return $statements
}

# The values on a line, whichever mode of the shell drew it. Hosts write numbers in their own ways.
proc values {line} {
  lmap word [regexp -all -inline {[^\s|,"\u2500-\u257f]+} $line] {
    expr {[string is double -strict $word] ? [format %.14g $word] : $word}
  }
}

# Runs a command with the statements as further arguments. For each that gives rows, the command
# prints "columns" and their names, and then a line for each row.
proc expect_readme {args} {
  set headers {}
  set rows {}
  foreach line [split [run {*}$args {*}[readme_statements]] \n] {
    if {[regexp {^columns\|(.*)} $line - names]} {
      lappend headers [values $names]
    } else {
      lappend rows [values $line]
    }
  }
  regexp {(?w)^```sql\n.*?^```output\n(.*?)^```$} [read_text $::ROOT/README.md] - output
  set expected [lmap line [split $output \n] {
    if {![regexp {[[:alnum:]]} $line] || [values $line] in $headers} continue
    values $line
  }]
  expect_true {[llength $expected] > 0}
  expect $rows $expected
}

# Installs the npm package in the present folder, with the program that runs the example.
proc install_npm_package {} {
  write_text package.json "{}"
  run npm install --offline --no-audit --no-fund $::BUILD/dist/ochull-$::VERSION.tgz
  file copy $::ROOT/test/tools/example.mjs .
}
