import { isCode, twinSpellings } from '../../addon/model/codes';
import { ReadError, quote, quoteAll, Notes } from '../messages';
import {
  NumberReader,
  zeroAdvice,
  type NumberOptions,
} from '../numbers/reader';
import { findColumns, hasColumn, tidy } from '../header';
import { placeOf, type Table } from '../table';
import { UNCALCULATED, uncalculated } from '../uncalculated';

export type FieldType = 'String' | 'Number' | 'Boolean';
export type PlainValue = string | number | boolean;

/** A plain property, with a value or none for each shape. */
export interface Property {
  name: string;
  type: FieldType;
  values: (PlainValue | undefined)[];
}

/** Throws unless one of the tables has each column that `--text` names. */
export function checkText(
  { text = [] }: NumberOptions,
  tables: readonly Table[],
): void {
  const unknown = text.find(
    (name) => !tables.some((one) => hasColumn(one, name)),
  );
  if (unknown === undefined) return;
  throw new ReadError(
    'no-column',
    `--text names ${quote(unknown)}, which is not a column. The columns are ${quoteAll(tables.flatMap(({ columns }) => columns))}.`,
  );
}

/** Gathers a column that has one value for each shape, and finds its type. */
export class PlainColumn {
  private readonly texts: (string | undefined)[];
  private readonly lines: Uint32Array;

  constructor(
    private readonly table: Table,
    private readonly name: string,
    readonly column: number,
    shapeCount: number,
  ) {
    this.texts = new Array<undefined>(shapeCount).fill(undefined);
    this.lines = new Uint32Array(shapeCount);
  }

  add(shape: number, cells: readonly string[], line: number): void {
    const cell = cells[this.column] ?? '';
    const known = this.texts[shape];
    if (cell === known) return;
    const text = tidy(cell);
    if (text === '' || text === known) return;
    if (text === UNCALCULATED) throw uncalculated(placeOf(this.table, line));
    if (known !== undefined) {
      const { path, unit } = this.table;
      throw new ReadError(
        'conflict',
        `${path}, ${unit}s ${this.lines[shape]} and ${line} have the same key, but differ under ${quote(this.name)}: ${quote(known)} and ${quote(text)}. A kept column needs one value for each key; mend it, or leave it out of --keep.`,
      );
    }
    this.texts[shape] = text;
    this.lines[shape] = line;
  }

  toProperty(isText: boolean, options: NumberOptions, notes: Notes): Property {
    const { name, texts } = this;
    const isNamed = options.text?.some((one) =>
      findColumns(this.table.columns, one).includes(this.column),
    );
    if (!isText && !isNamed && texts.some(Boolean)) {
      if (texts.every((text) => !text || /^(true|false)$/i.test(text))) {
        const values = texts.map((text) =>
          text ? /^t/i.test(text) : undefined,
        );
        return { name, type: 'Boolean', values };
      }
      const values = this.asNumbers(options, notes);
      if (values) return { name, type: 'Number', values };
    }
    return { name, type: 'String', values: texts };
  }

  private asNumbers(
    options: NumberOptions,
    notes: Notes,
  ): Property['values'] | undefined {
    // These notes are dropped if the column turns out to be text.
    const pending = new Notes();
    const numbers = new NumberReader(this.table, options, pending);
    const values: (number | undefined)[] = [];
    do {
      for (const [shape, text = ''] of this.texts.entries()) {
        const value = numbers.read(text, this.lines[shape]!, this.column);
        if (value === undefined) return undefined;
        if (
          isCode(text) &&
          !Number.isNaN(value) &&
          !options.zero?.includes(text)
        )
          return undefined;
        // Adding 0 turns -0 into 0, so that the layouts agree on it.
        values[shape] = Number.isNaN(value) ? undefined : value + 0;
      }
    } while (numbers.revise());
    if (values.every((value) => value === undefined)) return undefined;
    const { zero } = options;
    const twins = twinSpellings(
      zero
        ? this.texts.map((text = '') => !zero.includes(text) && text)
        : this.texts,
      values,
    );
    if (twins) {
      notes.add(
        'kept-as-text',
        `The column ${quote(this.name)} stays text, since ${quote(twins[0])} and ${quote(twins[1])} would become one number. If they are one, spell them alike, or name the column in --values.`,
      );
      return undefined;
    }
    notes.addAll(pending);
    if (numbers.dash) {
      notes.add(
        'missing-marks',
        `A dash under ${quote(this.name)} counts as a missing value. ${zeroAdvice(numbers.dash)}`,
      );
    }
    return values;
  }
}
