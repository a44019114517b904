# Concave regions with many vertices: countries over cities, and ragged borders of two sizes.

if {[datasets::given countries cities countries]} {
  set db [product::open cities]
  set regions [regions::countries]
  report::table countries ochull SpatiaLite
  report::faster "Hull of a country's cities; the peer tests each city" \
    {*}[trial::versus_in_full $db cities $regions hull] 10
  set times [trial::versus_in_full $db cities [dict replace $regions filter overlay] hull]
  report::faster "The same; the peer intersects the border with all at once" {*}$times 10
  report::headline "The hull of a country's cities, of [report::number [datasets::size cities]] in all" \
    {*}$times
}

set sets [lmap vertices {100000 10000} {regions::ragged_borders $vertices 5}]

# Among few points the border's own cost shows; among many, that of the points near it.
report::table borders "100,000 vertices" "10,000 vertices"
foreach size {10000 1000000} {
  set dataset [list uniform $size]
  set db [product::open $dataset]
  report::cost "Hull, for each vertex of the border, [report::whole $size] points" \
    {*}[lmap regions $sets vertices {100000 10000} {
      expr {[trial::alone $db $dataset $regions hull] / $vertices}
    }] 1.5
}
report::headline "Ragged border of 10,000 vertices round a quarter" \
  {*}[trial::versus $db $dataset [lindex $sets end]]
