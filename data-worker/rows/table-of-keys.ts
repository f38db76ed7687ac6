import type { SourceSchema } from '../../addon/model/protocol';
import type { FeatureId } from '../../addon/model/types';
import type { Tile } from '../tiles/tile';
import { FeatureTable } from './table';

/** A feature for each of a joined table's keys, with no shape. As in the columns layout, its own id is its row plus one. */
export function tableOfKeys(
  keys: readonly FeatureId[],
  idProperty: string,
  schema: SourceSchema,
): FeatureTable {
  const { length } = keys;
  const places = new Uint32Array(length).map((_, row) => row + 1);
  const tile: Tile = {
    key: -1,
    z: 0,
    x: 0,
    y: 0,
    filterZoom: 0,
    extent: 0,
    length,
    types: new Uint8Array(length),
    ids: new Float64Array(places),
    outlines: {
      coordinates: new Int16Array(),
      pathStarts: new Uint32Array(1),
      firstPaths: new Uint32Array(length + 1),
      boxes: new Int16Array(length * 4),
    },
    properties: new Map([[idProperty, places]]),
    values: [undefined, ...keys],
    isFloat32: new Uint8Array(length + 1),
  };
  return new FeatureTable(
    [tile],
    { ...schema, uniqueId: idProperty },
    [idProperty],
    false,
  );
}
