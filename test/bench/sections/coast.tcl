# A real coastline: oriented regions round its points, each holding over a tenth of them.

if {![datasets::given coast coast]} {
  return
}
set db [product::open coast]

report::table coast ochull SpatiaLite
foreach shape $::regions::oriented {
  set times [trial::versus $db coast [regions::on_data $shape coast]]
  report::faster "[string totitle $shape], [report::number [trial::points_inside $db]] of\
    [report::whole [datasets::size coast]] points" {*}$times 2000
  if {$shape eq "rectangle"} {
    report::headline "Coastline of [report::number [datasets::size coast]] points, a rectangle that\
      holds [report::number [trial::points_inside $db]]" {*}$times
  }
}
