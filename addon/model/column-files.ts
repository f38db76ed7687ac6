// Where a tile set in the columns layout keeps each value. `docs/columns-format.md` describes it for other writers.
import { cubeSize } from './dictionary';
import type { Dictionary } from './types';

/** The `values` entry of the TileJSON's `vector_data_view`. */
export interface ColumnFiles {
  /** The folder of the files, with a closing slash. It may be relative to the TileJSON. */
  url: string;
  /** Differs whenever any id or value does. */
  release: string;
  /** How many features a block holds; the last may hold fewer. */
  blockRows: number;
  /** How many columns a file holds; the last run may hold fewer. */
  runWidth: number;
  /** The level whose members are neighbours in a run. By default it is the last. */
  along?: string;
  /** The plain properties that the files hold, in order. */
  properties: string[];
}

/** A column of every block: the file that holds it, and its name there. */
export interface FileColumn {
  file: string;
  column: string;
}

export const IDS: FileColumn = { file: 'ids.parquet', column: 'id' };

/** The key, in each file's metadata, of `stampOf` that file. */
export const STAMP_KEY = 'vector_data_view';

/** A file's path below `url`. */
export const pathOf = (block: number, file: string): string =>
  `${block}/${file}`;

/** What a file says of itself, so that a reader can tell it from any other. */
export const stampOf = (release: string, block: number, file: string): string =>
  `${release}/${pathOf(block, file)}`;

/** Gives each cell's place in the files, which is its index in a cube whose level `along` is moved to the end. */
export function cellPlaces(
  dict: Dictionary,
  along: string | undefined,
): (index: number) => number {
  const levels = Object.keys(dict);
  const level = along ?? levels.at(-1)!;
  const { length } = dict[level]!;
  const stride = cubeSize(
    Object.fromEntries(Object.entries(dict).slice(levels.indexOf(level) + 1)),
  );
  return (index) => {
    const outer = Math.floor(index / stride / length);
    const position = Math.floor(index / stride) % length;
    return (outer * stride + (index % stride)) * length + position;
  };
}

export const cellInFiles = (
  { runWidth }: ColumnFiles,
  index: number,
  place: number,
): FileColumn => ({
  file: `cells-${Math.floor(place / runWidth)}.parquet`,
  column: String(index),
});

export const propertyInFiles = (
  { runWidth, properties }: ColumnFiles,
  name: string,
): FileColumn => ({
  file: `properties-${Math.floor(properties.indexOf(name) / runWidth)}.parquet`,
  column: name,
});
