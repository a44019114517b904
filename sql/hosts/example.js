// npm install better-sqlite3@12 && node sql/hosts/example.js
const Database = require('better-sqlite3');

const db = new Database(':memory:');
db.loadExtension('./ochull');
db.exec(`
  CREATE TABLE wells(x, y);
  INSERT INTO wells VALUES (0, 0), (4, 0), (0, 3), (1, 1), (9, 9);
  CREATE VIRTUAL TABLE idx USING ochull(wells, x, y);
`);

const region = { type: 'Polygon', coordinates: [[[0, 0], [5, 0], [5, 5], [0, 5], [0, 0]]] };
const query = db.prepare(`SELECT ochull_perimeter('idx', :region) AS perimeter,
                                 ochull_astext(ochull_hull('idx', :region)) AS hull`);
const row = /** @type {{perimeter: number, hull: string}} */ (
  query.get({ region: JSON.stringify(region) })
);
console.log(`${row.perimeter.toFixed(1)}|${row.hull}`);
db.close();
