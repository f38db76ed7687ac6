import { InputError, Notes } from '../../../readers/messages';
import type { Flags } from '../options';
import { openFile } from '../../open-file';
import { NoTable } from '../../../readers/header';
import { sourcesOf } from '../../../readers/open-table';
import { withLabelRow } from '../../../readers/reshape/label-row';
import { transposed } from '../../../readers/reshape/transpose';
import { placesOf } from '../../shapes/features';
import { chooseLayer, layersOf } from '../../shapes/layers';
import { coordinatesOf } from '../../../readers/suggest/own-key';
import { sampleOf, type Sample } from '../../../readers/join/sample';

/** One way to read a file. */
export interface Candidate extends Sample {
  /** The layer or sheet, where the file has several. */
  part?: string;
  coordinates?: [lon: number, lat: number];
  isTransposed?: boolean;
}

const MOST_TRANSPOSED_ROWS = 2000;

/** Each sheet of a table, or the one that is named. */
export async function tablesIn(
  path: string,
  name: string | undefined,
  encoding: string | undefined,
): Promise<Candidate[]> {
  const notes = new Notes();
  const sources = await sourcesOf(await openFile(path), encoding, notes);
  const named = sources.filter((source) => source.name === name);
  const found = [];
  let fault: NoTable | undefined;
  for (const source of named.length > 0
    ? named
    : sources.filter(({ isHidden }) => !isHidden)) {
    try {
      const sample = await sampleOf(await withLabelRow(await source.open([])));
      found.push({
        ...sample,
        part: sources.length > 1 ? source.name : undefined,
      });
    } catch (error) {
      if (!(error instanceof NoTable)) throw error;
      fault ??= error;
    }
  }
  if (found.length > 0) return found;
  throw (
    fault ??
    new InputError(`${path} has only hidden sheets. Name one with --sheet.`)
  );
}

/** The same tables with their places across the header. */
export async function transposes(
  tables: readonly Candidate[],
): Promise<Candidate[]> {
  const found = [];
  for (const { table, part, rows, isWhole } of tables) {
    if (isWhole && rows.length <= MOST_TRANSPOSED_ROWS)
      found.push({
        ...(await sampleOf(await transposed(table))),
        part,
        isTransposed: true,
      });
  }
  return found;
}

/** Each layer of the shapes, or each of their tables that has coordinates. */
export async function shapesIn({
  shapes: path,
  table,
  object,
  sheet,
  encoding,
}: Flags): Promise<Candidate[]> {
  const notes = new Notes();
  const layers = await layersOf(await openFile(path), encoding, notes);
  const found: Candidate[] = [];
  for (const layer of object && layers.length > 0
    ? [chooseLayer(path, layers, object)]
    : layers) {
    const features = await layer.read();
    if (features.length === 0) continue;
    const sample = await sampleOf(placesOf(path, features, 'id', notes).table);
    found.push({ ...sample, part: layers.length > 1 ? layer.name : undefined });
  }
  if (layers.length === 0) {
    for (const candidate of await tablesIn(
      path,
      table ? object : sheet,
      encoding,
    )) {
      const coordinates = coordinatesOf(candidate);
      if (coordinates) found.push({ ...candidate, coordinates });
    }
  }
  if (found.length > 0) return found;
  throw new InputError(
    `${path} holds no shapes, and no columns that look like a longitude and a latitude. Name the shapes first, or give --lon and --lat.`,
  );
}
