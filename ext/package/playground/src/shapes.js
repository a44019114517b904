// The regions that a user can drag. Each is an immutable value.
import { Geodesic } from 'geographiclib-geodesic';
import { divide, unroll } from './rings.js';

/** @import { Position } from './rings.js' */

/**
 * @typedef {object} Shape
 * @property {string} sql
 * @property {string} hint
 * @property {Position[]} outline
 * @property {Position[]} handles
 * @property {(handle: number, to: Position) => Shape} pulled
 * @property {(move: (from: Position) => Position) => Shape} moved
 * @property {(start: number, remove: number, ...add: Position[]) => Shape} [spliced] its handles
 */

// Edges are straight in degrees, and so are curves on the map.
const DRAWN_STEP = 1;
// ochull takes an edge of more than 180° the short way round.
const WIDEST_EDGE = 180;
const LARGEST_RADIUS = 1e7;

/** @type {Shape} */
const EVERYWHERE = {
  sql: "'*'",
  hint: 'Every point counts.',
  outline: [],
  handles: [],
  pulled: () => EVERYWHERE,
  moved: () => EVERYWHERE,
};

/** @param {Position} a @param {Position} b opposite corners @returns {Shape} */
function box([x0, y0], [x1, y1]) {
  const handles = [
    [x0, y0],
    [x1, y0],
    [x1, y1],
    [x0, y1],
  ];
  return {
    sql: `ochull_box(\n  ${x0}, ${y0}, ${x1}, ${y1})`,
    hint: 'Drag the box or its corners.',
    outline: handles,
    handles,
    pulled: (i, [x, y]) => {
      const [first, lower] = [i === 0 || i === 3, i < 2];
      return box([first ? x : x0, lower ? y : y0], [first ? x1 : x, lower ? y1 : y]);
    },
    moved: (move) => box(move(handles[0]), move(handles[2])),
  };
}

/** @param {Position} centre @param {number} metres @param {number} bearing of the handle
 * @returns {Shape} */
function disc([x, y], metres, bearing) {
  /** @param {number} azimuth */
  const rim = (azimuth) => {
    const wanted = Geodesic.STANDARD | Geodesic.LONG_UNROLL;
    const { lon2 = x, lat2 = y } = Geodesic.WGS84.Direct(y, x, azimuth, metres, wanted);
    return [lon2, lat2];
  };
  // A ring round a pole starts on the far side of it, so that it is drawn about the centre.
  const start = y < 0 ? 180.001 : 0.001;
  return {
    sql: `ochull_disc(\n  ${x}, ${y}, ${metres})`,
    hint: 'Drag the disc, or the handle on its rim.',
    outline: unroll(Array.from({ length: 181 }, (_, i) => rim(start + 2 * i))),
    handles: [rim(bearing)],
    pulled: (_, to) => discThrough([x, y], to),
    moved: (move) => {
      const [lon, lat] = move([x, y]);
      return disc([lon < -180 ? lon + 360 : lon, lat], metres, bearing);
    },
  };
}

/** @param {Position} centre @param {Position} rim */
function discThrough(centre, rim) {
  const { s12 = 0, azi1 = 90 } = Geodesic.WGS84.Inverse(centre[1], centre[0], rim[1], rim[0]);
  return disc(centre, Math.min(+s12.toPrecision(4), LARGEST_RADIUS), azi1);
}

/** @param {Position[]} corners @returns {Shape} */
function polygon(corners) {
  const ring = [...divide(corners, WIDEST_EDGE), corners[0]];
  const text = ring.map(([x, y], i) => `${i % 2 ? ' ' : '\n  '}${x} ${y}`);
  return {
    sql: `'POLYGON((${text.join(',')}))'`,
    hint: 'Double-click inside to add a corner, or on one to remove it.',
    outline: divide(corners, DRAWN_STEP),
    handles: corners,
    pulled: (i, to) => polygon(corners.with(i, to)),
    moved: (move) => polygon(corners.map(move)),
    spliced: (...change) => {
      const changed = corners.toSpliced(...change);
      return polygon(changed.length < 3 ? corners : changed);
    },
  };
}

/**
 * @param {string} kind
 * @param {(right: number, up: number) => Position} at a place in view, each from −1 to 1
 */
export function newShape(kind, at) {
  switch (kind) {
    case 'box':
      return box(at(-0.55, -0.45), at(0.55, 0.45));
    case 'disc':
      return discThrough(at(0, 0), at(0, -0.6));
    case 'polygon':
      return polygon([at(-0.85, 0.4), at(-0.52, -0.5), at(0.4, -0.7), at(0.7, -0.1), at(0.1, 0.8)]);
    default:
      return EVERYWHERE;
  }
}
