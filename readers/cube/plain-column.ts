import { ReadError, quote, Notes } from '../messages';
import { NumberReader, type NumberOptions } from '../numbers/reader';
import { tidy } from '../header';
import type { Table } from '../table';

export type FieldType = 'String' | 'Number' | 'Boolean';
export type PlainValue = string | number | boolean;

/** A plain property, with a value or none for each shape. */
export interface Property {
  name: string;
  type: FieldType;
  values: (PlainValue | undefined)[];
}

/**
 * Matches codes that must stay text: as numbers they would lose a leading zero
 * or their last digits.
 */
const CODE = /^(0\d+|\d{16,})$/;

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
    if (!isText && texts.some(Boolean)) {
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
        const value = numbers.read(text, this.lines[shape]!);
        if (value === undefined || CODE.test(text)) return undefined;
        // Adding 0 turns -0 into 0, so that the layouts agree on it.
        values[shape] = Number.isNaN(value) ? undefined : value + 0;
      }
    } while (numbers.revise());
    if (values.every((value) => value === undefined)) return undefined;
    notes.addAll(pending);
    return values;
  }
}
