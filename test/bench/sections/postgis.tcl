# PostGIS with a clustered GiST index, on a million uniform points.

if {!$::option(postgis) || !$::option(peer)} {
  report::skip postgis "give POSTGIS=1, and not PEER=0"
  return
}
if {[postgis::programs] eq ""} {
  report::skip postgis "install PostgreSQL and PostGIS (on Debian, postgresql-postgis)"
  return
}
set dataset $::datasets::million
set db [product::open $dataset]

postgis::with_server {
  set version [postgis::load $dataset]
  report::table postgis ochull $version
  foreach {share words count peer_count} {0.25 25% 1000 5 0.01 1% 1000 100 0.0001 0.01% 2000 2000} {
    foreach shape [list {*}$::regions::oriented hexagon] {
      set regions [regions::covering $shape $share $count]
      set ours [trial::checked $db $dataset $regions perimeter]
      set theirs [postgis::measure $regions $peer_count]
      check::timed "PostGIS, [dict get $regions name]" perimeter \
        [dict get $ours answers] [dict get $theirs answers]
      report::faster "[string totitle $shape] over $words" \
        [dict get $ours time] [dict get $theirs time]
      if {$shape eq "rectangle" && $share == 0.25} {
        report::quote postgis-rectangle "$version takes [report::duration [dict get $theirs time]]"
      }
    }
  }
}
