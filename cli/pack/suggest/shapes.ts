import { sampleOf } from '../../../readers/join/sample';
import { InputError, Notes } from '../../../readers/messages';
import { sourcesOf } from '../../../readers/open-table';
import { tablesIn, type Candidate } from '../../../readers/suggest/candidates';
import { coordinatesOf } from '../../../readers/suggest/own-key';
import type { Table } from '../../../readers/table';
import { openFile } from '../../open-file';
import { placesOf } from '../../shapes/features';
import { chooseLayer, layersOf } from '../../shapes/layers';
import { wktIn } from '../../shapes/wkt-column';
import type { Flags } from '../options';

/** The sample of a table whose columns of shapes have lost their names, without their text. */
function withoutShapes(candidate: Candidate, table: Table): Candidate {
  const isKept = (i: number): boolean =>
    table.columns[i] === candidate.table.columns[i];
  const rows = candidate.rows.map((cells) =>
    cells.map((cell, i) => (isKept(i) ? cell : '')),
  );
  return { ...candidate, table, rows };
}

/** Each layer of the shapes, or each of their tables that has coordinates. */
export async function shapesIn({
  shapes: path,
  table,
  object,
  sheet,
  header,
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
    const sources = await sourcesOf(await openFile(path), { encoding }, notes);
    const given = table ? { sheet: object } : { sheet, header };
    for (const candidate of await tablesIn(path, sources, given)) {
      const coordinates = coordinatesOf(candidate);
      const written = !coordinates && (await wktIn(candidate.table, notes));
      if (written) found.push(withoutShapes(candidate, written.table));
      else if (coordinates) found.push({ ...candidate, coordinates });
    }
  }
  if (found.length > 0) return found;
  throw new InputError(
    `${path} holds no shapes, and no columns that look like a longitude and a latitude. Name the shapes first, or give --lon and --lat.`,
  );
}
