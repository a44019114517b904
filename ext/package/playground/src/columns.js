// Guesses what a table's columns are for.
import { readTime } from './time.js';

/**
 * Names of columns, with '' for none, and whether to skip bad rows.
 * @typedef {{lon: string, lat: string, time: string, label: string, skip: boolean}} Columns
 */

/** The words of a name, so that `decimalLatitude` and `GPS_LAT` match. @param {string} name */
function words(name) {
  return name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[^a-z]+/gi, ' ')
    .toLowerCase();
}

/** @param {import('./csv.js').Table} table @returns {Columns} */
export function guessColumns({ names, head }) {
  const free = new Set(names);
  /** Takes the first free column that passes. @param {(name: string) => boolean} passes */
  const take = (passes) => {
    const name = [...free].find(passes) ?? '';
    free.delete(name);
    return name;
  };
  /** @param {RegExp} pattern */
  const called = (pattern) => (/** @type {string} */ name) => pattern.test(words(name));
  /** @param {(text: string) => boolean} passes */
  const holding = (passes) => (/** @type {string} */ name) => {
    const texts = head.map((row) => row[names.indexOf(name)]?.trim()).filter(Boolean);
    return texts.length > 0 && texts.every(passes);
  };
  /** @param {number} limit */
  const degrees = (limit) => holding((text) => text.includes('.') && Math.abs(+text) <= limit);
  const isNumber = (/** @type {string} */ text) => Number.isFinite(+text);

  let lon = take(called(/\b(longitude|long|lon|lng)\b/)) || take(called(/\bx\b/));
  let lat = take(called(/\b(latitude|lat)\b/)) || take(called(/\by\b/));
  lon ||= take(degrees(360));
  lat ||= take(degrees(90));
  const time =
    take(holding((text) => !isNumber(text) && !Number.isNaN(readTime(text)))) ||
    take((name) => called(/\b(time|timestamp|epoch|year|t)\b/)(name) && holding(isNumber)(name));
  const label = take(called(/\b(name|label|title|city|place)\b/));
  return { lon, lat, time, label, skip: false };
}
