import { PbfWriter } from 'pbf';
import { STAMP_LAYER, STAMP_PROPERTY } from '../../addon/model/tile-stamp';
import type { Property } from '../../readers/cube/plain-column';
import { DATA_PROPERTY, type PlainValue } from '../tile-set';
import { POINT, POLYGON } from './anchors';
import { EXTENT, type Fragment } from './fragments';

/** What the features of a layer carry, by shape. */
export interface LayerContent {
  name: string;
  properties: readonly Property[];
  /** The packed text, in the packed layout. */
  data?: readonly (Buffer | undefined)[];
  /** Each shape's row in the value files, in the columns layout. */
  rows?: Uint32Array;
  /** What each tile says of its origin, in a layer of its own. */
  stamp: string;
}

// Field and command numbers of the Mapbox Vector Tile specification 2.1.
const TILE = { layer: 3 };
const LAYER = { name: 1, feature: 2, key: 3, value: 4, extent: 5, version: 15 };
const FEATURE = { id: 1, tags: 2, type: 3, geometry: 4 };
const VALUE = { string: 1, double: 3, boolean: 7 };
const COMMAND = { moveTo: 1, lineTo: 2, closePath: 7 };
/** Far enough from the tile that no outline of the frame would reach in. */
const FRAME_GAP = 60;

const command = (id: number, count: number): number => id + count * 8;

function writeGeometry({ type, paths }: Fragment, pbf: PbfWriter): void {
  let [x, y] = [0, 0];
  if (type === POINT) pbf.writeVarint(command(COMMAND.moveTo, paths.length));
  for (const path of paths) {
    if (type !== POINT) pbf.writeVarint(command(COMMAND.moveTo, 1));
    for (let i = 0; i < path.length; i += 2) {
      if (i === 2)
        pbf.writeVarint(command(COMMAND.lineTo, path.length / 2 - 1));
      pbf.writeSVarint(path[i]! - x);
      pbf.writeSVarint(path[i + 1]! - y);
      x = path[i]!;
      y = path[i + 1]!;
    }
    if (type === POLYGON) pbf.writeVarint(command(COMMAND.closePath, 1));
  }
}

function writeValue(value: PlainValue | Buffer, pbf: PbfWriter): void {
  if (typeof value === 'string') pbf.writeStringField(VALUE.string, value);
  else if (typeof value === 'number') pbf.writeDoubleField(VALUE.double, value);
  else if (typeof value === 'boolean') {
    pbf.writeBooleanField(VALUE.boolean, value);
  } else pbf.writeBytesField(VALUE.string, value);
}

/** Unlike vt-pbf it copies packed values as bytes, which is most of a tile. */
function layerWriter({
  name,
  properties,
  data,
  rows,
}: Omit<LayerContent, 'stamp'>): (
  fragments: readonly Fragment[],
  pbf: PbfWriter,
) => void {
  const columns = [
    ...properties,
    ...(data ? [{ name: DATA_PROPERTY, values: data }] : []),
  ];
  return (fragments, pbf) => {
    pbf.writeVarintField(LAYER.version, 2);
    pbf.writeStringField(LAYER.name, name);
    pbf.writeVarintField(LAYER.extent, EXTENT);
    const values = new Map<PlainValue | Buffer, number>();
    const writeFeature = (fragment: Fragment): void => {
      const tags: number[] = [];
      columns.forEach((column, key) => {
        const value = column.values[fragment.shape];
        if (value === undefined) return;
        if (!values.has(value)) values.set(value, values.size);
        tags.push(key, values.get(value)!);
      });
      // From 1, since some tools take an id of 0 for none.
      pbf.writeVarintField(
        FEATURE.id,
        (rows?.[fragment.shape] ?? fragment.shape) + 1,
      );
      pbf.writePackedVarint(FEATURE.tags, tags);
      pbf.writeVarintField(FEATURE.type, fragment.type);
      pbf.writeMessage(FEATURE.geometry, writeGeometry, fragment);
    };
    for (const fragment of fragments) {
      pbf.writeMessage(LAYER.feature, writeFeature, fragment);
    }
    for (const column of columns) pbf.writeStringField(LAYER.key, column.name);
    for (const value of values.keys()) {
      pbf.writeMessage(LAYER.value, writeValue, value);
    }
  };
}

/**
 * The stamp's shape is a thin frame outside the tile, so it draws nothing. Past
 * the top zoom MapLibre cuts tiles anew, ring by ring, so each part keeps it.
 */
function encodeStamp(stamp: string): Uint8Array {
  const [a, b] = [-FRAME_GAP - 1, EXTENT + FRAME_GAP + 1];
  const [c, d] = [-FRAME_GAP, EXTENT + FRAME_GAP];
  const paths = [
    [a, a, b, a, b, b, a, b],
    [c, c, c, d, d, d, d, c],
  ];
  const write = layerWriter({
    name: STAMP_LAYER,
    properties: [{ name: STAMP_PROPERTY, type: 'String', values: [stamp] }],
  });
  const pbf = new PbfWriter();
  pbf.writeMessage(TILE.layer, write, [{ shape: 0, type: POLYGON, paths }]);
  return pbf.finish();
}

/** Makes the function that encodes a tile; its result is valid until the next call. */
export function tileEncoder(
  content: LayerContent,
): (fragments: readonly Fragment[]) => Uint8Array {
  const writeLayer = layerWriter(content);
  const stamp = encodeStamp(content.stamp);
  const pbf = new PbfWriter();
  return (fragments) => {
    pbf.pos = 0;
    pbf.writeMessage(TILE.layer, writeLayer, fragments);
    pbf.realloc(stamp.length);
    pbf.buf.set(stamp, pbf.pos);
    return pbf.buf.subarray(0, pbf.pos + stamp.length);
  };
}
