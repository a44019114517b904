-- What made format1_model.db, with the first release. The random histories of model.test start there.
PRAGMA page_size = 512;
CREATE TABLE parents(id INTEGER PRIMARY KEY);
INSERT INTO parents VALUES (1), (2), (3);
CREATE TABLE pts(x, y, name, parent REFERENCES parents ON DELETE CASCADE, id INTEGER PRIMARY KEY,
                 g AS (y + 0 * length(quote(name))));
INSERT INTO pts(x, y) SELECT nullif(value * value % 7, 1), value * 5 % 6 FROM generate_series(1, 60);
CREATE VIRTUAL TABLE idx USING ochull(pts, x, y, orientations='0');
