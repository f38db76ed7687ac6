import type * as MapLibre from 'maplibre-gl';
import config from 'dummy/config/environment';

export type EngineName = 'maplibre' | 'mapbox';

/** Loads a map engine on first use. Both are typed as MapLibre, whose API the demo keeps to. */
export async function loadEngine(name: EngineName): Promise<typeof MapLibre> {
  if (name === 'mapbox') {
    const mapbox = await import('mapbox-gl');
    return mapbox.default;
  }
  const maplibre = await import('maplibre-gl');
  // Fingerprinting leaves .mjs files alone, so the version keeps caches fresh.
  maplibre.setWorkerUrl(
    `${config.rootURL}assets/maplibre-gl-worker.mjs?v=${maplibre.getVersion()}`,
  );
  return maplibre;
}
