import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { VectorTile } from '@mapbox/vector-tile';
import { PbfReader } from 'pbf';
import { InputError, quote, Tally } from './messages';
import { countKpis, readManifest, zoomsOf, type Manifest } from './tile-set';

type Nested = number | null | { [member: string]: Nested };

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

/** The dictionary and counts of a packed folder. */
export function inspectFolder(folder: string): object {
  const manifest = readManifest(folder);
  const { vector_layers, vector_data_view, dict, dict_labels } = manifest;
  const { minzoom, maxzoom, bounds } = manifest;
  const sizes = zoomsOf(manifest)
    .flatMap((z) => tileFiles(folder, z))
    .map((file) => statSync(file).size);
  return {
    ...vector_data_view,
    layer: vector_layers[0].id,
    fields: vector_layers[0].fields,
    kpis: countKpis(manifest),
    tiles: sizes.length,
    bytes: sizes.reduce((sum, size) => sum + size, 0),
    minzoom,
    maxzoom,
    bounds,
    dict,
    dict_labels,
  };
}

function* featuresIn(
  folder: string,
  { minzoom, vector_layers: [{ id }] }: Manifest,
): Generator<Record<string, unknown>> {
  // Every feature is present at every zoom, so the fewest tiles will do.
  for (const file of tileFiles(folder, minzoom)) {
    try {
      const layer = new VectorTile(new PbfReader(readFileSync(file))).layers[
        id
      ];
      for (let i = 0; layer && i < layer.length; i++) {
        yield layer.feature(i).properties;
      }
    } catch {
      throw new InputError(`${file} is damaged. Pack the folder again.`);
    }
  }
}

function nest(
  [members, ...deeper]: string[][],
  cells: Iterator<string>,
): Nested {
  if (members) {
    return Object.fromEntries(
      members.map((name) => [name, nest(deeper, cells)]),
    );
  }
  const cell = cells.next().value as string | undefined;
  return cell ? Number(cell) : null;
}

/** One feature's plain properties, and its values nested by level. */
export function inspectFeature(folder: string, wanted: string): object {
  const manifest = readManifest(folder);
  const { id, data } = manifest.vector_data_view;
  const others = new Tally();
  for (const feature of featuresIn(folder, manifest)) {
    if (String(feature[id]) !== wanted) {
      others.add(String(feature[id]));
      continue;
    }
    if (!data || !manifest.dict)
      return { id: feature[id], properties: feature };
    const { [data]: packed, ...properties } = feature;
    const values =
      typeof packed === 'string'
        ? nest(Object.values(manifest.dict), packed.split(',').values())
        : null;
    return { id: feature[id], properties, values };
  }
  throw new InputError(
    `No feature in ${folder} has the ${id} ${quote(wanted)}. They are like ${String(others)}.`,
  );
}
