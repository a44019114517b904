# Areas on the Earth, against ochull's planar query and against what the peers' users write: a planar
# hull, measured on the ellipsoid.

variable globe {globe 1000000}
variable radius 3e6

proc box_wkb {west south east north} {
  wkb::polygon [list $west $south $east $south $east $north $west $north]
}

# Regions from a script of two numbers, which fill the unit square evenly.
proc spread {name filter script} {
  for {set i 1} {$i <= 200} {incr i} {
    lappend wkbs [apply [list {u v} $script [namespace current]] \
      [expr {fmod($i * 0.7548777, 1)}] [expr {fmod($i * 0.5698403, 1)}]]
  }
  dict create name $name filter $filter convex 1 wkbs $wkbs
}

# The peers get a box round each disc, and the disc's centre is the box's.
proc discs_in {db boxes} {
  variable radius
  dict replace $boxes wkbs [lmap wkb [dict get $boxes wkbs] {
    lassign [wkb::vertices $wkb] west south - - east north
    $db onecolumn {SELECT ochull_disc(($west + $east) / 2, ($south + $north) / 2, $radius)}
  }]
}

proc time_of {db} {
  dict get [product::measure $db area] time
}

# The time and the areas on the Earth, and the planar time. Some areas are checked against a hull of
# all the region's rows.
proc compare {earth regions plane planar_regions} {
  product::store_regions $earth $regions
  product::store_regions $plane $planar_regions
  lassign [timing::paired 5 {time_of $earth} {time_of $plane}] time planar
  set areas [$earth eval [product::statement area]]
  if {$::option(peer)} {
    set expected [$earth eval {
      SELECT (SELECT ochull_earth_area(ochull_earth_agg(x, y)) FROM idx(wkb)) FROM regions LIMIT 20
    }]
    check::answers [dict get $regions name] area \
      {*}[lmap list [list [lrange $areas 0 19] $expected] {
        lmap area $list {expr {$area ne "" && $area < 1 ? 0 : $area}}
      }]
  }
  dict create time $time planar $planar areas $areas
}

# ---- The peers ----
# Each gives its `time` and its `answers` for the first regions. An area that it cannot give is "".

proc by_spatialite {dataset regions count} {
  variable radius
  set db [spatialite::open $dataset]
  spatialite::store_regions $db $regions
  set filter [dict get [dict create box $spatialite::in_box intersects {ST_Intersects(r.border, geom) = 1} \
    geodesic "PtDistWithin(SetSRID(geom, 4326), MakePoint((r.x0 + r.x1) / 2, (r.y0 + r.y1) / 2, 4326),
                       $radius, 1)"] [dict get $regions filter]]
  $db eval {BEGIN; SELECT InsertEpsgSrid(4326)}
  set time [timing::once {set answers [$db eval "
    SELECT (SELECT ST_Area(SetSRID(ConvexHull(Collect(geom)), 4326), 1)
            FROM idx_pts_geom CROSS JOIN pts ON pts.id = pkid WHERE $spatialite::in_bounds AND $filter)
    FROM regions AS r WHERE r.id <= $count"]}]
  $db eval ROLLBACK
  dict create time [expr {$time / [llength $answers]}] answers $answers
}

proc by_postgis {dataset regions count} {
  variable radius
  postgis::store_regions $regions $count
  set filter [dict get [dict create box $spatialite::in_box intersects {ST_Intersects(r.border, geom)} \
    geodesic "ST_DWithin(geom::geography, ST_Point((r.x0 + r.x1) / 2, (r.y0 + r.y1) / 2)::geography,
                     $radius)"] [dict get $regions filter]]
  set query "SELECT (SELECT area_or_null(ST_ConvexHull(ST_Collect(geom))) FROM pts
                     WHERE geom && r.border AND $filter) FROM regions AS r ORDER BY id;\n"
  set lines [split [postgis::sql "
    UPDATE regions SET border = ST_CollectionExtract(ST_MakeValid(border), 3)
      WHERE NOT ST_IsValid(border, 0);
    CREATE OR REPLACE FUNCTION area_or_null(hull geometry) RETURNS float8 LANGUAGE plpgsql AS
      'BEGIN RETURN ST_Area(hull::geography); EXCEPTION WHEN OTHERS THEN RETURN NULL; END';
    $query\\timing on\n$query"] \n]
  set count [expr {[llength $lines] / 2}]
  regexp {Time: ([\d.]+) ms} [lindex $lines end] - ms
  dict create time [expr {$ms / 1e3 / $count}] answers [lrange $lines end-$count end-1]
}

# Gives the peer's median and worst error, in percent. A missing area counts as wholly wrong.
proc report_peer {label ours theirs} {
  set errors {}
  foreach area [lrange [dict get $ours areas] 0 [llength [dict get $theirs answers]]-1] \
      answer [dict get $theirs answers] {
    if {$area ne "" && $area > 0} {
      lappend errors [expr {$answer eq "" ? 100 : 100 * abs($answer / $area - 1)}]
    }
  }
  set words "[report::number [timing::median $errors]]% at the median and\
    [report::number [tcl::mathfunc::max {*}$errors]]% at worst"
  report::faster "$label; off by $words" [dict get $ours time] [dict get $theirs time]
  return $words
}

# ---- The cases ----

set boxes [spread "Box of 100\u00b0 \u00d7 50\u00b0" box {
  set west [expr {259 * $u - 180}]
  set south [expr {90 * $v - 70}]
  box_wkb $west $south [expr {$west + 100}] [expr {$south + 50}]
}]
set caps [spread "Polar cap, from 60\u00b0 to 70\u00b0" box {
  set sign [expr {$u < 0.5 ? -1 : 1}]
  box_wkb -180 [expr {$sign * (60 + 10 * $v)}] 180 [expr {$sign * 90}]
}]
set round_discs [spread "Disc of 3,000 km" geodesic {
  set lon [expr {240 * $u - 120}]
  set lat [expr {100 * $v - 50}]
  set half [expr {asin(sin(27.2 / 57.29578) / cos($lat / 57.29578)) * 57.29578}]
  box_wkb [expr {$lon - $half}] [expr {$lat - 27.2}] [expr {$lon + $half}] [expr {$lat + 27.2}]
}]

set earth [product::open $globe coordinates=lonlat]
set plane [product::open $globe]
set cases [list \
  $globe $boxes 5 [compare $earth $boxes $plane $boxes] 15 \
  $globe $caps 5 [compare $earth $caps $plane $caps] 40 \
  $globe $round_discs 5 [compare $earth [discs_in $earth $round_discs] $plane $caps] 40]
if {[datasets::given "countries on the Earth" cities countries]} {
  set countries [dict replace [regions::countries] name "A country's cities"]
  lappend cases cities $countries [llength [dict get $countries wkbs]] [compare \
    [product::open cities coordinates=lonlat] $countries [product::open cities] $countries] 3
}

report::table earth "On the Earth" Planar
foreach {- regions - ours target} $cases {
  set note [expr {[dict get $regions filter] eq "geodesic" ? ", against the planar cap" : ""}]
  report::cost [dict get $regions name]$note [dict get $ours time] [dict get $ours planar] $target
}
set db [product::open {parallel 100000} coordinates=lonlat]
set vertices [$db onecolumn {SELECT count(*) FROM ochull_vertices('idx', '*')}]
check::answers "a parallel" count $vertices 100000
set time [timing::steady {$db eval {SELECT ochull_area('idx', '*')}}]
report::row "A hull of 100,000 vertices" [report::duration $time] "" [expr {$time / $vertices * 1e6}] \
  " \u00b5s a vertex" {<= 2}

if {!$::option(peer)} return
report::table earth-spatialite ochull SpatiaLite
foreach {dataset regions count ours -} $cases {
  set theirs [by_spatialite $dataset $regions $count]
  set error [report_peer [dict get $regions name] $ours $theirs]
  set times [list [dict get $ours time] [dict get $theirs time]]
  if {$regions eq $boxes} {
    report::headline -readme "On the Earth, the area for a box of 100\u00b0 \u00d7 50\u00b0" {*}$times
    report::quote earth-box-error $error
  } elseif {$dataset eq "cities"} {
    report::headline "On the Earth, the area of a country's cities" {*}$times
    report::quote earth-country-error $error
  }
}

if {!$::option(postgis) || [postgis::programs] eq ""} {
  report::skip "PostGIS on the Earth" "install it, and give POSTGIS=1"
  return
}
set loaded ""
postgis::with_server {
  report::table earth-postgis ochull PostGIS
  foreach {dataset regions count ours -} $cases {
    if {$dataset ne $loaded} {
      postgis::sql {SET client_min_messages = warning; DROP EXTENSION IF EXISTS postgis CASCADE;
                    DROP TABLE IF EXISTS pts}
      postgis::load [set loaded $dataset]
    }
    report_peer [dict get $regions name] $ours [by_postgis $dataset $regions $count]
  }
}
