// The data that comes with the page.
import cities from '../../../../sql/cities.csv';
import harrier from '../../../../sql/harrier.csv';

/**
 * @typedef {object} Sample
 * @property {string} name
 * @property {() => string} csv
 * @property {string} shape
 * @property {import('leaflet').LatLngBoundsLiteral} [view] by default, all the points
 */

/** Points scattered round the cities, at times in one year. They are the same on each visit. */
function million() {
  const centres = cities
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => row.split(',').slice(-2));
  let state = 1;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const rows = ['lon,lat,time'];
  for (let i = 0; i < 1e6; i++) {
    const [lon, lat] = centres[i % centres.length];
    const reach = 0.6 * Math.sqrt(-Math.log(random()));
    const angle = 2 * Math.PI * random();
    const x = ((+lon + reach * Math.cos(angle) + 540) % 360) - 180;
    const y = +lat + 0.7 * reach * Math.sin(angle);
    rows.push(`${x.toFixed(5)},${y.toFixed(5)},${(365 * random()).toFixed(2)}`);
  }
  return rows.join('\n');
}

/** @type {import('leaflet').LatLngBoundsLiteral} */
const EUROPE = [
  [38, -8],
  [52, 20],
];

/** @type {Record<string, Sample>} */
export const SAMPLES = {
  cities: { name: 'Cities of the world', csv: () => cities, shape: 'polygon', view: EUROPE },
  harrier: { name: 'GPS fixes of a marsh harrier', csv: () => harrier, shape: 'everywhere' },
  million: { name: 'Random points round cities', csv: million, shape: 'disc', view: EUROPE },
};
