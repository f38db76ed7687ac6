import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { VectorTile } from '@mapbox/vector-tile';
import { PbfReader } from 'pbf';
import { fieldsOf, valueFilesOf } from './columns/read';
import { InputError, quote, Tally } from '../readers/messages';
import { ArchiveReader } from './pmtiles/archive-reader';
import {
  ARCHIVE,
  countKpis,
  hasArchive,
  readManifest,
  zoomsOf,
  type Manifest,
  type PlainValue,
} from './tile-set';

type Nested = PlainValue | null | { [member: string]: Nested };
type Properties = Record<string, PlainValue>;

function tileFiles(folder: string, z: number): string[] {
  const root = join(folder, `${z}`);
  if (!existsSync(root)) {
    throw new InputError(
      `${folder} lacks the tiles of zoom ${z}. Pack it again.`,
    );
  }
  return readdirSync(root, { recursive: true, encoding: 'utf8' })
    .filter((entry) => entry.endsWith('.pbf'))
    .map((entry) => join(root, entry));
}

function sizeOf(file: string): number {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (stats) return stats.size;
  throw new InputError(`${file} is missing. Pack the folder again.`);
}

const totalSize = (files: string[]): number =>
  files.reduce((sum, file) => sum + sizeOf(file), 0);

async function tileCounts(folder: string, manifest: Manifest): Promise<object> {
  if (hasArchive(manifest)) {
    const path = join(folder, ARCHIVE);
    const tiles = await new ArchiveReader(path).count();
    return { archive: ARCHIVE, tiles, bytes: sizeOf(path) };
  }
  const files = zoomsOf(manifest).flatMap((z) => tileFiles(folder, z));
  return { tiles: files.length, bytes: totalSize(files) };
}

/** The dictionary and counts of a packed folder. */
export async function inspectFolder(folder: string): Promise<object> {
  const manifest = readManifest(folder);
  const { vector_layers, vector_data_view, dict, dict_labels } = manifest;
  const { minzoom, maxzoom, bounds } = manifest;
  const valueFiles = valueFilesOf(folder, manifest)?.paths;
  return {
    ...vector_data_view,
    layer: vector_layers[0].id,
    fields: await fieldsOf(folder, manifest),
    kpis: countKpis(manifest),
    ...(await tileCounts(folder, manifest)),
    valueFiles: valueFiles?.length,
    valueBytes: valueFiles && totalSize(valueFiles),
    minzoom,
    maxzoom,
    bounds,
    dict,
    dict_labels,
    measures: manifest.measures,
  };
}

/** Every feature is present at every zoom, so the fewest tiles will do. */
async function* lowestTiles(
  folder: string,
  manifest: Manifest,
): AsyncGenerator<{ file: string; bytes: Buffer }> {
  if (!hasArchive(manifest)) {
    for (const file of tileFiles(folder, manifest.minzoom)) {
      yield { file, bytes: readFileSync(file) };
    }
    return;
  }
  const file = join(folder, ARCHIVE);
  const archive = new ArchiveReader(file);
  for await (const tile of archive.addresses()) {
    if (tile.z > manifest.minzoom) return;
    yield { file, bytes: (await archive.tile(tile))! };
  }
}

/** What the tiles hold of a feature. */
async function findFeature(
  folder: string,
  manifest: Manifest,
  wanted: string,
): Promise<Properties> {
  const { id } = manifest.vector_data_view;
  const others = new Tally();
  for await (const { file, bytes } of lowestTiles(folder, manifest)) {
    try {
      const { layers } = new VectorTile(new PbfReader(bytes));
      const layer = layers[manifest.vector_layers[0].id];
      for (let i = 0; layer && i < layer.length; i++) {
        const { properties } = layer.feature(i);
        if (String(properties[id]) === wanted) return properties;
        others.add(String(properties[id]));
      }
    } catch {
      throw new InputError(`${file} is damaged. Pack the folder again.`);
    }
  }
  throw new InputError(
    `No feature in ${folder} has the ${id} ${quote(wanted)}. They are like ${String(others)}.`,
  );
}

function nest(
  [members, ...deeper]: string[][],
  cells: Iterator<Nested, undefined>,
): Nested {
  if (!members) return cells.next().value ?? null;
  return Object.fromEntries(members.map((name) => [name, nest(deeper, cells)]));
}

/** A feature's plain properties and its cells, from wherever the layout keeps them. It may have no cells. */
async function contentOf(
  folder: string,
  manifest: Manifest,
  inTiles: Properties,
): Promise<{ properties: Properties; cells?: Nested[] }> {
  const { id, data } = manifest.vector_data_view;
  const files = valueFilesOf(folder, manifest);
  if (files) {
    const { properties, cells } = await files.valuesOf(inTiles[id]!);
    return {
      properties: { ...inTiles, ...properties },
      cells: cells.some((cell) => cell !== null) ? cells : undefined,
    };
  }
  if (!data) return { properties: inTiles };
  const { [data]: packed, ...properties } = inTiles;
  const texts = typeof packed === 'string' ? packed.split(',') : undefined;
  return {
    properties,
    cells: texts?.map((text) => (text ? Number(text) : null)),
  };
}

/** One feature's plain properties, and its values nested by level. */
export async function inspectFeature(
  folder: string,
  wanted: string,
): Promise<object> {
  const manifest = readManifest(folder);
  const { dict, vector_data_view } = manifest;
  const inTiles = await findFeature(folder, manifest, wanted);
  const { properties, cells } = await contentOf(folder, manifest, inTiles);
  return {
    id: inTiles[vector_data_view.id],
    properties,
    values: dict && (cells ? nest(Object.values(dict), cells.values()) : null),
  };
}
