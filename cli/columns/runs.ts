import {
  cellInFiles,
  cellPlaces,
  propertyInFiles,
  type ColumnFiles,
} from '../../addon/model/column-files';
import { cubeSize } from '../../addon/model/dictionary';
import type { Dictionary } from '../../addon/model/types';

/** A file of every block. Each column has the index of its cell in the dictionary, or of its property in the list. */
export interface Run {
  file: string;
  columns: { name: string; index: number }[];
}

function inRuns(
  columns: { file: string; column: string; index: number }[],
): Run[] {
  const runs: Run[] = [];
  for (const { file, column, index } of columns) {
    if (runs.at(-1)?.file !== file) runs.push({ file, columns: [] });
    runs.at(-1)!.columns.push({ name: column, index });
  }
  return runs;
}

export function cellRuns(files: ColumnFiles, dict?: Dictionary): Run[] {
  if (!dict) return [];
  const placeOf = cellPlaces(dict, files.along);
  const indexes = new Array<number>(cubeSize(dict));
  for (const index of indexes.keys()) indexes[placeOf(index)] = index;
  return inRuns(
    indexes.map((index, place) => ({
      ...cellInFiles(files, index, place),
      index,
    })),
  );
}

export const propertyRuns = (files: ColumnFiles): Run[] =>
  inRuns(
    files.properties.map((name, index) => ({
      ...propertyInFiles(files, name),
      index,
    })),
  );
