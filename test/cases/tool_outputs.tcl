# Makes tool_outputs.tsv: what PostGIS and GDAL write for repaired borders, overlays, straight curves,
# surfaces, boxes and missing points. It needs Debian's postgresql-15-postgis-3 and gdal-bin.
#
#   tclsh test/cases/tool_outputs.tcl > test/cases/tool_outputs.tsv
#
# Beside each value is PostGIS's own reading of it: `plain` is its WKT in the seven plain types, and
# `ids` is the sum of 13x + y + 1 over the whole points from (0 0) to (12 12) that intersect it.

package require sqlite3
source [file dirname [info script]]/../bench/postgis.tcl

set SHAPES {
  repaired_spike {ST_MakeValid('POLYGON((0 0,4 0,4 4,9 9,4 4,0 4,0 0))')}
  repaired_parts {ST_MakeValid('MULTIPOLYGON(((0 0,6 6,6 0,0 6,0 0)),((8 8,12 10,8 8,8 8)))')}
  overlay {ST_Intersection('POLYGON((0 0,12 0,12 6,0 6,0 0))'::geometry,
    'MULTIPOLYGON(((1 3,4 3,4 9,1 9,1 3)),((5 6,8 6,8 9,5 6)),((10 6,12 9,9 9,10 6)))')}
  hull_of_one {ST_ConvexHull('MULTIPOINT(3 1,3 1)')}
  hull_of_two {ST_ConvexHull('MULTIPOINT(0 0,6 3,12 6)')}
  forced_polygon {ST_ForceCurve('POLYGON((0 0,9 0,9 9,0 9,0 0),(2 2,2 6,6 2,2 2))')}
  forced_parts {ST_ForceCurve('MULTIPOLYGON ZM(((0 0 1 2,5 0 1 2,0 5 1 2,0 0 1 2)),((7 7 1 2,12 7 1 2,7 12 1 2,7 7 1 2)))')}
  forced_line {ST_ForceCurve('LINESTRING M(0 12 5,12 0 6)')}
  compound_ring {'CURVEPOLYGON(COMPOUNDCURVE((0 0,10 0),(10 0,10 8,4 11),(4 11,0 0)),(4 2,8 2,8 6,4 2))'}
  mixed_surface {'MULTISURFACE(((0 0,3 0,0 3,0 0)),CURVEPOLYGON(COMPOUNDCURVE((5 5,11 5),(11 5,5 11,5 5))))'}
  curves_and_polygon {'GEOMETRYCOLLECTION(MULTICURVE((0 12,12 12),COMPOUNDCURVE((12 0,12 4),(12 4,8 8))),
    CURVEPOLYGON((0 0,4 0,0 4,0 0)))'}
  triangle {'TRIANGLE((0 0,12 0,3 9,0 0))'}
  tin {ST_DelaunayTriangles('MULTIPOINT Z(0 0 1,10 1 2,7 9 3,1 6 4,5 4 5)', 0, 2)}
  roof {'POLYHEDRALSURFACE Z(((0 0 0,8 0 0,8 3 2,0 3 2,0 0 0)),((0 3 2,8 3 2,8 6 0,0 6 0,0 3 2)),
    ((0 0 0,0 3 2,0 6 0,0 0 0)))'}
  empty_surface {'MULTISURFACE EMPTY'}
}

set SETUP {
  CREATE EXTENSION postgis;
  CREATE FUNCTION reading(g geometry) RETURNS text LANGUAGE sql AS $$
    WITH p(plain) AS (SELECT ST_Force2D(
      CASE WHEN ST_GeometryType(g) IN ('ST_Tin', 'ST_PolyhedralSurface')
      THEN ST_CollectionExtract(ST_ForceSFS(g), 3) ELSE ST_ForceSFS(g) END))
    SELECT ST_AsText(plain) || E'\t' || (
      SELECT coalesce(sum(13 * x + y + 1), 0) FROM generate_series(0, 12) x, generate_series(0, 12) y
      WHERE EXISTS (SELECT FROM ST_Dump(plain) d WHERE ST_Intersects(d.geom, ST_Point(x, y))))
    FROM p $$;
}

proc row {label kind value reading} {
  puts [join [list $label $kind $value $reading] \t]
}

proc postgis_rows {name shape reading forms} {
  foreach {form kind expression} $forms {
    row $name.$form.postgis $kind [postgis::sql "SELECT $expression FROM (SELECT $shape AS g) s"] $reading
  }
}

proc gdal_rows {name wkt reading} {
  set csv [open $postgis::scratch/$name.csv w]
  puts $csv "id,WKT\n1,\"$wkt\""
  close $csv
  set input [list $postgis::scratch/$name.csv -oo KEEP_GEOM_COLUMNS=NO]
  exec ogr2ogr $postgis::scratch/$name.gpkg {*}$input -nln shapes 2>@1
  sqlite3 db $postgis::scratch/$name.gpkg
  row $name.gpkg.gdal blob [db onecolumn {SELECT hex(geom) FROM shapes}] $reading
  db close
  regexp {\n"([^"]*)"} [exec ogr2ogr -f CSV /vsistdout/ {*}$input -lco GEOMETRY=AS_WKT] - text
  row $name.wkt.gdal text $text $reading
  if {[string match GEOMETRYCOLLECTION* $wkt]} {
    set json [exec ogr2ogr -f GeoJSON /vsistdout/ {*}$input -explodecollections -nlt CONVERT_TO_LINEAR]
    row $name.features.gdal text [string map {\n " "} $json] $reading
  }
}

row label kind value plain\tids
postgis::with_server {
  postgis::sql $SETUP
  foreach {name shape} $SHAPES {
    set shape "($shape)::geometry"
    set reading [postgis::sql "SELECT reading($shape)"]
    postgis_rows $name $shape $reading {
      wkt text ST_AsText(g)
      ewkt text {ST_AsEWKT(ST_SetSRID(g, 4326))}
      wkb_be blob {encode(ST_AsBinary(g, 'XDR'), 'hex')}
      hex_ewkb text {ST_SetSRID(g, 4326)}
    }
    gdal_rows $name [postgis::sql "SELECT ST_AsText($shape)"] $reading
  }
  set points "'MULTIPOINT Z(-0.5 2 7,9.25 11 8)'::geometry"
  postgis_rows extent $points [postgis::sql {SELECT reading('POLYGON((-0.5 2,9.25 2,9.25 11,-0.5 11,-0.5 2))')}] {
    box text ST_Extent(g)
    box3d text ST_3DExtent(g)
  }
  foreach {name point} {missing {ST_Point('NaN', 'NaN')} missing_z {ST_MakePoint('NaN', 'NaN', 'NaN')}} {
    postgis_rows $name $point "POINT EMPTY\t0" {
      wkt text ST_AsText(g)
      ewkt text ST_AsEWKT(g)
      geojson text ST_AsGeoJSON(g)
    }
  }
}
