import { isText } from '../../model/checks';
import { DATE_ORDERS } from '../../model/dates';
import { readDictionary } from '../../model/dictionary';
import { isList, must, show, unknownName } from '../../model/messages';
import {
  LoadError,
  type RowsMessage,
  type TableColumn,
} from '../../model/table-protocol';
import type { Dictionary, FeatureId, RowsTable } from '../../model/types';
import { toPlainValue } from '../../model/values';
import { inSlices } from '../slices';
import { asNumbersIfAll, readNumber } from './numbers';
import { membersIn, positionReader } from './row-level';

const VALUES_LEVEL = 'kpi';
const MAX_ROWS = 10_000_000;
/** How many rows are read between looks at the clock. */
const BATCH = 512;

type Row = Record<string, unknown>;

/** An app's rows. Members that it does not list are read at once, since setters check names against them, and the rest in slices of time. */
export class Rows {
  readonly dict: Dictionary | null = null;
  private readonly rows: Row[];
  private readonly values: readonly string[];
  private readonly text: readonly string[];
  private readonly keep?: readonly string[];

  constructor({
    rows,
    levels = [],
    values = [],
    keep,
    text = [],
    dates,
    members,
  }: RowsTable) {
    must(
      typeof rows === 'object' && rows !== null && Symbol.iterator in rows,
      "A table's rows",
      'a list of objects',
      rows instanceof Promise ? 'a promise' : typeof rows,
    );
    this.rows = [...rows] as Row[];
    const { length } = this.rows;
    must(length <= MAX_ROWS, "A table's rows", `at most ${MAX_ROWS}`, length);
    // Looking at each of a million rows is too long a wait, where nothing else needs it.
    this.rows.slice(0, members ? 1 : length).forEach(checkRow);
    for (const [option, names] of Object.entries({
      levels,
      values,
      keep,
      text,
    }))
      if (names !== undefined) this.checkColumns(option, names);
    must(
      dates === undefined || DATE_ORDERS.includes(dates),
      "A table's dates",
      '"dmy", "mdy" or "ymd"',
      dates,
    );
    if (levels.length > 0 && values.length === 0)
      throw new Error(
        'A table with `levels` needs `values`: the names of its columns of numbers.',
      );
    if (levels.includes(VALUES_LEVEL))
      throw new Error(
        `A table's values become the level "${VALUES_LEVEL}", so no other level can have that name. Rename the column.`,
      );
    this.values = [...values];
    this.text = [...text];
    this.keep = keep ? [...keep] : values.length > 0 ? [] : undefined;
    if (values.length === 0) return;
    if (length === 0 && levels.length > 0)
      throw new Error(
        'A table with `levels` needs a row to take their members from. Give the view no table until there are rows.',
      );

    this.dict = readDictionary({
      ...Object.fromEntries(
        levels.map((name) => [
          name,
          members?.[name] ?? membersIn(this.rows, name, dates),
        ]),
      ),
      [VALUES_LEVEL]: values,
    });
  }

  /** Rejects if a row cannot be read. */
  async toColumns(id: string): Promise<RowsMessage> {
    const { rows, dict, keep } = this;
    this.checkColumns('id', [id]);
    const keys = new Map<unknown, number>();
    const keyOfRow = new Uint32Array(rows.length);
    const cellOfRow = new Uint32Array(dict ? rows.length : 0);
    const values = this.values.map(() => new Float64Array(rows.length));
    const levels = Object.entries(dict ?? {}).map(([name, members]) => ({
      size: members.length,
      positionOf:
        name === VALUES_LEVEL ? () => 0 : positionReader(name, members),
    }));
    // A long table repeats a key's plain properties, and text is slow to send.
    const firstRows: Row[] = [];
    const described: number[] = [];

    await eachOf(rows.length, (at) => {
      const row = rows[at]!;
      checkRow(row, at);
      const key = toPlainValue(row[id]);
      if (!keys.has(key)) keys.set(key, firstRows.push(row) - 1);
      const first = firstRows[(keyOfRow[at] = keys.get(key)!)]!;
      if (
        row === first ||
        !keep ||
        keep.some((name) => row[name] !== first[name])
      )
        described.push(at);
      for (const { size, positionOf } of levels)
        cellOfRow[at] = cellOfRow[at]! * size + positionOf(row, at);
      for (let i = 0; i < values.length; i++)
        values[i]![at] = numberIn(row, at, this.values[i]!);
    });
    return {
      kind: 'rows',
      id,
      keys: [...keys.keys()] as FeatureId[],
      keyOfRow: Uint32Array.from(described, (at) => keyOfRow[at]!),
      properties: await this.propertiesOf(described, id),
      cube: dict ? { dict, keyOfRow, cellOfRow, values } : undefined,
    };
  }

  private async propertiesOf(
    described: readonly number[],
    id: string,
  ): Promise<Map<string, TableColumn>> {
    const { length } = described;
    const properties = new Map<string, TableColumn>();
    for (const name of this.keep ?? [])
      properties.set(name, new Float64Array(length).fill(NaN));
    await eachOf(length, (at) => {
      const row = this.rows[described[at]!]!;
      for (const name of this.keep ?? Object.keys(row))
        store(properties, name, at, row[name], length);
    });
    for (const [name, column] of properties)
      if (this.text.includes(name)) properties.set(name, asText(column));
      else if (name !== id) properties.set(name, asNumbersIfAll(column));
    return properties;
  }

  private checkColumns(option: string, names: readonly string[]): void {
    must(
      isList(names) &&
        names.every(isText) &&
        new Set(names).size === names.length,
      `A table's ${option}`,
      'a list of distinct columns',
      names,
    );
    const [first] = this.rows;
    const absent = names.find((name) => !this.rows.some((row) => name in row));
    if (!first || absent === undefined) return;
    const { message } = unknownName('column', absent, Object.keys(first));
    throw new LoadError(`Check the table's ${option}. ${message}`);
  }
}

function checkRow(row: unknown, at: number): void {
  if (!row || typeof row !== 'object')
    must(false, `The table's row ${at}`, 'an object', row);
}

const eachOf = (count: number, visit: (at: number) => void): Promise<unknown> =>
  inSlices(
    count,
    BATCH,
    (start, end) => {
      for (let at = start; at < end; at++) visit(at);
    },
    () => true,
  );

const asText = (column: TableColumn): TableColumn =>
  Array.from(column, (cell) => toPlainValue(cell)?.toString());

function numberIn(row: Row, at: number, name: string): number {
  const number = readNumber(row[name]);
  if (number !== undefined) return number;
  throw new LoadError(
    `The table's row ${at} has ${show(toPlainValue(row[name]))} under ${show(name)}, which is not a number. Give a number, or null for a missing one.`,
  );
}

/** A column stays a typed array, which is cheap to send, for as long as it holds only numbers. */
function store(
  columns: Map<string, TableColumn>,
  name: string,
  at: number,
  cell: unknown,
  length: number,
): void {
  const value = toPlainValue(cell);
  let column = columns.get(name);
  if (!column) columns.set(name, (column = new Float64Array(length).fill(NaN)));
  if (value === undefined) return;
  if (typeof value !== 'number' && !Array.isArray(column)) {
    column = Array.from(column, (one) => (Number.isNaN(one) ? undefined : one));
    columns.set(name, column);
  }
  column[at] = value;
}
