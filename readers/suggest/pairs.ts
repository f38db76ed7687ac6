import { findColumns, keyParts } from '../header';
import { codeIn, loosen } from '../join/keys';
import { counted, quote, quoteAll, ReadError } from '../messages';
import { keyColumnsOf } from '../table';
import type { Candidate } from './candidates';
import {
  codesOf,
  isPoor,
  keyIn,
  keysOf,
  pairOf,
  sharedKeys,
  type Key,
  type KeyPair,
} from './keys';
import { coordinatesOf } from './own-key';

/** A key of some shapes, and a key of some table, that match. */
export interface Pairing extends KeyPair {
  layer: Candidate;
  sheet: Candidate;
}

interface Given {
  id?: string;
  tableId?: string;
}

const rowsOf = ({ rows, isWhole }: Candidate, noun: string): string =>
  `${isWhole ? '' : 'the first '}${counted(rows.length, noun)}`;

export const matchedRows = ({ sheet, shapes, table }: Pairing): string[][] =>
  sheet.rows.filter((_, i) => shapes.distinct.has(table.values[i]!));

/** How well the keys match, in words. */
export function describeMatch(pairing: Pairing): string {
  const { layer, sheet, shapes, table, matched } = pairing;
  const [rows, shared] = [matchedRows(pairing).length, sharedKeys(pairing)];
  const merging =
    shared > 0
      ? `; shapes that share a key become one, as with ${counted(shared, 'key')} here`
      : '';
  return `${quote(shapes.name)} and ${quote(table.name)} match for ${matched.toLocaleString('en-US')} of ${rowsOf(layer, 'shape')}, and ${rows.toLocaleString('en-US')} of ${rowsOf(sheet, 'row')}${merging}`;
}

/** The key of that name or, with no name, all that may be one. */
function keysFor(
  candidate: Candidate,
  name: string | undefined,
  joinsWords = false,
): Key[] {
  const { table, isTransposed } = candidate;
  if (name === undefined)
    return keysOf(candidate, joinsWords, isTransposed ? [0] : undefined);
  const parts = keyParts(table, name);
  if (parts.some((part) => findColumns(table.columns, part).length === 0))
    return [];
  return [keyIn(candidate, keyColumnsOf(table, name))];
}

/** Whether what was taken for the header names a shape, and so is a row like the others. */
export function lacksHeader({ sheet, shapes, table }: Pairing): boolean {
  const first = sheet.table.columns[table.columns[0]!]!;
  return (
    sheet.table.header?.length === 1 &&
    !sheet.isTransposed &&
    table.columns.length === 1 &&
    [first, codeIn(first) ?? ''].some((key) =>
      shapes.distinct.has(loosen(key)),
    ) &&
    sheet.table.columns.some((name) => /^-?[\d.,]+$/.test(name))
  );
}

function refusal(
  layers: readonly Candidate[],
  sheets: readonly Candidate[],
  best: Pairing | undefined,
): ReadError {
  const [layer, sheet] = [best?.layer ?? layers[0]!, best?.sheet ?? sheets[0]!];
  const lead = `No column of ${sheet.table.path} matches a property of the shapes`;
  const points = coordinatesOf(sheet)
    ? ' The table has coordinates, so it can be read alone, as points.'
    : '';
  return new ReadError(
    'no-key',
    best
      ? `${lead} well enough to be a key. At best, ${describeMatch(best)}. If that is the key after all, name it with --table-id and --id.${points}`
      : `${lead}. It has ${quoteAll(sheet.names, 12)}, and the shapes have ${quoteAll(layer.names, 12)}.${points}`,
    'tableId',
  );
}

/** The pairs of keys that match well, the best first. Throws if there is none. */
export function pairingsOf(
  layers: readonly Candidate[],
  sheets: readonly Candidate[],
  { id, tableId }: Given,
): Pairing[] {
  const joinsWords = layers.some(({ rows }) =>
    rows.some((cells) => cells.some((cell) => cell.includes(', '))),
  );
  const keyed = sheets.map((sheet) => ({
    sheet,
    keys: keysFor(sheet, tableId, joinsWords).flatMap((key) => [
      key,
      ...codesOf(sheet, key),
    ]),
  }));
  // This throws, and names the column that is missing.
  if (tableId && keyed.every(({ keys }) => keys.length === 0))
    keyColumnsOf(sheets[0]!.table, tableId);
  const all = layers
    .flatMap((layer) =>
      keysFor(layer, id).flatMap((shapes) =>
        keyed.flatMap(({ sheet, keys }) =>
          keys
            .map((key) => ({ ...pairOf(shapes, key), layer, sheet }))
            .filter(({ matched }) => matched > 0),
        ),
      ),
    )
    .sort((a, b) => b.score - a.score);
  // A key that the user has named is theirs to judge.
  const good = all.filter(
    (pairing) => tableId ?? !isPoor(pairing, pairing.sheet.table.columns),
  );
  if (good.length > 0) return good;
  throw refusal(layers, sheets, all[0]);
}
