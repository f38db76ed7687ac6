import { PbfReader } from 'pbf';
import { cubeSize } from '../../addon/model/dictionary';
import type { SourceSchema, TileMessage } from '../../addon/model/protocol';
import { STAMP_LAYER, suits } from '../../addon/model/tile-stamp';
import { checkLimits, type Size } from '../limits';
import { encodeFeatures, unguardName } from './encode-features';
import {
  FEATURE_GEOMETRY,
  FEATURE_ID,
  FEATURE_TAGS,
  FEATURE_TYPE,
  indexLayers,
  isFloatValue,
  type LayerIndex,
  readEnd,
  readValue,
  readValueBytes,
} from './layer-index';
import { LazyCube } from './lazy-cube';
import { readOutlines } from './outlines';
import { countValues, withoutJsonPrefix } from './packed-text';
import type { Packed, Tile } from './tile';

const GEOJSON_LAYER = '_geojsonTileLayer';

export interface DecodedTile {
  /** Absent if the tile does not hold the layer. */
  tile?: Tile;
  layerNames: string[];
  /** `''` if it has none. Absent for an empty tile, which could be of any release. */
  stamp?: string;
}

/** Turns a tile into columns. `held` is the size of the other tiles, which counts toward the limits. */
export function decodeTile(
  { data, key, z, x, y, filterZoom, isRecut, stamp: given = '' }: TileMessage,
  schema: SourceSchema,
  held: Size,
): DecodedTile {
  const name = schema.sourceLayer ?? GEOJSON_LAYER;
  const pbf = new PbfReader(
    Array.isArray(data) ? encodeFeatures(data, name, { z, x, y }) : data,
  );
  const layers = indexLayers(pbf);
  if (layers.length === 0) return { layerNames: [] };
  const names = layers.map((layer) => layer.name);
  const layerNames = names.filter((one) => one !== STAMP_LAYER);
  const stampAt = layers[names.indexOf(STAMP_LAYER)]?.values[0];
  const stamp = stampAt ? String(readValue(pbf, stampAt)) : given;
  // Nothing of another release is read, not even its names.
  if (!suits(stamp, schema.tileStamp ?? stamp))
    return { layerNames: [], stamp };
  const layer = layers[names.lastIndexOf(name)];
  if (!layer) return { layerNames, stamp };
  if (Array.isArray(data)) layer.keys = layer.keys.map(unguardName);

  const length = layer.features.length;
  const admit = (width: number): void =>
    checkLimits({
      fragments: held.fragments + length,
      cells: held.cells + length * (layer.keys.length + width),
    });
  admit(0);

  const { ids, types, properties, geometrySpans } = readFeatures(pbf, layer);
  const packedIndexes =
    schema.dataProperty === undefined
      ? undefined
      : properties.get(schema.dataProperty);
  if (packedIndexes) properties.delete(schema.dataProperty!);

  const isGeoJson = name === GEOJSON_LAYER;
  const values = readPlainValues(pbf, layer, properties, isGeoJson);
  const tile: Tile = {
    key,
    isQueried: Array.isArray(data),
    z,
    x,
    y,
    filterZoom,
    length,
    ids,
    types,
    properties,
    extent: layer.extent,
    outlines: readOutlines(pbf, geometrySpans),
    values,
    isFloat32:
      !isGeoJson && (isRecut || Array.isArray(data))
        ? 'unknown'
        : findFloats(pbf, layer, values),
    packed: packedIndexes && readCube(pbf, layer, packedIndexes, schema, admit),
  };
  return { tile, layerNames, stamp };
}

function readFeatures(
  pbf: PbfReader,
  layer: LayerIndex,
): Pick<Tile, 'ids' | 'types' | 'properties'> & { geometrySpans: Uint32Array } {
  const length = layer.features.length;
  const ids = new Float64Array(length).fill(NaN);
  const types = new Uint8Array(length);
  const geometrySpans = new Uint32Array(length * 2);
  const Indexes = layer.values.length < 0xffff ? Uint16Array : Uint32Array;
  const properties: Tile['properties'] = new Map(
    layer.keys.map((key) => [key, new Indexes(length)]),
  );
  const columns = layer.keys.map((key) => properties.get(key));

  for (let fragment = 0; fragment < length; fragment++) {
    pbf.pos = layer.features[fragment]!;
    const end = readEnd(pbf);
    while (pbf.pos < end) {
      const field = pbf.readVarint();
      if (field === FEATURE_ID) ids[fragment] = pbf.readVarint();
      else if (field === FEATURE_TYPE) types[fragment] = pbf.readVarint();
      else if (field === FEATURE_GEOMETRY) {
        const geometryEnd = readEnd(pbf);
        geometrySpans[fragment * 2] = pbf.pos;
        geometrySpans[fragment * 2 + 1] = pbf.pos = geometryEnd;
      } else if (field === FEATURE_TAGS) {
        for (const tagsEnd = readEnd(pbf); pbf.pos < tagsEnd;) {
          const column = columns[pbf.readVarint()];
          const value = pbf.readVarint();
          if (!column || value >= layer.values.length)
            throw new Error('a feature names a property that is not there');
          column[fragment] = value + 1;
        }
      } else pbf.skip(field);
    }
  }
  return { ids, types, properties, geometrySpans };
}

function readPlainValues(
  pbf: PbfReader,
  layer: LayerIndex,
  properties: Tile['properties'],
  isGeoJson: boolean,
): Tile['values'] {
  const isUsed = new Uint8Array(layer.values.length + 1);
  for (const column of properties.values())
    for (let i = 0; i < column.length; i++) isUsed[column[i]!] = 1;

  const values: Tile['values'] = [undefined];
  for (let i = 0; i < layer.values.length; i++) {
    const value = isUsed[i + 1] ? readValue(pbf, layer.values[i]!) : undefined;
    // Mapbox writes a GeoJSON feature's `null` as text.
    if (isGeoJson && typeof value === 'string')
      values.push(value === 'null' ? undefined : withoutJsonPrefix(value));
    else values.push(value);
  }
  return values;
}

function findFloats(
  pbf: PbfReader,
  layer: LayerIndex,
  values: Tile['values'],
): Uint8Array {
  const isFloat = new Uint8Array(values.length);
  for (let i = 1; i < values.length; i++)
    isFloat[i] = Number(
      typeof values[i] === 'number' && isFloatValue(pbf, layer.values[i - 1]!),
    );
  return isFloat;
}

function readCube(
  pbf: PbfReader,
  layer: LayerIndex,
  indexes: Uint16Array | Uint32Array,
  { dict }: SourceSchema,
  admit: (width: number) => void,
): Packed {
  const offsets = layer.values;
  const bytesOf = (fragment: number): Uint8Array =>
    indexes[fragment]
      ? readValueBytes(pbf, offsets[indexes[fragment] - 1]!)
      : new Uint8Array();

  let width = dict ? cubeSize(dict) : 0;
  if (!dict)
    for (let fragment = 0; fragment < indexes.length; fragment++)
      width = Math.max(width, countValues(bytesOf(fragment)));
  admit(width);

  const cube = new LazyCube(pbf.buf, indexes.length, width);
  const packed: Packed = {
    cube,
    wrongLength: [],
    broken: [],
    textOf: (fragment) =>
      indexes[fragment]
        ? withoutJsonPrefix(new TextDecoder().decode(bytesOf(fragment)))
        : undefined,
  };
  for (let fragment = 0; fragment < indexes.length; fragment++) {
    const outcome = cube.add(bytesOf(fragment), fragment, !dict);
    if (outcome === 'wrong-length') packed.wrongLength.push(fragment);
    else if (outcome === 'broken') packed.broken.push(fragment);
  }
  return packed;
}
