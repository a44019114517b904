// The SQL that the page runs. A user's text enters it only through `identifier`.

/** @import { Columns } from './columns.js' */

/** @param {string} name */
function identifier(name) {
  return `"${name.replaceAll('"', '""')}"`;
}

/** Every column is text, as after the shell's `.import`. @param {string[]} names */
export function createTable(names) {
  return `CREATE TABLE points(${names.map((name) => `${identifier(name)} TEXT`).join(', ')})`;
}

/** @param {string[]} names */
export function insertRow(names) {
  return `INSERT INTO points VALUES (${names.map(() => '?').join(', ')})`;
}

/** @param {Columns} columns */
export function createIndex({ lon, lat, time, skip }) {
  const options = ['coordinates=lonlat'];
  if (time) options.push(`time=${identifier(time)}`);
  if (skip) options.push('invalid=skip');
  const gap = options.length > 1 ? '\n  ' : ' ';
  return `CREATE VIRTUAL TABLE idx USING ochull(
  points, ${identifier(lon)}, ${identifier(lat)},${gap}${options.join(', ')});`;
}

/** @param {string} column */
export function selectColumn(column) {
  return `SELECT ${identifier(column)} FROM points`;
}

/**
 * A question is SQL for a region, and for the ends of a window of time if there is one.
 * @typedef {{region: string, window: [string, string] | null}} Question
 */

/** @param {Question} question */
export function selectHull({ region, window }) {
  const where = window ? 'r, t0, t1' : 'r';
  const times = window ? `,\n  ${window[0]} AS t0,\n  ${window[1]} AS t1` : '';
  return `SELECT ochull_count('idx', ${where}),
  ochull_area('idx', ${where}) / 1e6,
  ochull_asgeojson(${window ? '\n    ' : ''}ochull_hull('idx', ${where}))
FROM (SELECT ${region} AS r${times});`;
}

/** @param {Question} question */
function argumentsOf({ region, window }) {
  return [region, ...(window ?? [])].join(', ');
}

/** @param {Question} question */
export function selectPoints(question) {
  return `SELECT x, y FROM idx(${argumentsOf(question)})`;
}

/** @param {Question} question @param {string} label a column, or '' @param {number} limit */
export function selectVertices(question, label, limit) {
  return `SELECT v.x, v.y, ${label ? `p.${identifier(label)}` : 'NULL'}
    FROM ochull_vertices('idx', ${argumentsOf(question)}) AS v
    CROSS JOIN points AS p ON p._rowid_ = v.id LIMIT ${limit}`;
}
