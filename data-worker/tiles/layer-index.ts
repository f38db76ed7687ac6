// `@mapbox/vector-tile` makes a string of every value and an object of every
// feature. This only notes where they are, so that KPIs are read from the bytes.
import type { PbfReader } from 'pbf';
import type { Value } from '../../addon/model/types';

const tag = (field: number, wireType: number): number =>
  (field << 3) | wireType;
const VARINT = 0;
const FIXED_64 = 1;
const BYTES = 2;
const FIXED_32 = 5;

const TILE_LAYER = tag(3, BYTES);
const LAYER_NAME = tag(1, BYTES);
const LAYER_FEATURE = tag(2, BYTES);
const LAYER_KEY = tag(3, BYTES);
const LAYER_VALUE = tag(4, BYTES);
const LAYER_EXTENT = tag(5, VARINT);
export const FEATURE_ID = tag(1, VARINT);
export const FEATURE_TAGS = tag(2, BYTES);
export const FEATURE_TYPE = tag(3, VARINT);
export const FEATURE_GEOMETRY = tag(4, BYTES);
const TEXT_VALUE = tag(1, BYTES);
const FLOAT_VALUE = tag(2, FIXED_32);

/** Where a layer's parts stand in the tile. Each offset is that of a message's length. */
export interface LayerIndex {
  name: string;
  extent: number;
  keys: string[];
  features: number[];
  values: number[];
}

/** Reads a message's length, and gives its end. */
export function readEnd(pbf: PbfReader): number {
  const end = pbf.readVarint() + pbf.pos;
  if (!(end >= pbf.pos && end <= pbf.length)) throw new Error('it ends early');
  return end;
}

export function indexLayers(pbf: PbfReader): LayerIndex[] {
  const layers: LayerIndex[] = [];
  while (pbf.pos < pbf.length) {
    const field = pbf.readVarint();
    if (field === TILE_LAYER) layers.push(indexLayer(pbf, readEnd(pbf)));
    else pbf.skip(field);
  }
  return layers;
}

function indexLayer(pbf: PbfReader, end: number): LayerIndex {
  const layer: LayerIndex = {
    name: '',
    extent: 4096,
    keys: [],
    features: [],
    values: [],
  };
  while (pbf.pos < end) {
    const field = pbf.readVarint();
    if (field === LAYER_FEATURE || field === LAYER_VALUE) {
      (field === LAYER_FEATURE ? layer.features : layer.values).push(pbf.pos);
      pbf.pos = readEnd(pbf);
    } else if (field === LAYER_KEY) layer.keys.push(pbf.readString());
    else if (field === LAYER_NAME) layer.name = pbf.readString();
    else if (field === LAYER_EXTENT) layer.extent = pbf.readVarint();
    else pbf.skip(field);
  }
  return layer;
}

export function readValue(pbf: PbfReader, offset: number): Value | undefined {
  pbf.pos = offset;
  if (pbf.readVarint() === 0) return undefined;
  switch (pbf.readVarint()) {
    case TEXT_VALUE:
      return pbf.readString();
    case FLOAT_VALUE:
      return pbf.readFloat();
    case tag(3, FIXED_64):
      return pbf.readDouble();
    case tag(4, VARINT):
      return pbf.readVarint(true);
    case tag(5, VARINT):
      return pbf.readVarint();
    case tag(6, VARINT):
      return pbf.readSVarint();
    case tag(7, VARINT):
      return pbf.readBoolean();
    default:
      return undefined;
  }
}

export function isFloatValue(pbf: PbfReader, offset: number): boolean {
  pbf.pos = offset;
  return pbf.readVarint() > 0 && pbf.readVarint() === FLOAT_VALUE;
}

const encoder = new TextEncoder();

/** A value as UTF-8, with no copy if it is text. */
export function readValueBytes(pbf: PbfReader, offset: number): Uint8Array {
  pbf.pos = offset;
  if (pbf.readVarint() > 0 && pbf.readVarint() === TEXT_VALUE)
    return pbf.readBytes();
  return encoder.encode(String(readValue(pbf, offset) ?? ''));
}
