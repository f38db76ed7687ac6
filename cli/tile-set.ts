import { readFileSync } from 'node:fs';
import type { FieldType, PlainValue } from '../readers/cube/plain-column';
import { join } from 'node:path';
import type { ColumnFiles } from '../addon/model/column-files';
import {
  FORMAT_VERSION,
  type LAYOUT_VERSIONS,
} from '../addon/model/format-version';
import type { Measures } from '../addon/model/types';
import { InputError } from '../readers/messages';

export const MANIFEST = 'tiles.json';
export const TILE_TEMPLATE = '{z}/{x}/{y}.pbf';
export const ARCHIVE = 'tiles.pmtiles';
export const VALUES_FOLDER = 'values';
export const DATA_PROPERTY = 'data';

export type { PlainValue };
export type Layout = keyof typeof LAYOUT_VERSIONS;
/** The type of each property, by name. */
export type Fields = Record<string, FieldType>;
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
  vector_layers: [{ id: string; fields: Fields }];
  dict?: Record<string, string[]>;
  dict_labels?: Record<string, Record<string, string>>;
  measures?: Measures;
  vector_data_view: {
    version: number;
    /** The property that identifies a feature. */
    id: string;
    /** The property that names the cube; absent when there is no dictionary. */
    data?: string;
    features: number;
    /** What each tile says of its origin. Earlier releases wrote none. */
    tileStamp?: string;
    /** The kinds of geometry, the commonest first. */
    geometry: ('polygon' | 'line' | 'point')[];
    /** Where most features are, if a few far ones make `bounds` much wider. */
    focus?: Bounds;
    /** The members to open on, if the first ones have few values. */
    start?: Record<string, string>;
    /** Only in the columns layout. */
    values?: ColumnFiles;
  };
}

export const countKpis = ({ dict }: Manifest): number =>
  dict
    ? Object.values(dict).reduce((count, { length }) => count * length, 1)
    : 0;

export const tileUrl = (base: string, inArchive: boolean): string =>
  inArchive ? `pmtiles://${base}${ARCHIVE}/{z}/{x}/{y}` : base + TILE_TEMPLATE;

export const hasArchive = ({ tiles }: Manifest): boolean =>
  tiles[0].startsWith('pmtiles://');

/** Where the folder keeps the value files of a release. */
export const releaseFolder = (release: string): string =>
  `${VALUES_FOLDER}/${release}`;

/** The manifest with the URL of its value files below `base`, which is empty for the folder itself. */
export function withValuesAt(base: string, manifest: Manifest): Manifest {
  const { values } = manifest.vector_data_view;
  if (!values) return manifest;
  const url = `${base}${releaseFolder(values.release)}/`;
  return {
    ...manifest,
    vector_data_view: {
      ...manifest.vector_data_view,
      values: { ...values, url },
    },
  };
}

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
  // The release names a folder that is read, and removed by the next pack.
  const { values } = manifest!.vector_data_view!;
  if (!manifest!.tiles?.[0] || (values && !/^[\w-]+$/.test(values.release))) {
    throw new InputError(
      `${file} is not as pack wrote it. Remove it and pack again.`,
    );
  }
  return manifest as Manifest;
}
