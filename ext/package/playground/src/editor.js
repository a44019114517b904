// Shows a region on the map, and lets the user drag it and its handles.
import L from 'leaflet';
import { newShape } from './shapes.js';

/** @import { Shape } from './shapes.js' */
/** @import { Position } from './rings.js' */

/** @param {Position} position */
const toLatLng = ([lon, lat]) => L.latLng(lat, lon);

export class Editor {
  #map;
  #changed;
  #outline;
  /** @type {L.Marker[]} */
  #handles = [];
  shape = newShape('everywhere', () => []);

  /** @param {L.Map} map @param {() => void} changed */
  constructor(map, changed) {
    this.#map = map;
    this.#changed = changed;
    this.#outline = L.polygon([], { className: 'region', smoothFactor: 0.1 }).addTo(map);
    this.#listen(
      this.#outline,
      (shape, move) => shape.moved(move),
      (pixel) => this.#addCorner(pixel),
    );
  }

  /** Starts a region in the middle of the view. @param {string} kind */
  start(kind) {
    const half = this.#map.getSize().divideBy(2);
    this.#set(
      newShape(kind, (right, up) => this.#position(half.scaleBy(L.point(1 + right, 1 - up)))),
    );
  }

  /** @param {Shape} shape */
  #set(shape) {
    this.shape = shape;
    this.#outline.setLatLngs(shape.outline.map(toLatLng));
    this.#handles.splice(shape.handles.length).forEach((handle) => handle.remove());
    shape.handles.forEach((position, i) => {
      this.#handles[i] ??= this.#newHandle(i);
      this.#handles[i].setLatLng(toLatLng(position));
    });
    this.#changed();
  }

  /** @param {number} i */
  #newHandle(i) {
    const icon = L.divIcon({ className: 'handle', iconSize: [15, 15] });
    const handle = L.marker([0, 0], { icon, keyboard: false }).addTo(this.#map);
    this.#listen(
      handle,
      (shape, move) => shape.pulled(i, move(shape.handles[i])),
      () => this.#set(this.shape.spliced?.(i, 1) ?? this.shape),
    );
    return handle;
  }

  /** Splits the nearest edge. @param {L.Point} pixel */
  #addCorner(pixel) {
    const corners = this.shape.handles.map((position) => this.#pixel(position));
    const distances = corners.map((corner, i) =>
      L.LineUtil.pointToSegmentDistance(pixel, corner, corners[(i + 1) % corners.length]),
    );
    const edge = distances.indexOf(Math.min(...distances));
    this.#set(this.shape.spliced?.(edge + 1, 0, this.#position(pixel)) ?? this.shape);
  }

  /**
   * @param {L.Marker | L.Polygon} layer
   * @param {(shape: Shape, move: (from: Position) => Position) => Shape} dragged
   * @param {(pixel: L.Point) => void} doubleClicked
   */
  #listen(layer, dragged, doubleClicked) {
    const element = /** @type {HTMLElement} */ (layer.getElement());
    L.DomEvent.disableClickPropagation(element);
    element.ondblclick = (event) => doubleClicked(this.#map.mouseEventToContainerPoint(event));
    element.onlostpointercapture = () => (element.onpointermove = null);
    element.onpointerdown = (down) => {
      const shape = this.shape;
      element.setPointerCapture(down.pointerId);
      element.onpointermove = (now) => {
        const shift = L.point(now.clientX - down.clientX, now.clientY - down.clientY);
        this.#set(dragged(shape, (from) => this.#position(this.#pixel(from).add(shift))));
      };
    };
  }

  /** @param {Position} position */
  #pixel(position) {
    return this.#map.project(toLatLng(position)).subtract(this.#map.getPixelBounds().getTopLeft());
  }

  /** With no more decimals than tell pixels apart. @param {L.Point} pixel @returns {Position} */
  #position(pixel) {
    const { lng, lat } = this.#map.containerPointToLatLng(pixel);
    const decimals = Math.ceil(Math.log10(2 ** this.#map.getZoom()));
    return [+Math.max(-360, Math.min(lng, 360)).toFixed(decimals), +lat.toFixed(decimals)];
  }
}
