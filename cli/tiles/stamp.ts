import { createHash, type Hash } from 'node:crypto';
import type { Dictionary } from '../../addon/model/types';
import type { Parts, Position } from '../shapes/geometry';
import type { LayerContent } from './encode';

const DIGITS = { dictionary: 8, content: 12 };
/** How many values are hashed in one call, since a call costs more than a value. */
const BATCH = 8192;

function hashShapes(hash: Hash, shapes: readonly Parts[]): void {
  const batch = new Float64Array(BATCH);
  let length = 0;
  const add = (value: number): void => {
    batch[length++] = value;
    if (length < BATCH) return;
    hash.update(batch);
    length = 0;
  };
  const addPath = (path: Position[]): void => {
    add(path.length);
    for (const position of path) {
      add(position[0]);
      add(position[1]);
    }
  };
  const addPaths = (paths: Position[][]): void => {
    add(paths.length);
    paths.forEach(addPath);
  };
  for (const { points, lines, polygons } of shapes) {
    addPath(points);
    addPaths(lines);
    add(polygons.length);
    polygons.forEach(addPaths);
  }
  hash.update(batch.subarray(0, length));
}

/**
 * Names what the tiles hold and mean. Values that stand beside the tiles have
 * a release of their own, so changing those leaves every cached tile good.
 */
export function stampFor(
  { name, properties, data, rows }: Omit<LayerContent, 'stamp'>,
  shapes: readonly Parts[],
  dict: Dictionary | undefined,
): string {
  const hash = createHash('sha256');
  hash.update(JSON.stringify(data ? dict : null));
  const dictionary = hash.copy().digest('hex').slice(0, DIGITS.dictionary);
  hash.update(JSON.stringify(name));
  for (const { name, values } of properties) {
    for (let i = 0; i < values.length; i += BATCH) {
      hash.update(JSON.stringify([name, values.slice(i, i + BATCH)]));
    }
  }
  if (rows) hash.update(rows);
  if (data) hash.update(Uint32Array.from(data, (text) => text?.length ?? 0));
  for (const text of data ?? []) if (text) hash.update(text);
  hashShapes(hash, shapes);
  return `${dictionary}.${hash.digest('hex').slice(0, DIGITS.content)}`;
}
