import { module } from 'qunit';
import config from 'dummy/config/environment';
import { loadEngine } from 'dummy/utils/map-engines';
import { VectorDataView } from 'ember-vector-data-view/core';
import { readNextFrame, whileDrawn } from './drawing';
import { matrixUnless, PRIMARY_ENGINE } from './matrix';
import { moveValues, STORES } from './stores';
import { serveTiles } from './tiles';

export const ENGINES = ['mapbox', 'maplibre'];

/** The engines that load as plain scripts: the script under /assets, and the global that it sets. */
const SCRIPTS = {
  'mapbox-3': ['mapbox-gl-v3/mapbox-gl.js', 'mapboxgl'],
  'maplibre-5': ['maplibre-gl-v5/maplibre-gl.js', 'maplibregl'],
  'maplibre-4': ['maplibre-gl-v4/maplibre-gl.js', 'maplibregl'],
  'maplibre-3': ['maplibre-gl-v3/maplibre-gl.js', 'maplibregl'],
};
const libraries = {};

function loadScript(path, name) {
  return new Promise((resolve, reject) => {
    document.head.append(
      Object.assign(document.createElement('script'), {
        src: `/assets/${path}`,
        onload: () => resolve(window[name]),
        onerror: () => reject(new Error(`/assets/${path} did not load.`)),
      }),
    );
  });
}

/** An engine's exports, such as `Map` and `addProtocol`. */
export async function libraryOf(engine) {
  if (!SCRIPTS[engine]) return loadEngine(engine);
  const library = await (libraries[engine] ??= loadScript(...SCRIPTS[engine]));
  if (engine === 'mapbox-3') library.accessToken = config.mapboxToken;
  return library;
}

const open = { maps: [], views: [] };
const mapErrors = [];

/** Removes a test's maps and views after it, and fails it if a map reported an error that it did not take. */
export function setupMaps(hooks) {
  hooks.afterEach((assert) => {
    for (const view of open.views.splice(0)) view.destroy();
    for (const { map, container } of open.maps.splice(0)) {
      if (!map._removed) map.remove();
      container.remove();
    }
    for (const message of takeMapErrors())
      assert.pushResult({
        result: false,
        message: `The map reported: ${message}`,
      });
  });
}

export const takeMapErrors = () => mapErrors.splice(0);

export const once = (map, type) =>
  new Promise((resolve) => map.once(type, resolve));

export function idle(map) {
  map.triggerRepaint();
  return once(map, 'idle');
}

/** A style with one layer, `layer`, on one source, `source`, over white. */
export function styleOf(source, layer = {}) {
  return {
    version: 8,
    transition: { duration: 0 },
    sources: { source },
    layers: [
      {
        id: 'background',
        type: 'background',
        paint: { 'background-color': '#ffffff' },
      },
      {
        id: 'layer',
        type: 'fill',
        source: 'source',
        ...(source.type === 'vector' && { 'source-layer': 'features' }),
        ...layer,
      },
    ],
  };
}

/**
 * A small map of `source`, drawn by `layer`, whose style has loaded. At the
 * default zoom it shows about 22° either side of its centre.
 */
export async function createMap(
  engine,
  { source: given, store, layer, size = [256, 256], waits = true, ...options },
) {
  const { source, table } = moveValues(store, given);
  const { Map, prewarm } = await libraryOf(engine);
  // Otherwise the engine's workers end with each test's map, and start again.
  prewarm();
  const container = document.createElement('div');
  container.style.cssText = `position:fixed;top:0;left:0;width:${size[0]}px;height:${size[1]}px`;
  document.body.append(container);
  const map = new Map({
    container,
    style: styleOf(source, layer),
    center: [0, 0],
    zoom: 2,
    interactive: false,
    attributionControl: false,
    fadeDuration: 0,
    transformRequest: serveTiles,
    ...options,
  });
  open.maps.push({ map, container, table });
  map.on('error', ({ error }) => mapErrors.push(error.message));
  if (waits) await once(map, 'style.load');
  return map;
}

/** The table that holds the values of a map that was made with a `store`. */
export const tableOf = (map) => open.maps.find((one) => one.map === map)?.table;

export function createView(options) {
  const view = new VectorDataView({ layer: 'layer', ...options });
  open.views.push(view);
  return view;
}

function readColors(map, gl, places) {
  const scale = gl.drawingBufferHeight / map.getCanvas().clientHeight;
  const pixel = new Uint8Array(4);
  return places.map((place) => {
    const { x, y } = map.project(place);
    gl.readPixels(
      x * scale,
      gl.drawingBufferHeight - y * scale,
      1,
      1,
      gl.RGBA,
      gl.UNSIGNED_BYTE,
      pixel,
    );
    return `#${[...pixel.subarray(0, 3)].map((part) => part.toString(16).padStart(2, '0')).join('')}`;
  });
}

/** The colours that the very next frame draws at these places, as `#rrggbb`. */
export const colorsAt = (map, places) =>
  readNextFrame(map, (gl) => readColors(map, gl, places));

/** The same for each frame that is drawn while `work` runs. */
export const colorsInEachFrame = (map, places, work) =>
  whileDrawn(map, async (gl) => {
    const frames = [];
    const note = () => frames.push(readColors(map, gl, places));
    map.on('render', note);
    await work();
    map.off('render', note);
    return frames;
  });

/** The map with its tiles where Mapbox GL 3 keeps them, from where a view does not read bytes. */
export function withoutInternals(map) {
  return new Proxy(map, {
    get(target, name) {
      if (name === 'style') {
        const { _loaded, loadURL, tileManagers, sourceCaches } =
          target.style ?? {};
        const managers = Object.entries(tileManagers ?? sourceCaches ?? {});
        return {
          _loaded,
          loadURL,
          _sourceCaches: Object.fromEntries(
            managers.map(([id, manager]) => [`other:${id}`, manager]),
          ),
        };
      }
      return typeof target[name] === 'function'
        ? target[name].bind(target)
        : target[name];
    },
  });
}

/**
 * Declares a module for each engine and each way of reading tiles. `declare`
 * gets `{ engine, readsBytes, mapOf, viewOf, show }`; `show` resolves to a
 * settled view on a new map. `oldEngines` adds MapLibre 4 and 3. Two more
 * `ways` read bytes and force a slower paint: `feature-state` and `expression`.
 * `stores` adds a module for each other place that values can come from.
 * All but the primary engine's `bytes` are left to the matrix, unless
 * `alsoByDefault({ engine, way, store })` holds.
 */
export function forEachMap(
  title,
  declare,
  {
    ways = ['bytes', 'queries'],
    oldEngines = false,
    stores = false,
    alsoByDefault = () => false,
  } = {},
) {
  const engines = [
    ...ENGINES,
    'maplibre-5',
    ...(oldEngines ? ['maplibre-4', 'maplibre-3'] : []),
    ...(config.mapboxToken ? ['mapbox-3'] : []),
  ];
  const waysOf = (engine) => {
    if (engine === 'mapbox-3') return ['queries'];
    // Queries stand in for later Mapbox GL, which an older MapLibre says nothing more about.
    return ENGINES.includes(engine)
      ? ways
      : ways.filter((way) => way !== 'queries');
  };
  const lanes = engines.flatMap((engine) =>
    waysOf(engine).map((way) => [engine, way]),
  );
  // Nothing past the worker's columns knows the store, so each takes one engine and way in turn.
  if (stores)
    lanes.push(
      ...STORES.map((store, i) => [...lanes[i % lanes.length], store]),
    );

  for (const lane of lanes) {
    const [engine, way, store] = lane;
    const runsByDefault =
      (engine === PRIMARY_ENGINE && way === 'bytes' && !store) ||
      alsoByDefault({ engine, way, store });
    const name = matrixUnless(runsByDefault, `${title} (${lane.join(', ')})`);
    module(name, (hooks) => {
      setupMaps(hooks);
      const facades = new WeakMap();
      const readsBytes = way !== 'queries';
      const paintMode = readsBytes && way !== 'bytes' ? way : undefined;
      const mapOf = (options) => createMap(engine, { ...options, store });
      const viewOf = (map, options) => {
        if (!facades.has(map))
          facades.set(
            map,
            readsBytes || engine === 'mapbox-3' ? map : withoutInternals(map),
          );
        return createView({
          map: facades.get(map),
          paintMode,
          table: tableOf(map),
          ...options,
        });
      };
      const show = async (mapOptions, viewOptions) => {
        const map = await mapOf(mapOptions);
        const view = viewOf(map, viewOptions);
        await view.settled();
        return { map, view };
      };
      declare(
        { engine, readsBytes, paintMode, store, mapOf, viewOf, show },
        hooks,
      );
    });
  }
}

export const codesOf = (view) => view.diagnostics.map(({ code }) => code);
