// Mapbox GL 2 and 3 need an account to run. These facades give Mapbox GL 1 the
// traits in which their source differs from it.

/** `target` with some members replaced, and without those that `isHidden` names. */
function overlay(target, members, isHidden = () => false) {
  return new Proxy(target, {
    get(_, name) {
      if (Object.hasOwn(members, name)) return members[name];
      if (isHidden(name)) return undefined;
      const value = target[name];
      return typeof value === 'function' ? value.bind(target) : value;
    },
  });
}

/** The map as Mapbox GL 2 or 3, beside layers that fill every cache of a source. */
export function asMapbox(version, map, members = {}) {
  const kinds = ['other', 'symbol', 'fill-extrusion'].slice(0, version);
  return overlay(map, {
    get style() {
      if (!map.style) return undefined;
      const caches = Object.entries(map.style.sourceCaches).flatMap(
        ([id, cache]) => kinds.map((kind) => [`${kind}:${id}`, cache]),
      );
      return {
        _loaded: map.style._loaded,
        _sourceCaches: Object.fromEntries(caches),
      };
    },
    querySourceFeatures: (...query) =>
      kinds.flatMap(() => map.querySourceFeatures(...query)),
    getLayer: (id) =>
      version === 3 ? map.getLayer(id)?.serialize() : map.getLayer(id),
    getProjection: () => ({ name: 'mercator', center: [0, 0] }),
    getTerrain: () => null,
    ...members,
  });
}

const pick = (object, names) =>
  Object.fromEntries(names.map((name) => [name, object[name]]));

function memoize(make) {
  const made = new WeakMap();
  return (key) => key && (made.get(key) ?? made.set(key, make(key)).get(key));
}

const SOURCE_MEMBERS = [
  'id',
  'type',
  'url',
  'tiles',
  'minzoom',
  'maxzoom',
  'encoding',
  'promoteId',
  'loaded',
  'serialize',
];

/** The map's public methods alone. Its layers, sources, features and tiles show only what is listed here. */
export function publicOnly(map) {
  const sourceOf = memoize((source) =>
    overlay(source, {}, (name) => !SOURCE_MEMBERS.includes(name)),
  );
  const opaque = memoize(() => ({}));
  const listenerOf = memoize(
    (listener) => (event) =>
      listener({
        ...pick(event, ['type', 'sourceId', 'sourceDataType', 'error']),
        tile: opaque(event.tile),
      }),
  );
  const plain = (features) =>
    features.map((feature) =>
      pick(feature, ['id', 'properties', 'geometry', 'tile']),
    );
  return overlay(
    map,
    {
      on: (type, listener) => map.on(type, listenerOf(listener)),
      off: (type, listener) => map.off(type, listenerOf(listener)),
      getLayer: (id) => map.getLayer(id)?.serialize(),
      getSource: (id) => sourceOf(map.getSource(id)),
      querySourceFeatures: (...query) =>
        plain(map.querySourceFeatures(...query)),
      queryRenderedFeatures: (...query) =>
        plain(map.queryRenderedFeatures(...query)),
    },
    (name) => String(name).startsWith('_') || typeof map[name] !== 'function',
  );
}
