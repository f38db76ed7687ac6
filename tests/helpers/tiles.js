import { fromGeojsonVt } from '@maplibre/vt-pbf';
import GeoJSONVT from 'geojson-vt';

const ORIGIN = 'https://tiles.invalid';
const sets = new Map();
const contents = new WeakMap();

const blobUrl = (content) => URL.createObjectURL(new Blob([content]));
const toUrl = (given) => (typeof given === 'string' ? given : blobUrl(given));

/** A map's `transformRequest` that serves the sets below from memory. */
export function serveTiles(url) {
  if (!url.startsWith(ORIGIN)) return { url };
  const [, name, ...path] = new URL(url).pathname.split('/');
  const served = sets.get(name)(path.join('/'));
  return served.then?.((later) => ({ url: later })) ?? { url: served };
}

/** A URL that fails to load, and one that answers 404. */
export const FAILING_URL = `blob:${location.origin}/revoked`;
export const ABSENT_URL = `${location.origin}/absent.pbf`;

/**
 * A vector source of these features, in the source layer `features`, behind a
 * TileJSON. `intercept('z/x/y')` may return another URL, or bytes, for a tile or
 * any other file. For a file of values it may return a promise of those.
 */
export function vectorSource(
  features,
  { tileJson, maxzoom = 6, intercept, otherLayers, ...source } = {},
) {
  const name = `set-${sets.size}`;
  const indexes = Object.entries({ features, ...otherLayers }).map(
    ([layer, own]) => [
      layer,
      new GeoJSONVT(
        { type: 'FeatureCollection', features: own },
        { maxZoom: maxzoom, tolerance: 0 },
      ),
    ],
  );
  sets.set(name, (path) => {
    if (path === 'tiles.json') {
      return blobUrl(
        JSON.stringify({
          tiles: [`${ORIGIN}/${name}/{z}/{x}/{y}`],
          maxzoom,
          ...tileJson,
        }),
      );
    }
    const other = intercept?.(path);
    if (other) return other.then?.(toUrl) ?? toUrl(other);
    const layers = indexes
      .map(([layer, index]) => [
        layer,
        index.getTile(...path.split('/').map(Number)),
      ])
      .filter(([, tile]) => tile);
    return blobUrl(
      layers.length > 0
        ? fromGeojsonVt(Object.fromEntries(layers), {
            version: 2,
            extent: 4096,
          })
        : '',
    );
  });
  const spec = {
    type: 'vector',
    url: `${ORIGIN}/${name}/tiles.json`,
    ...source,
  };
  contents.set(spec, { features, tileJson, maxzoom, intercept, ...source });
  return spec;
}

/** What `vectorSource` was given. */
export const contentOf = (source) => contents.get(source);

export const tileUrlsOf = (source) => [
  source.url.replace('tiles.json', '{z}/{x}/{y}'),
];

export function geojsonSource(features, options) {
  return {
    type: 'geojson',
    data: { type: 'FeatureCollection', features },
    ...options,
  };
}

export function feature(type, coordinates, properties = {}, id) {
  return {
    type: 'Feature',
    ...(id !== undefined && { id }),
    properties,
    geometry: { type, coordinates },
  };
}

export const point = (lng, lat, properties, id) =>
  feature('Point', [lng, lat], properties, id);

export function ring(west, south, east, north) {
  return [
    [west, south],
    [east, south],
    [east, north],
    [west, north],
    [west, south],
  ];
}

export const box = (bounds, properties, id) =>
  feature('Polygon', [ring(...bounds)], properties, id);
