// example.mjs MODULE STATEMENT ...: runs SQL on example.db, through better-sqlite3 or node:sqlite.
import { load } from 'ochull';

const [name, ...statements] = process.argv.slice(2);
const host = await import(name);
const db =
  name === 'node:sqlite'
    ? new host.DatabaseSync('example.db', { allowExtension: true })
    : new host.default('example.db');
load(db);
for (const sql of statements) {
  const statement = db.prepare(sql);
  const columns = statement.reader === false ? [] : statement.columns();
  if (columns.length === 0) {
    statement.run();
    continue;
  }
  console.log(['columns', ...columns.map((column) => column.name)].join('|'));
  for (const row of statement.all()) console.log(Object.values(row).join('|'));
}
