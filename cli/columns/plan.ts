import { createHash } from 'node:crypto';
import type { ColumnFiles } from '../../addon/model/column-files';
import type { Cube } from '../../readers/cube/cube';
import type { Property } from '../../readers/cube/plain-column';
import { releaseFolder } from '../tile-set';
import type { Anchor } from '../tiles/anchors';
import { hilbertIndex } from '../tiles/hilbert';
import { levelToRunAlong } from './along';

const BLOCK_ROWS = 16_384;
/** A run is as wide as keeps one of the whole map near this many values. */
const VALUES_A_RUN = 32_768;
const [NARROWEST_RUN, WIDEST_RUN] = [4, 32];
/** Its tiles are about two metres wide. */
const CURVE_ZOOM = 24;
const RELEASE_DIGITS = 16;

/** What the value files hold, by shape. */
interface Values {
  ids: Property;
  properties: Property[];
  cube?: Cube;
}

export interface ColumnPlan extends Values {
  files: ColumnFiles;
  /** Each shape's row. */
  rows: Uint32Array;
}

/** Numbers the shapes along a Hilbert curve, so that a block holds neighbours. */
function rowsOf(anchors: readonly Anchor[], shapeCount: number): Uint32Array {
  const size = 2 ** CURVE_ZOOM;
  const distances = new Float64Array(shapeCount).fill(-1);
  for (const { shape, x, y } of anchors) {
    if (distances[shape]! >= 0) continue;
    distances[shape] = hilbertIndex({
      z: CURVE_ZOOM,
      x: Math.floor(x * size),
      y: Math.floor(y * size),
    });
  }
  const rows = new Uint32Array(shapeCount);
  [...distances.keys()]
    .sort((a, b) => distances[a]! - distances[b]!)
    .forEach((shape, row) => (rows[shape] = row));
  return rows;
}

function releaseOf(
  { ids, properties, cube }: Values,
  rows: Uint32Array,
  arrangement: object,
): string {
  const hash = createHash('sha256');
  hash.update(JSON.stringify([arrangement, cube?.dict])).update(rows);
  for (const property of [ids, ...properties]) {
    hash.update(JSON.stringify(property));
  }
  cube?.columns.forEach((column, index) => {
    if (column) hash.update(`${index}:`).update(column);
  });
  return hash.digest('hex').slice(0, RELEASE_DIGITS);
}

/** Decides the order of the rows, and how the values are cut into files. */
export function planColumns(
  values: Values,
  anchors: readonly Anchor[],
): ColumnPlan {
  const rows = rowsOf(anchors, values.ids.values.length);
  const width = Math.floor(VALUES_A_RUN / rows.length);
  const arrangement = {
    blockRows: BLOCK_ROWS,
    runWidth: Math.min(Math.max(width, NARROWEST_RUN), WIDEST_RUN),
    along: values.cube && levelToRunAlong(values.cube.dict),
    properties: values.properties.map(({ name }) => name),
  };
  const release = releaseOf(values, rows, arrangement);
  const url = `${releaseFolder(release)}/`;
  return { ...values, rows, files: { url, release, ...arrangement } };
}
