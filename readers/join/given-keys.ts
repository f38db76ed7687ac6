import { LIMITS } from '../limits';
import { counted, quote, quoteAll, ReadError } from '../messages';
import { cellOf, tableOf, valueIn, type Row } from '../records';
import { isBlank, type Table } from '../table';
import { cleanKey, fitWidths, isPlaceholder, wholeKey } from './keys';

/** The shapes' ids, by their keys as text. */
export type Ids = Map<string, string | number>;

/** The shapes that a program lists, by their ids or by their properties. */
export class GivenKeys {
  readonly areIds: boolean;
  readonly table: Table;
  private readonly rows: Row[];

  constructor(keys: Iterable<unknown>) {
    const list =
      typeof keys === 'object' && Symbol.iterator in keys ? [...keys] : [];
    if (list.length === 0 || list.length > LIMITS.features) {
      throw new ReadError(
        'bad-option',
        `The option \`keys\` must list the ids or the properties of 1 to ${counted(LIMITS.features, 'shape')}. Wait until they have loaded, or leave it out.`,
      );
    }
    this.areIds = !list.some((key) => typeof key === 'object' && key !== null);
    this.rows = list.map(
      (key) => (this.areIds ? { keys: key } : (key ?? {})) as Row,
    );
    this.table = tableOf('keys', 'feature', this.rows);
  }

  checkProperty(name: string | undefined): void {
    if (name === undefined || this.table.columns.includes(name)) return;
    throw new ReadError(
      'no-column',
      `The shapes have no property ${quote(name)}. Give --id one of ${quoteAll(this.table.columns)}.`,
    );
  }

  idsUnder(name: string): Ids {
    const ids: Ids = new Map();
    for (const row of this.rows) {
      const id = valueIn(row, name);
      const key = cleanKey(cellOf(id));
      if (key)
        ids.set(
          key,
          typeof id === 'string' || typeof id === 'number' ? id : key,
        );
    }
    return ids;
  }
}

/** A table's own keys, for when there are no shapes. */
export async function ownIds(
  table: Table,
  columns: readonly number[],
): Promise<Ids> {
  const found = new Map<string, string[]>();
  const widths = columns.map(() => 0);
  await table.scan((cells) => {
    // A footer fills only its first cell.
    if (isBlank(cells.slice(1)) && cells.length < table.columns.length) return;
    const parts = columns.map((i) => cleanKey(cells[i] ?? ''));
    found.set(parts.join('\0'), parts);
    if (parts.length > 1) fitWidths(widths, parts);
    if (found.size <= LIMITS.features) return;
    throw new ReadError(
      'too-large',
      `${table.path} has more than the limit of ${counted(LIMITS.features, 'key')}. Give the shapes' as \`keys\`.`,
    );
  });
  const keys = [...found.values()].map((parts) => wholeKey(parts, widths));
  return new Map(
    keys.filter((key) => !isPlaceholder(key)).map((key) => [key, key]),
  );
}
