// Marks a hull's vertices, and names those whose names have room.
import L from 'leaflet';

/** @import { Vertex } from './dataset.js' */

const LETTER_WIDTH = 7;
const LINE_HEIGHT = 15;
const WIDEST = 160;

export class Labels {
  #map;
  #pane;
  /** @type {Vertex[]} */
  #vertices = [];
  /** @type {HTMLElement[]} */
  #marks = [];

  /** @param {L.Map} map */
  constructor(map) {
    this.#map = map;
    this.#pane = map.createPane('labels');
    this.#pane.classList.add('leaflet-zoom-hide');
    map.on('moveend', () => this.show(this.#vertices));
  }

  /** @param {Vertex[]} vertices */
  show(vertices) {
    this.#vertices = vertices;
    const centre = this.#map.getCenter().lng;
    const pixels = vertices.map(({ lon, lat }) =>
      this.#map.latLngToLayerPoint([lat, lon + 360 * Math.round((centre - lon) / 360)]),
    );
    const middle = pixels.reduce((sum, { x }) => sum + x, 0) / pixels.length;
    /** @type {L.Bounds[]} */
    const taken = [];
    this.#marks.splice(pixels.length).forEach((mark) => mark.remove());
    pixels.forEach((pixel, i) => {
      const mark = (this.#marks[i] ??= L.DomUtil.create('div', 'vertex', this.#pane));
      mark.replaceChildren();
      mark.style.translate = `${pixel.x}px ${pixel.y}px`;
      const { label } = vertices[i];
      const side = pixel.x < middle ? 'left' : 'right';
      const width = Math.min(LETTER_WIDTH * (label.length + 1), WIDEST);
      const room = L.bounds(pixel, pixel.add([side === 'left' ? -width : width, LINE_HEIGHT]));
      if (label && !taken.some((other) => other.intersects(room))) {
        taken.push(room);
        L.DomUtil.create('span', side, mark).textContent = label;
      }
    });
  }
}
