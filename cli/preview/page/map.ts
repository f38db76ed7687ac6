import { tileSource, type ViewOptions } from '../../../addon/core';
import type { Manifest } from '../../tile-set';

export const LAYER = 'features';
export const MANIFEST_URL = 'tiles/tiles.json';

export interface PointerEvent {
  point: { x: number; y: number };
}

/** The map methods that this page uses, besides those that the view needs. */
export type PreviewMap = ViewOptions['map'] & {
  addControl(control: unknown, position?: string): void;
  addSource(id: string, source: unknown): void;
  addLayer(layer: object): void;
  on(event: string, listener: (event: PointerEvent) => void): unknown;
};

interface Engine {
  Map: new (options: object) => PreviewMap;
  NavigationControl: new (options: object) => unknown;
  ScaleControl: new () => unknown;
}

const LOOKS = {
  polygon: {
    type: 'fill',
    paint: { 'fill-outline-color': 'rgba(30, 41, 59, 0.18)' },
  },
  line: { type: 'line', paint: { 'line-width': 2.5 } },
  point: {
    type: 'circle',
    paint: {
      'circle-radius': ['interpolate', ['linear'], ['zoom'], 1, 3, 5, 6],
      'circle-stroke-width': 0.75,
      'circle-stroke-color': 'rgba(30, 41, 59, 0.55)',
    },
  },
};

/** Loads the map library that the server found, which is a module or a script. */
async function loadEngine(): Promise<Engine> {
  const file = document.documentElement.dataset['engineFile'];
  const url = new URL(`engine/${file}`, location.href).href;
  if (url.endsWith('.mjs')) return (await import(url)) as Engine;
  await new Promise((onload, onerror) => {
    const script = document.createElement('script');
    document.head.append(Object.assign(script, { src: url, onload, onerror }));
  });
  const globals = window as unknown as Record<string, Engine | undefined>;
  return (globals['maplibregl'] ?? globals['mapboxgl'])!;
}

function openingView(
  { bounds, center }: Manifest,
  container: HTMLElement,
): object {
  // Bounds as wide as the world may only mean that a shape crosses the date line.
  if (bounds[2] - bounds[0] < 180) {
    return { bounds, fitBoundsOptions: { padding: 32, maxZoom: 14 } };
  }
  const isNarrow = container.clientWidth < 700;
  return { center: center.slice(0, 2), zoom: center[2] - Number(isNarrow) };
}

/** A map of the tiles alone, since a base map would need the network. */
export async function createMap(
  container: HTMLElement,
  manifest: Manifest,
): Promise<PreviewMap> {
  const [engine, source] = await Promise.all([
    loadEngine(),
    tileSource(MANIFEST_URL),
  ]);
  const map = new engine.Map({
    container,
    style: { version: 8, sources: {}, layers: [] },
    minZoom: manifest.minzoom,
    // The map libraries would render the attribution as HTML, so the panel
    // shows it as text instead.
    attributionControl: false,
    ...openingView(manifest, container),
  });
  map.addControl(new engine.NavigationControl({ showCompass: false }));
  map.addControl(new engine.ScaleControl(), 'bottom-right');
  await new Promise((loaded) => map.on('load', loaded));
  map.addSource(LAYER, source);
  map.addLayer({
    id: LAYER,
    source: LAYER,
    'source-layer': manifest.vector_layers[0].id,
    ...LOOKS[manifest.vector_data_view.geometry[0]!],
  });
  return map;
}
