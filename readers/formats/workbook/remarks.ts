import { counted, quote, type Notes } from '../../messages';

/** `where` counts them and places the first, and `example` is its text. */
const SENTENCES = {
  'hidden-rows': (where: Where) =>
    `Hidden rows are read like the others: ${where('row')}. To leave them out, delete them or give --where.`,
  'raised-marks': (where: Where, example: string) =>
    `Raised marks such as ${example} were taken for footnotes, and dropped: ${where('cell')}. If one is a power, write the number out.`,
  'merged-numbers': (where: Where, example: string) =>
    `A merged cell such as ${example} fills each of its rows, so a sum counts it in each: ${where('cell')}.`,
  'zero-formulas': (where: Where) =>
    `Formulas whose saved result is 0 may never have been calculated: ${where('cell')}. To be sure, recalculate the workbook in a spreadsheet program, and save it again.`,
};

type Where = (noun: string) => string;
type Code = keyof typeof SENTENCES;

/** Counts what a sheet's reader should be told, during one pass over it. */
export class Remarks {
  private readonly found = new Map<
    Code,
    { count: number; line: number; example: string }
  >();

  constructor(private readonly path: string) {}

  add(code: Code, line: number, example = ''): void {
    const known = this.found.get(code);
    if (known) known.count++;
    else this.found.set(code, { count: 1, line, example });
  }

  report(notes: Notes): void {
    for (const [code, { count, line, example }] of this.found) {
      const where: Where = (noun) =>
        `${counted(count, noun)} of ${this.path}, ${count > 1 ? 'from' : 'at'} row ${line}`;
      notes.add(code, SENTENCES[code](where, quote(example)));
    }
  }
}
