import { fromGeojsonVt } from '@maplibre/vt-pbf';
import { Binding } from '../../data-worker/binding/binding.ts';
import { Dataset } from '../../data-worker/dataset.ts';

export const SEEDED = { seed: 20_260_101, numRuns: 200 };
export const EXTENT = 4096;

const WHOLE_WORLD = {
  ring: [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ],
  wraps: false,
};

/** The bytes of a tile of geojson-vt features. */
export function encode(features) {
  return fromGeojsonVt(
    { features: { features } },
    { version: 2, extent: EXTENT },
  ).slice().buffer;
}

/** One point for each set of properties, with ids from 1. */
export const points = (rows) =>
  rows.map((tags, i) => ({
    id: i + 1,
    type: 1,
    tags,
    geometry: [[1 + (i % 4000), 9]],
  }));

/** A binding of these tiles' bytes, each at 0/0/0 unless it says otherwise. */
export function pipelineOver(tiles, schema = {}, surroundings = {}) {
  let onAnswered;
  const {
    askPage,
    cacheBytes,
    dataset = new Dataset(askPage, cacheBytes),
  } = surroundings;
  const binding = new Binding(
    dataset,
    {
      sourceLayer: 'features',
      dict: null,
      fields: {},
      ...schema,
    },
    surroundings.onAnswered ?? (() => onAnswered?.()),
  );
  tiles.forEach((tile, key) =>
    binding.load({
      key,
      z: 0,
      x: 0,
      y: 0,
      filterZoom: 0,
      ...(tile.data ? tile : { data: tile }),
    }),
  );

  const update = ({
    viewport = WHOLE_WORLD,
    queries = [],
    layer = { type: 'circle', filter: undefined, paint: {} },
    painted = 0,
    signal,
    keys = [...tiles.keys()],
    ...settings
  } = {}) =>
    binding.update(
      {
        tiles: keys,
        viewport,
        layer,
        settings: {
          kpi: null,
          filters: {},
          filterNulls: false,
          filterMode: 'paint',
          paintMode: 'buffers',
          styles: [],
          ...settings,
        },
        queries: queries.map((query, id) => ({ id, ...query })),
        paints: true,
        stateKey: 'view',
        painted,
      },
      signal,
    );

  const ask = async (kind, query, options) => {
    const answered = new Promise((resolve) => (onAnswered = resolve));
    const [answer] = (await update({ ...options, queries: [{ kind, query }] }))
      .answers;
    if (!answer) return answered.then(() => ask(kind, query, options));
    if ('error' in answer) throw answer.error;
    return answer.value;
  };
  return { dataset, binding, update, ask };
}
