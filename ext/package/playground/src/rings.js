// Rings of longitudes and latitudes, made fit for a flat map.

/** @typedef {number[]} Position a longitude and a latitude */

/** Splits each edge evenly, into steps of at most so many degrees.
 * @param {Position[]} ring @param {number} step */
export function divide(ring, step) {
  return ring.flatMap(([x, y], i) => {
    const [nextX, nextY] = ring[(i + 1) % ring.length];
    const parts = Math.ceil(Math.max(Math.abs(nextX - x), Math.abs(nextY - y)) / step) || 1;
    return Array.from({ length: parts }, (_, k) => [
      x + ((nextX - x) * k) / parts,
      y + ((nextY - y) * k) / parts,
    ]);
  });
}

/** Removes a closed ring's jumps at the 180th meridian, and closes it over a pole that it circles.
 * @param {Position[]} ring */
export function unroll(ring) {
  let last = ring[0][0];
  const line = ring.map(([x, y]) => [(last = x + 360 * Math.round((last - x) / 360)), y]);
  if (Math.abs(last - ring[0][0]) < 180) return line;
  const pole = ring.reduce((sum, [, y]) => sum + y, 0) < 0 ? -90 : 90;
  return [...line, [last, pole], [ring[0][0], pole]];
}

/** Leaflet's positions, in this copy of the world and in the one on each side.
 * @param {Position[]} line @returns {import('leaflet').LatLngTuple[][]} */
export function copies(line) {
  return [0, -360, 360].map((shift) => line.map(([x, y]) => [y, x + shift]));
}
