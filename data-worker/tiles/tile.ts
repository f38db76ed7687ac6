import type { TileAddress } from '../../addon/model/protocol';
import type { Value } from '../../addon/model/types';
import type { LazyCube } from './lazy-cube';
import type { Outlines } from './outlines';

/** One tile's part of a layer, as columns. A fragment is a feature as one tile holds it. */
export interface Tile extends TileAddress {
  key: number;
  /** Whether it was made from queried features, whose order is not the map's. */
  isQueried: boolean;
  filterZoom: number;
  extent: number;
  length: number;
  types: Uint8Array;
  /** `NaN` where a fragment has none. */
  ids: Float64Array;
  outlines: Outlines;
  /** For each plain property, each fragment's index into `values`. */
  properties: Map<string, Uint16Array | Uint32Array>;
  /** The first is `undefined`, for an absent property. */
  values: (Value | undefined)[];
  /** 1 for each of `values` that is a 32-bit float. `unknown` if the engine has encoded them all again, as doubles. */
  isFloat32: Uint8Array | 'unknown';
  packed?: Packed;
}

export interface Packed {
  cube: LazyCube;
  wrongLength: number[];
  broken: number[];
  /** A fragment's packed string. It holds the tile's bytes, so it is kept only while something reads it. */
  textOf?: (fragment: number) => string | undefined;
}

/** A property as the map's expressions see it. */
export function propertyOf(
  tile: Tile,
  fragment: number,
  name: string,
): Value | undefined {
  return tile.values[tile.properties.get(name)?.[fragment] ?? 0];
}

export function tileName({ z, x, y }: TileAddress): string {
  return `${z}/${x}/${y}`;
}

/** By the marks of the engines' own clustering, and of tippecanoe's. */
export function holdsClusters({ properties }: Tile): boolean {
  return (
    properties.has('point_count') &&
    (properties.has('cluster') || properties.has('clustered'))
  );
}
