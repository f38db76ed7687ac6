import { LAYOUT_VERSIONS } from '../../addon/data-view/shared/format-version';
import type { Notes } from '../messages';
import type { Shape } from '../shapes/shape-set';
import { DATA_PROPERTY, TILE_TEMPLATE, type Manifest } from '../tile-set';
import { anchorsOf } from '../tiles/anchors';
import { boundsOf, centerOf } from '../tiles/coverage';
import type { Matches } from '../cube/read-rows';
import { gather, type Content } from './gather';
import { readLabels } from './labels';
import { checkOptions, type PackOptions } from './options';
import { Draft, replacedEntries } from './output';
import type { Progress } from './progress';
import {
  expectTiles,
  writeTiles,
  type TilePlan,
  type TileSizes,
} from './write-tiles';

export interface PackResult {
  manifest: Manifest;
  matches?: Matches;
  sizes: TileSizes;
  notes: Notes;
}

function kindsOf(
  shapes: readonly Shape[],
): Manifest['vector_data_view']['geometry'] {
  return (['polygon', 'line', 'point'] as const)
    .map((kind) => ({
      kind,
      count: shapes.filter((shape) => shape[`${kind}s`].length > 0).length,
    }))
    .filter(({ count }) => count > 0)
    .sort((a, b) => b.count - a.count)
    .map(({ kind }) => kind);
}

function describe(
  { shapes, properties, cube }: Content,
  { anchors, bounds }: TilePlan,
  labels: Manifest['dict_labels'],
  options: PackOptions,
): Manifest {
  const fields = Object.fromEntries(
    properties.map(({ name, type }) => [name, type]),
  );
  if (cube) fields[DATA_PROPERTY] = 'String';
  return {
    tilejson: '3.0.0',
    tiles: [(options.baseUrl ?? '') + TILE_TEMPLATE],
    minzoom: options.minzoom,
    maxzoom: options.maxzoom,
    bounds,
    center: centerOf(anchors, options),
    attribution: options.attribution,
    vector_layers: [{ id: options.layer, fields }],
    vector_data_view: {
      version: LAYOUT_VERSIONS.packed,
      id: options.id,
      data: cube && DATA_PROPERTY,
      features: shapes.length,
      geometry: kindsOf(shapes),
    },
    dict: cube?.dict,
    dict_labels: labels,
  };
}

/** Turns shapes and a table into a folder of tiles. Until all is written, the folder stays as it was. */
export async function pack(
  options: PackOptions,
  progress: Progress,
): Promise<PackResult> {
  checkOptions(options);
  // Check the output folder first, since reading the input may take long.
  replacedEntries(options.out, options);

  const notes: Notes = new Set();
  const content = await gather(options, notes, progress);
  const labels = options.labels
    ? await readLabels(options.labels, content.cube?.dict, notes)
    : undefined;
  const plan = {
    anchors: anchorsOf(content.shapes),
    bounds: boundsOf(content.shapes),
  };
  const expected = expectTiles(content, plan, options);
  const manifest = describe(content, plan, labels, options);

  const draft = new Draft(options.out);
  try {
    const sizes = await writeTiles(
      content,
      { ...plan, expected },
      options,
      draft,
      progress,
    );
    draft.publish(manifest);
    return { manifest, matches: content.matches, sizes, notes };
  } finally {
    draft.close();
  }
}
