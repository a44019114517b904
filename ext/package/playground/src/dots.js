// A layer of very many points, painted into tiles so that panning costs little.
import L from 'leaflet';

const TILE = 512;

export class Dots extends L.GridLayer {
  /** Each point's x and y, as shares of the world's width. */
  #places = new Float64Array();
  /** @type {Map<HTMLCanvasElement, {coords: L.Coords, blank: boolean}>} */
  #tiles = new Map();
  #colour;
  #size = 0;

  /** @param {string} colour @param {string} pane */
  constructor(colour, pane) {
    super({ pane, tileSize: TILE, keepBuffer: 0, updateWhenZooming: false });
    this.#colour = colour;
    this.on('tileunload', ({ tile }) => this.#tiles.delete(/** @type {never} */ (tile)));
  }

  /** @param {number[]} points longitudes and latitudes in turn @param {number} size in pixels */
  show(points, size) {
    this.#size = size;
    this.#places = new Float64Array(points.length);
    for (let i = 0; i < points.length; i += 2) {
      const sine = Math.sin((points[i + 1] * Math.PI) / 180);
      this.#places[i] = 0.5 + points[i] / 360;
      this.#places[i + 1] = Math.max(0, Math.min(0.5 - Math.atanh(sine) / (2 * Math.PI), 1));
    }
    this.#tiles.forEach((tile, canvas) => this.#paint(canvas, tile));
  }

  /** @param {L.Coords} coords */
  createTile(coords) {
    const canvas = document.createElement('canvas');
    canvas.width = canvas.height = Math.round(TILE * devicePixelRatio);
    const tile = { coords, blank: true };
    this.#tiles.set(canvas, tile);
    this.#paint(canvas, tile);
    return canvas;
  }

  /** @param {HTMLCanvasElement} canvas @param {{coords: L.Coords, blank: boolean}} tile */
  #paint(canvas, tile) {
    if (tile.blank && this.#places.length === 0) return;
    const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
    const side = canvas.width;
    if (!tile.blank) context.clearRect(0, 0, side, side);
    tile.blank = true;
    context.fillStyle = this.#colour;
    const world = (256 * 2 ** tile.coords.z * side) / TILE;
    const size = (this.#size * side) / TILE;
    const left = tile.coords.x * side + size / 2;
    const top = tile.coords.y * side + size / 2;
    const places = this.#places;
    for (let i = 0; i < places.length; i += 2) {
      const x = places[i] * world - left;
      const y = places[i + 1] * world - top;
      if (x > -size && x < side && y > -size && y < side) {
        context.fillRect(x, y, size, size);
        tile.blank = false;
      }
    }
  }
}
