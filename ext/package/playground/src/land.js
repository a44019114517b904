// The countries behind the points.
import L from 'leaflet';
import { feature } from 'topojson-client';
import atlas from 'world-atlas/countries-50m.json';
import { copies, unroll } from './rings.js';

// Closer than this, the outlines are too coarse to be of use.
const CLOSEST_ZOOM = 8;

/** @param {L.Map} map */
export function addLand(map) {
  const pane = map.createPane('land');
  const style = {
    renderer: L.canvas({ pane: 'land' }),
    interactive: false,
    color: '#33445c',
    weight: 0.8,
    fillColor: '#1a2637',
    fillOpacity: 1,
  };
  for (const { geometry } of feature(atlas, atlas.objects.countries).features) {
    const shape = /** @type {import('geojson').Polygon | import('geojson').MultiPolygon} */ (
      geometry
    );
    const rings = shape.type === 'Polygon' ? shape.coordinates : shape.coordinates.flat();
    L.polygon(rings.map(unroll).flatMap(copies), style).addTo(map);
  }
  map.on('zoomend', () => (pane.hidden = map.getZoom() > CLOSEST_ZOOM));
}
