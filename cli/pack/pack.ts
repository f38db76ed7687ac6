import { LAYOUT_VERSIONS } from '../../addon/model/format-version';
import { planColumns, type ColumnPlan } from '../columns/plan';
import { packedText } from './packed-text';
import type { Property } from '../../readers/cube/plain-column';
import { startOf } from './start';
import type { Matches } from '../../readers/join/matches';
import { counted, Notes } from '../../readers/messages';
import { ArchiveWriter } from '../pmtiles/archive-writer';
import { noteNesting } from '../shapes/nesting';
import type { Shape } from '../shapes/shape-set';
import {
  ARCHIVE,
  DATA_PROPERTY,
  tileUrl,
  withValuesAt,
  type Manifest,
} from '../tile-set';
import { anchorsOf } from '../tiles/anchors';
import { boundsOf, centerOf, focusOf } from '../tiles/coverage';
import type { LayerContent } from '../tiles/encode';
import { stampFor } from '../tiles/stamp';
import { gather, type Content } from './gather';
import { readLabels } from './labels';
import { checkAgainst, readMeasures } from './measures';
import type { PackOptions } from './options';
import { Draft, mendFolder } from './output';
import type { Progress } from './progress';
import { checkFolder } from './replaced';
import { writeColumns, type ColumnSizes } from './write-columns';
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
  /** With `--pmtiles`. */
  archiveBytes?: number;
  /** With `--layout columns`. */
  columnSizes?: ColumnSizes;
  notes: Notes;
}

/** All that a tile set is made from. */
interface Parts {
  content: Content;
  tiles: TilePlan;
  layer: LayerContent;
  columns?: ColumnPlan;
  labels: Manifest['dict_labels'];
  measures: Manifest['measures'];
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

/** Divides the content between the tiles and, in the columns layout, the value files. */
function layOut(
  content: Content,
  { anchors, shapes }: TilePlan,
  { layout, layer: name, inTiles = [] }: PackOptions,
): Pick<Parts, 'layer' | 'columns'> {
  const { properties, cube } = content;
  const stamped = (layer: Omit<LayerContent, 'stamp'>): LayerContent => ({
    ...layer,
    stamp: stampFor(layer, shapes, cube?.dict),
  });
  if (layout === 'packed') {
    return {
      layer: stamped({ name, properties, data: cube && packedText(cube) }),
    };
  }
  const isInTiles = (property: Property): boolean =>
    property === properties[0] || inTiles.includes(property.name);
  const columns = planColumns(
    {
      ids: properties[0]!,
      // Those in the tiles too, since a query of all rows cannot read the tiles.
      properties: properties.slice(1),
      cube,
    },
    anchors,
  );
  const { rows } = columns;
  return {
    layer: stamped({ name, properties: properties.filter(isInTiles), rows }),
    columns,
  };
}

function describe(
  {
    content: { cube, properties },
    tiles,
    layer,
    columns,
    labels,
    measures,
  }: Parts,
  options: PackOptions,
): Manifest {
  const { baseUrl = '', pmtiles = false } = options;
  const fields = Object.fromEntries(
    layer.properties.map(({ name, type }) => [name, type]),
  );
  if (layer.data) fields[DATA_PROPERTY] = 'String';
  return withValuesAt(baseUrl, {
    tilejson: '3.0.0',
    tiles: [tileUrl(baseUrl, pmtiles)],
    minzoom: options.minzoom,
    maxzoom: options.maxzoom,
    bounds: tiles.bounds,
    center: centerOf(tiles.anchors, options),
    attribution: options.attribution,
    vector_layers: [{ id: layer.name, fields }],
    vector_data_view: {
      version: LAYOUT_VERSIONS[options.layout],
      id: properties[0]!.name,
      data: cube && DATA_PROPERTY,
      features: tiles.shapes.length,
      tileStamp: layer.stamp,
      geometry: kindsOf(tiles.shapes),
      focus: focusOf(tiles.anchors, tiles.bounds),
      start: cube && startOf(cube),
      values: columns?.files,
    },
    dict: cube?.dict,
    dict_labels: labels,
    measures,
  });
}

/** Turns shapes and a table into a tile set. Until all is written, the folder stays as it was. */
export async function pack(
  options: PackOptions,
  progress: Progress,
): Promise<PackResult> {
  // Check the output folder first, since reading the input may take long.
  await mendFolder(options.out);
  checkFolder(options);

  const notes = new Notes();
  const measures = options.measures
    ? await readMeasures(options.measures, notes)
    : undefined;
  const content = await gather(options, notes, progress);
  if (measures) checkAgainst(content, measures, options.measures!);
  const { shapes, cube, matches } = content;
  noteNesting(shapes, notes);
  const labels = options.labels
    ? await readLabels(options.labels, cube, notes)
    : cube?.labels;
  const tiles = {
    shapes,
    anchors: anchorsOf(shapes),
    bounds: boundsOf(shapes),
  };
  const { expected, warning } = expectTiles(tiles, options);
  if (warning) progress.warn(warning);
  const { layer, columns } = layOut(content, tiles, options);
  const manifest = describe(
    { content, tiles, layer, columns, labels, measures },
    options,
  );

  progress.say(`Writing about ${counted(expected, 'tile')}…`);
  const draft = new Draft(options.out);
  let archive: ArchiveWriter | undefined;
  try {
    if (options.pmtiles)
      archive = new ArchiveWriter(draft.scratchPath('tiles'));
    const sizes = await writeTiles(
      layer,
      { ...tiles, expected },
      options,
      archive ?? draft,
      progress,
    );
    const archiveBytes = await archive?.finish(
      draft.pathFor(ARCHIVE),
      manifest,
    );
    const columnSizes =
      columns && (await writeColumns(columns, draft, progress));
    draft.publish(manifest);
    return { manifest, matches, sizes, archiveBytes, columnSizes, notes };
  } finally {
    archive?.close();
    draft.close();
    // A run that was still dying at the start is gone by now.
    await mendFolder(options.out);
  }
}
