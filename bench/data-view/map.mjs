import mapbox from 'mapbox-gl';
import * as maplibre from 'maplibre-gl';
import { BINS, BREAKS, COLORS, RADIUS, SCREEN, ZOOM } from './scene.mjs';

maplibre.setWorkerUrl('/maplibre-gl-worker.mjs');

/** The engine and the scene. */
export const config = {};
let VectorDataView;

/** The addon comes from a script of its own, so that a profile can tell its work from the map's. */
export async function configure(given) {
  Object.assign(config, given);
  ({ VectorDataView } = await import(`${location.origin}/addon/core.mjs`));
}

export const once = (map, type) =>
  new Promise((resolve) => map.once(type, resolve));
export const idle = (map) => (map.triggerRepaint(), once(map, 'idle'));

/** Draws the next frame now, so that no clock includes a wait for the display. */
export function draw(map) {
  if (map.redraw) return void map.redraw();
  map._frame?.cancel();
  map._frame = null;
  map._render(0);
}

/** Software WebGL goes on drawing after a frame has ended, on the cores that the next sample needs. */
export function drain(gl) {
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
  return new Promise((resolve) => setTimeout(resolve, 20));
}

export function createContainer() {
  const container = document.body.appendChild(document.createElement('div'));
  container.style.cssText = `position:fixed;top:0;width:${SCREEN.width}px;height:${SCREEN.height}px`;
  return container;
}

export async function createMap() {
  const container = createContainer();
  const { Map } = config.engine === 'mapbox' ? mapbox : maplibre;
  const map = new Map({
    container,
    zoom: ZOOM,
    fadeDuration: 0,
    style: { version: 8, transition: { duration: 0 }, sources: {}, layers: [] },
  });
  map.on('remove', () => container.remove());
  await once(map, 'load');
  return map;
}

export const layerType = () => (config.shape === 'points' ? 'circle' : 'fill');

/** A fill has no outline, as deck.gl's has none. */
export function addLayer(map, paint) {
  const type = layerType();
  map.addSource('source', {
    type: 'vector',
    tiles: [`${location.origin}/tiles/{z}/{x}/{y}`],
    maxzoom: ZOOM,
    bounds: [-44, -40, 44, 40],
    ...(config.textIds && { promoteId: 'code' }),
  });
  map.addLayer({
    id: 'layer',
    type,
    source: 'source',
    'source-layer': 'features',
    paint: {
      ...(type === 'circle'
        ? { 'circle-radius': RADIUS }
        : { 'fill-antialias': false }),
      ...paint,
    },
  });
}

export function createView(map, options) {
  const dict = { kpi: Array.from({ length: config.kpis }, (_, i) => i) };
  return new VectorDataView({
    map,
    layer: 'layer',
    dict,
    style: { breaks: BREAKS, colors: COLORS },
    ...options,
  });
}

export function choose(view, { kpi, filtered, least }) {
  view
    .setKPI({ property: 'data', filter: kpi })
    .setFilter([
      { property: 'data', filter: filtered, op: '>=', value: least },
    ]);
}

/** Resolves to the answer once the view has settled, so that the map's next frame shows it. */
export async function viewUpdate(view, choice) {
  if (choice) choose(view, choice);
  const [bins] = await Promise.all([
    view.getHistogram({ property: 'kpi_value', ranges: BINS }),
    view.settled(),
  ]);
  return {
    count: view.count,
    sum: view.summary.sum,
    histogram: bins.map((bin) => bin.count),
  };
}
