-- Hulls of real cities, and of a harrier's flights. Run `make demo`, or `sqlite3 < sql/demo.sql` after `make`.
.load ./ochull
.mode box
.import --csv sql/cities.csv cities
.import --csv sql/countries.csv countries
.import --csv sql/harrier.csv fixes

CREATE VIRTUAL TABLE idx USING ochull(cities, x, y, coordinates=lonlat);

.print 'Cities: GeoNames, CC BY 4.0. Borders: Natural Earth.'
SELECT ochull_info('idx') ->> 'points' AS cities_indexed;

.print 'The hull of the cities in a box, a disc and a triangle'
WITH regions(name, shape) AS (VALUES
  ('Iberia', ochull_bbox(-10, 36, 3.5, 43.8)),
  ('250 km round Innsbruck', ochull_disc(11.4, 47.3, 250000)),
  ('South India', 'POLYGON((72 19, 77.5 6, 85 19, 72 19))'))
SELECT name, ochull_count('idx', shape) AS cities,
       round(ochull_perimeter('idx', shape) / 1e3) AS perimeter_km,
       round(ochull_area('idx', shape) / 1e6) AS area_km2
  FROM regions;

.print 'The same within borders, which are concave and have islands and holes'
SELECT name, ochull_count('idx', wkt) AS cities,
       round(ochull_perimeter('idx', wkt) / 1e3) AS perimeter_km,
       round(ochull_area('idx', wkt) / 1e6) AS area_km2
  FROM countries ORDER BY cities DESC LIMIT 5;

.print 'The cities at the corners of the hull in Switzerland'
SELECT v.seq, cities.name, v.x AS lon, v.y AS lat
  FROM countries, ochull_vertices('idx', wkt) AS v JOIN cities ON cities.rowid = v.id
 WHERE countries.name = 'Switzerland' ORDER BY v.seq;

.print 'Estonia, before and after a new row: the index follows the table'
SELECT round(ochull_area('idx', wkt) / 1e6) AS before_km2 FROM countries WHERE name = 'Estonia';
INSERT INTO cities(name, x, y) VALUES ('Kuressaare', 22.49, 58.3);
SELECT round(ochull_area('idx', wkt) / 1e6) AS after_km2 FROM countries WHERE name = 'Estonia';

CREATE VIRTUAL TABLE ranges USING ochull(fixes, lon, lat, coordinates=lonlat, partition=id, time=time);

.print 'The range of a marsh harrier in each month. Fixes: INBO and LifeWatch, MH_WATERLAND, CC0.'
WITH months(start) AS (SELECT DISTINCT date(time, 'start of month') FROM fixes)
SELECT key AS bird, strftime('%Y-%m', start) AS month, count AS fixes, round(area / 1e6, 1) AS area_km2
  FROM months, ochull_groups('ranges', '*', start, date(start, '+1 month')) ORDER BY 1, 2;
