import { quote, type Notes } from '../messages';
import { placeOf, type Table } from '../table';

interface Example {
  text: string;
  line: number;
}

/** Watches for a column with both `12%` and `0.15`, which may be on two scales. */
export class Scales {
  /** The first of each kind, by column. */
  private readonly percentages: (Example | undefined)[] = [];
  private readonly others: (Example | undefined)[] = [];

  /** Takes any number but 0, which is the same on both. */
  see(column: number, text: string, line: number): void {
    const kind = text.includes('%') ? this.percentages : this.others;
    kind[column] ??= { text, line };
  }

  report(table: Table, notes: Notes): void {
    const column = this.percentages.findIndex(
      (one, i) => one && this.others[i],
    );
    if (column < 0) return;
    const [percentage, other] = [
      this.percentages[column]!,
      this.others[column]!,
    ];
    notes.add(
      'mixed-scales',
      `The column ${quote(table.columns[column]!)} has percentages such as ${quote(percentage.text)} beside plain numbers such as ${quote(other.text)} (${placeOf(table, other.line)}). Each keeps its figure, so 12% is 12 and 0.15 is 0.15. If they measure the same thing, give them one format.`,
    );
  }
}
