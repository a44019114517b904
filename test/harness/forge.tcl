# Forging an index: changing its stored bytes, and giving each block the checksum that fits them.
# It works on the index idx of the connection db, and follows docs/format.md.
#
#   forge::at SECTION INDEX ?OFFSET?       the address of a record, or of a byte in it
#   forge::get ADDRESS FORMAT              a value, in a format of `binary scan` such as iu or q
#   forge::put ADDRESS FORMAT VALUE
#   forge::add ADDRESS FORMAT AMOUNT
#   forge::swap ADDRESS ADDRESS FORMAT
#   forge::packed SECTION INDEX ?VALUE?    gives or sets a number of ids, by_id or slots
#   forge::swap_packed SECTION INDEX INDEX
#   forge::finds SCRIPT GLOB               after the script, 'integrity-check' reports this damage;
#                                          the script's changes are then undone
#
# An address counts bytes of data from the start of block 0. The sections are named in forge::layout.

namespace eval forge {
  variable DATA 4000
}

# ---- Where the blocks are kept ----

# A build writes the segment first, so its blocks start the table.

proc forge::salt {} {
  db onecolumn {SELECT name FROM idx_store WHERE rowid = 1}
}

proc forge::read_block {number} {
  db onecolumn {SELECT data FROM idx_store WHERE rowid = 1 + $number}
}

proc forge::write_block {number block} {
  db eval {UPDATE idx_store SET data = @block WHERE rowid = 1 + $number}
}

# ---- Where the sections lie ----

# The address of a field of the header.
proc forge::header {field} {
  dict get {count 4 least_id 8 most_id 16 box 24 layer_count 56 layers 60} $field
}

# For each section, its first block and the size of its records. A layer's sections are named as in
# {groups LAYER LEVEL} and {places LAYER}. A record of {nodes LAYER LEVEL} is a word.
proc forge::layout {} {
  variable DATA
  set n [get [header count] iu]
  set id_bits [bits_for [expr {[get [header most_id] w] - [get [header least_id] w]}]]
  set rank_bits [bits_for [expr {$n - 1}]]
  # A name, a number of records, and their size in bytes.
  set sections [list points $n 16  ids $n [expr {$id_bits / 8.0}]  by_id $n [expr {$rank_bits / 8.0}] \
                     guides [parts $n 32] 8]
  for {set layer 0} {$layer < [get [header layer_count] iu]} {incr layer} {
    for {set level [root_level]} {$level > 0} {incr level -1} {
      set node_blocks [get [expr {[header layers] + 36 * $layer + 12 + 4 * $level}] iu]
      lappend sections \
        "groups $layer $level" [parts $n 64] [expr {$level < 3 ? 160 : 320}] \
        "guides $layer $level" [parts $n 32] 8 \
        "nodes $layer $level" [expr {$node_blocks * $DATA / 4}] 4 \
        "roots $layer $level" [parts $n 256] 8
    }
    lappend sections "places $layer" [parts $n 256] 256
  }
  set flags [get [expr {[trailer] + 16}] iu]
  set keys [get [expr {[trailer] + 20}] iu]
  lappend sections {*}[box_sections 0 $n $rank_bits] \
    times [expr {$flags & 1 ? $n : 0}] 8  rests [expr {$flags & 2 ? $n : 0}] 1.25 \
    keys [expr {$keys > 1 ? $n : 0}] [expr {[bits_for [expr {max($keys - 1, 0)}]] / 8.0}] \
    directory $keys 8  key_bytes [get [expr {[trailer] + 24}] iu] 1
  foreach order {1 2 3} {
    if {($order == 2 || $keys > 1) && ($order == 1 || $flags & 1)} {
      lappend sections {*}[box_sections $order $n $rank_bits]
    }
  }
  set block 1
  foreach {name records size} $sections {
    dict set layout $name [list $block $size]
    incr block [parts $records [expr {int($DATA / $size)}]]
  }
  return $layout
}

# The address of what follows the layers in the header.
proc forge::trailer {} {
  expr {[header layers] + 36 * [get [header layer_count] iu]}
}

# In a tree by key (1), time (2) or both (3), the sections' names end with that number.
proc forge::box_sections {order n rank_bits} {
  variable DATA
  set end [string map {{ 0} {}} " $order"]
  set records [parts $n 64]
  set sections [list hulls$end [expr {[get [expr {[trailer] + 4 * $order}] iu] * $DATA / 4}] 4 \
                  leaves$end $records 256  slots$end $n [expr {$rank_bits / 8.0}]]
  for {set level 0} {$level == 0 || $records > 1} {incr level} {
    lappend sections "boxes $level$end" [set records [parts $records 16]] 544
  }
  lappend sections time_guides$end [expr {$order > 1 ? [parts $n 32] : 0}] 8
}

proc forge::root_level {} {
  for {set level 1} {256 << 4 * $level < [get [header count] iu]} {incr level} {}
  return $level
}

proc forge::bits_for {greatest} {
  set bits [string length [format %llb $greatest]]
  expr {$bits > 56 ? 64 : $bits}
}

proc forge::parts {count size} {
  expr {($count + $size - 1) / $size}
}

# ---- Reading and writing ----

proc forge::at {section index {offset 0}} {
  variable DATA
  lassign [dict get [layout] $section] block size
  set per_block [expr {int($DATA / $size)}]
  expr {($block + $index / $per_block) * $DATA + int($index % $per_block * $size) + $offset}
}

proc forge::mix {state word} {
  set state [expr {($state ^ $word) * 0x9E3779B97F4A7C15 & 0xFFFFFFFFFFFFFFFF}]
  expr {$state ^ $state >> 29}
}

proc forge::checksum {number data} {
  binary scan $data wu* words
  set lanes {1 2 3 4}
  foreach {a b c d} $words {
    set lanes [lmap lane $lanes word [list $a $b $c $d] {mix $lane $word}]
  }
  set sum 1
  foreach word [list [salt] $number {*}$lanes] {
    set sum [mix $sum $word]
  }
  return $sum
}

proc forge::get {address format} {
  variable DATA
  binary scan [read_block [expr {$address / $DATA}]] "@[expr {$address % $DATA}] $format" value
  return $value
}

proc forge::put {address format value} {
  variable DATA
  set number [expr {$address / $DATA}]
  set data [binary format "a$DATA @[expr {$address % $DATA}] $format" [read_block $number] $value]
  write_block $number [binary format "a$DATA w" $data [checksum $number $data]]
}

proc forge::add {address format amount} {
  put $address $format [expr {[get $address $format] + $amount}]
}

proc forge::swap {a b format} {
  set first [get $a $format]
  put $a $format [get $b $format]
  put $b $format $first
}

# Sets a number of a packed section, or with no value gives it.
proc forge::packed {section index {value ""}} {
  variable DATA
  lassign [dict get [layout] $section] number size
  set width [expr {int(8 * $size)}]
  incr number [expr {$index / (8 * $DATA / $width)}]
  set first [expr {$index % (8 * $DATA / $width) * $width}]
  set last [expr {$first + $width - 1}]
  binary scan [read_block $number] b[expr {8 * $DATA}] bits
  if {$value eq ""} {
    return [scan [string reverse [string range $bits $first $last]] %llb]
  }
  set bits [string replace $bits $first $last [string reverse [format %0${width}llb $value]]]
  put [expr {$number * $DATA}] b* $bits
}

proc forge::swap_packed {section a b} {
  set first [packed $section $a]
  packed $section $a [packed $section $b]
  packed $section $b $first
}

proc forge::finds {script glob} {
  db eval {SAVEPOINT forgery}
  uplevel 1 $script
  catch {db eval {INSERT INTO idx(idx) VALUES('integrity-check')}} message
  db eval {ROLLBACK TO forgery; RELEASE forgery}
  check::that [string match "ochull: index \"idx\" is damaged: $glob; run *" $message] \
    {[string trim $script]\n  got      $message\n  expected the damage $glob}
}
