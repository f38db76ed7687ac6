import { ReadError, quote, quoteAll } from '../messages';
import { tidy } from '../header';
import { columnIndex, type Table } from '../table';

/** A flag's `COLUMN=VALUE`. */
export interface Setting<Value extends string = string> {
  column: string;
  value: Value;
}

const EXAMPLES = 12;

/** One column of `--where`. A row passes with any of its values. */
class Condition {
  private readonly unseen: Set<string>;
  private readonly others = new Set<string>();

  constructor(
    readonly column: number,
    private readonly values: ReadonlySet<string>,
  ) {
    this.unseen = new Set(values);
  }

  passes(cells: readonly string[]): boolean {
    const cell = cells[this.column] ?? '';
    if (this.others.has(cell)) return false;
    const text = this.values.has(cell) ? cell : tidy(cell);
    if (this.values.has(text)) {
      this.unseen.delete(text);
      return true;
    }
    if (this.others.size <= EXAMPLES) this.others.add(cell);
    return false;
  }

  /** A value that no row has is most likely misspelt. */
  checkSeen({ path, columns }: Table): void {
    for (const value of this.unseen) {
      throw new ReadError(
        'no-rows',
        `--where finds no row of ${path} with ${quote(value)} under ${quote(columns[this.column]!)}. Others there are ${quoteAll([...this.others].map(tidy), EXAMPLES)}.`,
      );
    }
  }
}

/** The rows that pass `--where` for every column that it names. */
export function filtered(table: Table, settings: readonly Setting[]): Table {
  if (settings.length === 0) return table;
  const values = new Map<number, Set<string>>();
  for (const { column, value } of settings) {
    const index = columnIndex(table, column);
    values.set(
      index,
      (values.get(index) ?? new Set<string>()).add(tidy(value)),
    );
  }
  return {
    ...table,
    async scan(visit, needed) {
      const conditions = [...values].map((entry) => new Condition(...entry));
      let kept = 0;
      await table.scan(
        (cells, line) => {
          const failed = conditions.filter((each) => !each.passes(cells));
          if (failed.length > 0) return;
          kept++;
          visit(cells, line);
        },
        needed && [...needed, ...values.keys()],
      );
      for (const condition of conditions) condition.checkSeen(table);
      if (kept > 0) return;
      throw new ReadError(
        'no-rows',
        `No row of ${table.path} passes every --where at once. Leave one out.`,
      );
    },
  };
}
