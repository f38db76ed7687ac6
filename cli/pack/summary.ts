import { resolve, sep } from 'node:path';
import {
  byteSize,
  counted,
  quoteAll,
  shellWord,
  type Tally,
} from '../../readers/messages';
import {
  ARCHIVE,
  countKpis,
  MANIFEST,
  releaseFolder,
  type Manifest,
} from '../tile-set';
import type { PackOptions } from './options';
import type { PackResult } from './pack';
import { HEAVY_TILE_BYTES, type TileSizes } from './write-tiles';

const MANY_TILES = 100_000;
const EMPTY_TILES_HINT =
  'If your host answers a missing file with a page, and not with a 404, add --empty-tiles.';
const PMTILES_SETUP = [
  "import { addProtocol } from 'maplibre-gl';",
  "import { Protocol } from 'pmtiles';",
  '',
  "addProtocol('pmtiles', new Protocol().tile);",
];
const LAYER_TYPES = { polygon: 'fill', line: 'line', point: 'circle' };

const row = (label: string, text: string): string =>
  `  ${label.padEnd(10)}${text}`;

function misses(tally: Tally, noun: string, lack: string): string[] {
  if (tally.count === 0) return [];
  return [
    row('', `${counted(tally.count, noun)} with no ${lack}: ${String(tally)}`),
  ];
}

function joinRows({ manifest, matches }: PackResult): string[] {
  const { features } = manifest.vector_data_view;
  if (!matches) return [row('Shapes', counted(features, 'feature'))];
  const { rows, rowsWithoutShape, linesWithoutKey, shapesWithoutRow, unit } =
    matches;
  const matched = (all: number, noun: string, missed: number): string =>
    `${counted(all, noun)}, ${(all - missed).toLocaleString('en-US')} matched`;
  const keyless = linesWithoutKey.count;
  const details = [
    keyless > 0 &&
      `${counted(keyless, 'row')} with no key: ${unit}${keyless > 1 ? 's' : ''} ${String(linesWithoutKey).replaceAll('"', '')}`,
    matches.lostShare,
  ];
  return [
    row('Shapes', matched(features, 'feature', shapesWithoutRow.count)),
    ...misses(shapesWithoutRow, 'shape', 'row'),
    row('Table', matched(rows, 'row', matches.unmatched)),
    ...misses(rowsWithoutShape, 'row', 'shape'),
    ...details.flatMap((text) => (text ? row('', text) : [])),
  ];
}

function levelRows(manifest: Manifest): string[] {
  if (!manifest.dict) return [];
  const levels = Object.entries(manifest.dict);
  return [
    row('Levels', `${counted(countKpis(manifest), 'KPI')} a feature`),
    ...levels.map(([name, members]) => {
      const shown =
        members.length > 4
          ? `${quoteAll(members, 2)} ${quoteAll(members.slice(-1))}`
          : quoteAll(members);
      return row('', `${name} (${members.length}): ${shown}`);
    }),
  ];
}

function fileRows({
  manifest,
  sizes,
  archiveBytes,
  columnSizes,
}: PackResult): string[] {
  const rows = [
    row(
      'Tiles',
      `${counted(sizes.count, 'tile')} at zooms ${manifest.minzoom} to ${manifest.maxzoom}, ${byteSize(sizes.bytes)}; the largest has ${byteSize(sizes.largest.bytes)}`,
    ),
  ];
  if (archiveBytes) {
    rows.push(row('', `gzipped in ${ARCHIVE}, ${byteSize(archiveBytes)}`));
  }
  const { values } = manifest.vector_data_view;
  if (!values || !columnSizes) return rows;
  rows.push(
    row(
      'Values',
      `${counted(columnSizes.count, 'file')} in ${releaseFolder(values.release)}, ${byteSize(columnSizes.bytes)}; the largest has ${byteSize(columnSizes.largest)}`,
    ),
  );
  const [{ fields }] = manifest.vector_layers;
  const apart = values.properties.filter(
    (name) => !Object.hasOwn(fields, name),
  );
  if (apart.length > 0) {
    rows.push(
      row(
        '',
        `also ${quoteAll(apart, 5)}, which the map's own layers can read only with --in-tiles`,
      ),
    );
  }
  return rows;
}

function mendForHeavyTiles(
  { layout, inTiles }: PackOptions,
  { largest }: TileSizes,
): string {
  if (layout === 'columns') {
    return inTiles
      ? 'That is shapes and kept columns: simplify the shapes, or put less --in-tiles'
      : 'That is only shapes and their ids: simplify the shapes, or merge some';
  }
  return largest.packedBytes > largest.bytes / 2
    ? 'Most of that is KPIs: move them out of the tiles with --layout columns, pack fewer members or columns, or round the numbers'
    : 'Most of that is shapes and kept columns: simplify the shapes, --keep less, or move the columns out of the tiles with --layout columns';
}

/** What may make the map slow or the folder unwieldy, and what would help. */
export function warningsOf(
  options: PackOptions,
  { manifest, sizes }: PackResult,
): string[] {
  const { heavy, largest, deepestHeavyZoom, count } = sizes;
  const warnings = [];
  if (heavy > 0) {
    const mend = mendForHeavyTiles(options, sizes);
    const zoom =
      deepestHeavyZoom < manifest.maxzoom
        ? `, or start at --minzoom ${deepestHeavyZoom + 1}`
        : '';
    const serving = options.pmtiles
      ? ''
      : ' Serving .pbf files compressed helps too.';
    warnings.push(
      `${counted(heavy, 'tile')} passed ${byteSize(HEAVY_TILE_BYTES)}; ${largest.name} has ${byteSize(largest.bytes)}. ${mend}${zoom}.${serving}`,
    );
  }
  if (count > MANY_TILES && !options.pmtiles) {
    warnings.push(
      `${counted(count, 'file')} are slow to deploy, and --pmtiles makes them one. Each step down in --maxzoom saves up to three quarters, and maps still zoom in past it.`,
    );
  }
  return warnings;
}

const literal = (text: string): string =>
  `'${JSON.stringify(text).slice(1, -1).replaceAll("'", "\\'")}'`;

/** Where an app would find the folder: what lies under `public` is served from the root. */
function manifestUrl({ out, baseUrl }: PackOptions): string {
  if (baseUrl) return baseUrl + MANIFEST;
  const folders = resolve(out).split(sep);
  const root = folders.lastIndexOf('public');
  const path = folders.slice(root < 0 ? -1 : root + 1).map(encodeURIComponent);
  return ['', ...path, MANIFEST].join('/');
}

function snippet(options: PackOptions, manifest: Manifest): string[] {
  const name = literal(manifest.vector_layers[0].id);
  const type = LAYER_TYPES[manifest.vector_data_view.geometry[0]!];
  const style = manifest.dict ? ' @style={{hash classify="quantile"}}' : '';
  return [
    "import { tileSource } from 'ember-vector-data-view/core';",
    ...(options.pmtiles ? PMTILES_SETUP : ['']),
    `map.addSource(${name}, await tileSource(${literal(manifestUrl(options))}));`,
    `map.addLayer({ id: ${name}, type: '${type}', source: ${name}, 'source-layer': ${name} });`,
    '',
    `<VectorDataView @map={{this.map}} @layer=${JSON.stringify(manifest.vector_layers[0].id)}${style} as |view|>`,
    manifest.dict
      ? '  <view.KpiPicker /> <view.Legend /> <view.Histogram />'
      : '  {{view.count}} in view',
    '</VectorDataView>',
  ].map((line) => line && `  ${line}`);
}

function generateLine(out: string): string[] {
  const [, name] =
    /^(?:\.[\\/])?public[\\/]([a-z][\w-]*)[\\/]?$/i.exec(out) ?? [];
  return name
    ? [
        `Use it:  ember generate map-dashboard ${name} --tiles ${shellWord(out)}`,
        '',
      ]
    : [];
}

/** What was packed, and how to show it. */
export function summarise(options: PackOptions, result: PackResult): string {
  const { out, emptyTiles, pmtiles } = options;
  const { manifest, notes } = result;
  return [
    `Packed ${out}`,
    '',
    ...joinRows(result),
    ...levelRows(manifest),
    ...fileRows(result),
    ...[...notes].map((note) => row('Note', note)),
    '',
    `See it:  npx vector-data-view preview ${shellWord(out)}`,
    '',
    ...generateLine(out),
    'In your own code, with the folder under public/:',
    '',
    ...snippet(options, manifest),
    '',
    ...(emptyTiles || pmtiles ? [] : [EMPTY_TILES_HINT, '']),
  ].join('\n');
}
