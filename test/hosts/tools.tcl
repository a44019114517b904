# Running other programs.

# What every example in sql/hosts prints.
set EXAMPLE_OUTPUT {12.0|POLYGON*(0 0,*4 0,*0 3,*0 0))}

# The output of a program, with its errors, and untouched by the make that runs the tests.
proc run {args} {
  exec env -u MAKEFLAGS -u MFLAGS -u MAKELEVEL -u BUILD -u EXTENSION {*}$args 2>@1
}

proc exported_symbols {args} {
  lmap line [split [run nm --defined-only --extern-only {*}$args] \n] {
    if {[llength $line] != 3} continue
    lindex $line 2
  }
}

proc expect_failure {glob args} {
  set failed [catch {run {*}$args} output]
  check::that [expr {$failed && [string match $glob $output]}] \
    {$args\n  printed  [check::brief $output]\n  expected a failure with $glob}
}

# A fenced block of a language in a section of a page of docs/, counting from 0.
proc snippet {page heading language {number 0}} {
  set text [read_text $::ROOT/docs/$page]
  set sections [split [string map [list "\n## " \f] $text] \f]
  set section [lsearch -inline $sections "$heading\n*"]
  set blocks [regexp -all -inline "(?w)^```$language\n(.*?)^```$" $section]
  if {2 * $number >= [llength $blocks]} {
    error "$page has no $language block $number under \"$heading\""
  }
  lindex $blocks [expr {2 * $number + 1}]
}
