// Reads a CSV into the table `points` of a new database.
import Papa from 'papaparse';
import { openDatabase } from './database.js';
import * as sql from './sql.js';

/**
 * @typedef {object} Table
 * @property {import('./database.js').Database} db
 * @property {string[]} names of the columns
 * @property {string[][]} head the first rows
 */

const HEAD_ROWS = 200;

/** UTF-16 if it says so, else UTF-8 if it is, else Windows' Latin. @param {File} file */
export async function readText(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder('utf-16le').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/** Names that SQLite takes as distinct, and that leave `_rowid_` free. @param {string[]} header */
function columnNames(header) {
  const taken = new Set(['_rowid_']);
  return header.map((field, i) => {
    const stem = field.trim() || `column ${i + 1}`;
    let name = stem;
    for (let n = 2; taken.has(name.toLowerCase()); n++) name = `${stem} ${n}`;
    taken.add(name.toLowerCase());
    return name;
  });
}

/** @param {string} text @returns {Promise<Table>} */
export async function importCsv(text) {
  if (text.includes('\0')) throw new Error('This is not a text file. Save it as CSV.');
  const db = await openDatabase();
  /** @type {Table} */
  const table = { db, names: [], head: [] };
  /** @type {string[][]} */
  let batch = [];
  let count = 0;
  const flush = () => {
    db.runForEach(sql.insertRow(table.names), batch);
    batch = [];
  };

  /** @param {Papa.ParseStepResult<string[]>} result */
  const step = ({ data: row, errors }) => {
    const place = table.names.length ? `Row ${++count}` : 'The header';
    if (errors.some(({ type }) => type === 'Quotes')) {
      throw new Error(`${place} has a quotation mark that is not closed properly.`);
    }
    if (count === 0) {
      if (row.length < 2) throw new Error('The header must name a longitude and a latitude.');
      table.names = columnNames(row);
      db.all(sql.createTable(table.names));
    } else if (row.length > table.names.length) {
      throw new Error(
        `${place} has ${row.length} fields, but the header has ${table.names.length}.`,
      );
    } else {
      if (count <= HEAD_ROWS) table.head.push(row);
      if (batch.push(row) === 1000) flush();
    }
  };

  db.all('BEGIN');
  Papa.parse(text, { step, skipEmptyLines: true });
  if (count === 0) throw new Error('The file has no rows.');
  flush();
  db.all('COMMIT');
  return table;
}
