// An indexed table, and its answers.
import * as sql from './sql.js';
import { Span } from './time.js';

/** @import { Database } from './database.js' */

/**
 * @typedef {{lon: number, lat: number, label: string}} Vertex
 *
 * @typedef {object} Answer
 * @property {string} query
 * @property {number} milliseconds that the query took
 * @property {number} count
 * @property {number | null} km2
 * @property {import('geojson').Geometry | null} hull
 * @property {Vertex[]} vertices none if they or the points are too many
 * @property {number[]} points as `readPoints` gives them; none if there are too many to light
 */

// These keep the work of a redraw small, however many points the region holds.
const MOST_LIT_POINTS = 8000;
const MOST_MARKED_VERTICES = 60;

/** Longitudes and latitudes in turn. @param {Database} db @param {sql.Question} question */
function readPoints(db, question) {
  /** @type {number[]} */
  const points = [];
  db.each(sql.selectPoints(question), ([x, y]) => points.push(Number(x), Number(y)));
  return points;
}

export class Dataset {
  #db;
  #label;

  /** @param {Database} db @param {import('./columns.js').Columns} columns */
  constructor(db, columns) {
    if (!columns.lon || !columns.lat) {
      throw new Error('Choose the columns that hold the longitude and the latitude.');
    }
    this.#db = db;
    this.#label = columns.label;
    this.setup = sql.createIndex(columns);
    db.all('DROP TABLE IF EXISTS idx');
    db.all(this.setup);
    this.points = readPoints(db, { region: "'*'", window: null });
    if (this.points.length === 0) throw new Error('No row has a point in these columns.');
    this.skipped = Number(db.all('SELECT count(*) FROM points')[0][0]) - this.points.length / 2;
    this.span = new Span();
    if (columns.time) {
      db.each(sql.selectColumn(columns.time), ([time]) => this.span.add(String(time ?? '').trim()));
    }
  }

  /** @param {sql.Question} question @returns {Answer} */
  answer(question) {
    const query = sql.selectHull(question);
    const start = performance.now();
    const [[count, km2, hull]] = this.#db.all(query);
    const milliseconds = performance.now() - start;
    const few = Number(count) <= MOST_LIT_POINTS;
    return {
      query,
      milliseconds,
      count: Number(count),
      km2: km2 === null ? null : Number(km2),
      hull: hull === null ? null : JSON.parse(String(hull)),
      vertices: few ? this.#vertices(question) : [],
      points: few ? readPoints(this.#db, question) : [],
    };
  }

  /** @param {sql.Question} question @returns {Vertex[]} */
  #vertices(question) {
    const rows = this.#db.all(sql.selectVertices(question, this.#label, MOST_MARKED_VERTICES + 1));
    if (rows.length > MOST_MARKED_VERTICES) return [];
    return rows.map(([x, y, text]) => ({ lon: Number(x), lat: Number(y), label: `${text ?? ''}` }));
  }
}
