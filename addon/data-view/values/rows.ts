import { isText } from '../../model/checks';
import { DATE_ORDERS, type DateOrder } from '../../model/dates';
import { readDictionary } from '../../model/dictionary';
import { AmbiguousDateError, sortMembers } from '../../model/member-order';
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

const VALUES_LEVEL = 'kpi';
const MAX_ROWS = 10_000_000;
/** How many rows are read between looks at the clock. */
const BATCH = 512;

type Row = Record<string, unknown>;

/** An app's rows. The levels are read at once, since setters check names against them, and the rest in slices of time. */
export class Rows {
  readonly dict: Dictionary | null = null;
  private readonly rows: Row[];
  private readonly values: readonly string[];
  private readonly text: readonly string[];
  private readonly keep?: readonly string[];
  private readonly cellOfRow?: Uint32Array;

  constructor({
    rows,
    levels = [],
    values = [],
    keep,
    text = [],
    dates,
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
    const odd = this.rows.findIndex((row) => !row || typeof row !== 'object');
    must(odd < 0, `The table's row ${odd}`, 'an object', this.rows[odd]);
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

    const found = new Map(
      levels.map((name) => [name, this.readLevel(name, dates)]),
    );
    this.dict = readDictionary({
      ...Object.fromEntries(
        [...found].map(([name, one]) => [name, one.sorted]),
      ),
      [VALUES_LEVEL]: values,
    });
    const cells = (this.cellOfRow = new Uint32Array(length));
    for (const [name, members] of Object.entries(this.dict)) {
      const positions = found.get(name)?.positions;
      for (let row = 0; row < length; row++)
        cells[row] = cells[row]! * members.length + (positions?.[row] ?? 0);
    }
  }

  /** Rejects if a row cannot be read. */
  async toColumns(id: string): Promise<RowsMessage> {
    const { rows, dict, cellOfRow } = this;
    this.checkColumns('id', [id]);
    const keys = new Map<unknown, number>();
    const keyOfRow = new Uint32Array(rows.length);
    const values = this.values.map(() => new Float64Array(rows.length));
    const properties = new Map<string, TableColumn>();
    for (const name of this.keep ?? [])
      properties.set(name, new Float64Array(rows.length).fill(NaN));

    const read = (row: Row, at: number): void => {
      const key = toPlainValue(row[id]);
      if (!keys.has(key)) keys.set(key, keys.size);
      keyOfRow[at] = keys.get(key)!;
      for (let i = 0; i < values.length; i++)
        values[i]![at] = numberIn(row, at, this.values[i]!);
      for (const name of this.keep ?? Object.keys(row))
        store(properties, name, at, row[name], rows.length);
    };
    await inSlices(
      rows.length,
      BATCH,
      (start, end) => {
        for (let at = start; at < end; at++) read(rows[at]!, at);
      },
      () => true,
    );
    for (const [name, column] of properties)
      if (this.text.includes(name)) properties.set(name, asText(column));
      else if (name !== id) properties.set(name, asNumbersIfAll(column));
    return {
      kind: 'rows',
      id,
      keys: [...keys.keys()] as FeatureId[],
      keyOfRow,
      properties,
      cube: dict ? { dict, values, cellOfRow: cellOfRow! } : undefined,
    };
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

  /** A level's members in the order that `pack` gives them, and each row's position among them. */
  private readLevel(
    name: string,
    dates?: DateOrder,
  ): {
    sorted: string[];
    positions: Uint32Array;
  } {
    const spellings = new Map<unknown, number>();
    const members: string[] = [];
    const codes = new Uint32Array(this.rows.length);
    this.rows.forEach((row, at) => {
      const cell = row[name];
      const spelling = cell instanceof Date ? `\0${cell.getTime()}` : cell;
      let code = spellings.get(spelling);
      if (code === undefined) {
        const member = String(toPlainValue(cell) ?? '').trim();
        if (member === '')
          throw new Error(
            `The table's row ${at} has nothing under the level ${show(name)}. Fill it in, or remove the row.`,
          );
        spellings.set(spelling, (code = members.push(member) - 1));
      }
      codes[at] = code;
    });
    const sorted = inOrder(name, [...new Set(members)], dates);
    const places = new Map(sorted.map((member, i) => [member, i]));
    const placeOfCode = members.map((member) => places.get(member)!);
    return { sorted, positions: codes.map((code) => placeOfCode[code]!) };
  }
}

function inOrder(
  level: string,
  members: string[],
  dates?: DateOrder,
): string[] {
  try {
    return sortMembers(level, members, dates, new Set());
  } catch (error) {
    if (!(error instanceof AmbiguousDateError)) throw error;
    throw new Error(
      `${error.message}. Write the dates as 2020-12-31, or give the table \`dates\`: "dmy", "mdy" or "ymd".`,
    );
  }
}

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
