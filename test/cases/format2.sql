-- What made format2.db, which every later release must open. Do not make it again once format 2
-- has been released: a new format gets a fixture of its own.
--
--   rm -f test/cases/format2.db && sqlite3 test/cases/format2.db < test/cases/format2.sql
.load ./ochull

-- One key is large enough for a segment of its own. The times are nanoseconds, or NULL.
CREATE TABLE pts(id INTEGER PRIMARY KEY, x, y, k COLLATE NOCASE, t);
CREATE VIEW made AS
  SELECT value AS id, value - 2700 AS x,
         iif(value % 2, (value - 2700) * (value - 2700) / 1024.0, 4800 + value * value % 1009) AS y,
         CASE value % 32 WHEN 0 THEN NULL WHEN 1 THEN 'Wolf' WHEN 2 THEN 'WOLF' WHEN 3 THEN x'00ff'
           WHEN 4 THEN -2.5 WHEN 5 THEN 9007199254740993 ELSE 7 END AS k,
         iif(value % 97, 1700000000000000000 + value * 7919 % 5003, NULL) AS t
    FROM generate_series(1, 5400);
INSERT INTO pts SELECT * FROM made WHERE id <= 5200;
CREATE VIRTUAL TABLE idx USING ochull(pts, x, y, orientations='0,2:1', partition=k, time=t);

-- A second generation, tombstones, and changes that stay pending.
INSERT INTO pts SELECT * FROM made WHERE id > 5200;
DELETE FROM pts WHERE id % 500 = 1;
INSERT INTO pts VALUES (9000, NULL, NULL, 7, NULL);
INSERT INTO idx(idx) VALUES ('merge');
UPDATE pts SET y = -7.5, k = 'lynx' WHERE id = 2000;
DROP VIEW made;

-- The other options, on the Earth, across the 180th meridian, with dates.
CREATE TABLE "odd places"(geom, who TEXT COLLATE RTRIM, seen);
INSERT INTO "odd places"
  SELECT format('SRID=4326;POINT(%d %d)', 170 + value * 7 % 23, value * value % 29),
         iif(value % 2, value % 3 || ' ', value % 3), date('2024-01-01', value || ' days')
    FROM generate_series(1, 200);
INSERT INTO "odd places" VALUES ('unknown', 0, NULL), ('POINT(0 0)', 0, 'soon');
CREATE VIRTUAL TABLE places USING ochull("odd places", geom, coordinates=lonlat, orientations=none,
  partition=who, time=seen, invalid=skip, cache_mb=1, automerge=on);
