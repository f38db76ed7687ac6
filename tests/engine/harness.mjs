import { fromGeojsonVt } from '@maplibre/vt-pbf';
import { Engine } from '../../engine/engine.ts';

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

/** An engine over these tiles' bytes, each at 0/0/0 unless it says otherwise. */
export function engineOver(tiles, schema = {}) {
  const engine = new Engine({
    sourceLayer: 'features',
    dict: null,
    fields: {},
    ...schema,
  });
  tiles.forEach((tile, key) =>
    engine.load({
      key,
      z: 0,
      x: 0,
      y: 0,
      filterZoom: 0,
      ...(tile.data ? tile : { data: tile }),
    }),
  );

  const update = ({
    ground = WHOLE_WORLD,
    questions = [],
    painted = 0,
    keys = [...tiles.keys()],
    ...settings
  } = {}) =>
    engine.update({
      tiles: keys,
      ground,
      layer: { type: 'circle', filter: undefined, paint: {} },
      settings: {
        kpi: null,
        filters: {},
        filterNulls: false,
        filterMode: 'paint',
        styles: [],
        ...settings,
      },
      questions,
      paints: true,
      stateKey: 'view',
      painted,
    });

  const ask = (kind, query, options) => {
    const [answer] = update({
      ...options,
      questions: [{ kind, query }],
    }).answers;
    if ('error' in answer) throw new Error(answer.error);
    return answer.value;
  };
  return { update, ask };
}
