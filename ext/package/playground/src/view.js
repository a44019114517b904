// The map: land, points, and the hull of an answer.
import L from 'leaflet';
import { Dots } from './dots.js';
import { Labels } from './labels.js';
import { addLand } from './land.js';
import { copies } from './rings.js';

/** The rings or lines of a hull. @param {import('geojson').Geometry | null} hull */
function linesOf(hull) {
  switch (hull?.type) {
    case 'LineString':
      return [hull.coordinates];
    case 'Polygon':
    case 'MultiLineString':
      return hull.coordinates;
    case 'MultiPolygon':
      return hull.coordinates.flat();
    default:
      return [];
  }
}

/** The box round points, across the 180th meridian if that halves it. @param {number[]} points */
function boundsOf(points) {
  const [plain, across] = [L.latLngBounds([]), L.latLngBounds([])];
  for (let i = 0; i < points.length; i += 2) {
    plain.extend(L.latLng(points[i + 1], points[i]));
    across.extend(L.latLng(points[i + 1], (points[i] + 360) % 360));
  }
  const width = (/** @type {L.LatLngBounds} */ bounds) => bounds.getEast() - bounds.getWest();
  return width(across) < width(plain) / 2 ? across : plain;
}

/** Leaflet rounds vertices to whole pixels, which makes an arc of many vertices wobble. */
class SmoothMap extends L.Map {
  /** @param {L.LatLngExpression} position */
  latLngToLayerPoint(position) {
    return this.project(position).subtract(this.getPixelOrigin());
  }
}

export class View {
  #dots = new Dots('#6f9fd0b0', 'dots');
  #lit = new Dots('#ffd68a', 'lit');
  #dotSize = 0;
  #hull = L.polyline([], {
    className: 'hull',
    interactive: false,
    noClip: true,
    smoothFactor: 0.1,
  });
  #labels;

  /** @param {HTMLElement} element */
  constructor(element) {
    this.map = new SmoothMap(element, {
      center: [30, 0],
      zoom: 2,
      minZoom: 2,
      maxZoom: 18,
      maxBounds: [
        [-86, -360],
        [86, 360],
      ],
      attributionControl: false,
      fadeAnimation: false,
    });
    addLand(this.map);
    this.map.createPane('dots');
    this.map.createPane('lit');
    [this.#dots, this.#lit, this.#hull].forEach((layer) => layer.addTo(this.map));
    L.control.scale({ imperial: false }).addTo(this.map);
    this.#labels = new Labels(this.map);
  }

  clear() {
    this.#dots.show([], 0);
    this.showAnswer({ hull: null, vertices: [], points: [] });
  }

  /** @param {number[]} points @param {L.LatLngBoundsLiteral} [view] */
  showPoints(points, view) {
    this.map.invalidateSize();
    this.map.fitBounds(view ?? boundsOf(points).pad(0.05), { animate: false, maxZoom: 16 });
    const count = points.length / 2;
    this.#dotSize = count > 2e5 ? 0.7 : count > 1000 ? 2 : 4;
    this.#dots.show(points, this.#dotSize);
  }

  /** @param {Pick<import('./dataset.js').Answer, 'hull' | 'vertices' | 'points'>} answer */
  showAnswer({ hull, vertices, points }) {
    this.#hull.setLatLngs(linesOf(hull).flatMap(copies));
    this.#lit.show(points, this.#dotSize);
    this.#labels.show(vertices);
  }
}
