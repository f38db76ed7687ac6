import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FORMAT_VERSION } from '../addon/data-view/shared/format-version';
import { InputError } from './messages';

export const MANIFEST = 'tiles.json';
export const TILE_TEMPLATE = '{z}/{x}/{y}.pbf';
export const DATA_PROPERTY = 'data';

export type FieldType = 'String' | 'Number' | 'Boolean';
export type PlainValue = string | number | boolean;
export type Bounds = [west: number, south: number, east: number, north: number];

export interface Zooms {
  minzoom: number;
  maxzoom: number;
}

export const zoomsOf = ({ minzoom, maxzoom }: Zooms): number[] =>
  Array.from({ length: maxzoom - minzoom + 1 }, (_, i) => minzoom + i);

/** `tiles.json`: TileJSON 3, with the dictionary and a section of our own. */
export interface Manifest extends Zooms {
  tilejson: '3.0.0';
  tiles: [string];
  bounds: Bounds;
  center: [lon: number, lat: number, zoom: number];
  attribution?: string;
  vector_layers: [{ id: string; fields: Record<string, FieldType> }];
  dict?: Record<string, string[]>;
  dict_labels?: Record<string, Record<string, string>>;
  vector_data_view: {
    version: number;
    /** The property that identifies a feature. */
    id: string;
    /** The packed property; absent when there is no dictionary. */
    data?: string;
    features: number;
    /** The kinds of geometry, the commonest first. */
    geometry: ('polygon' | 'line' | 'point')[];
  };
}

export const countKpis = ({ dict }: Manifest): number =>
  dict
    ? Object.values(dict).reduce((count, { length }) => count * length, 1)
    : 0;

/** Reads the `tiles.json` of a folder that `pack` wrote. */
export function readManifest(folder: string): Manifest {
  const file = join(folder, MANIFEST);
  let manifest: Partial<Manifest> | null;
  try {
    manifest = JSON.parse(readFileSync(file, 'utf8')) as typeof manifest;
  } catch (error) {
    throw new InputError(
      error instanceof SyntaxError
        ? `${file} is not valid JSON. Remove it and pack again.`
        : `${folder} has no ${MANIFEST} that can be read. Name a folder that pack wrote.`,
    );
  }
  const version = manifest?.vector_data_view?.version;
  if (typeof version !== 'number') {
    throw new InputError(
      `${file} was not written by pack. Name another folder.`,
    );
  }
  if (version > FORMAT_VERSION) {
    throw new InputError(
      `${file} has format version ${version}, and this release knows up to ${FORMAT_VERSION}. Update ember-vector-data-view.`,
    );
  }
  return manifest as Manifest;
}
