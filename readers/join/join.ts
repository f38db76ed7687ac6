import { ReadError, quote, Tally, type Notes } from '../messages';
import {
  assemble,
  cleanKey,
  codeIn,
  fitWidths,
  GEO_ID,
  joinWords,
  loosen,
} from './keys';

export const NO_SHAPE = -1;
const SEVERAL_SHAPES = -2;
const BETWEEN_PARTS = '\0';
/** The most keys that are sampled to find how split keys are padded. */
const SAMPLE_SIZE = 20_000;
const MOST_LOST_ZEROS = 4;

/**
 * Finds the shape of each row. A key that differs from a shape's only in
 * leading zeros, case, spaces or the Census Bureau's prefix is joined if no other key or shape competes,
 * which is known once all rows are seen: hence `revise()`.
 */
export class Join {
  private readonly exact = new Map<string, number>();
  private loose?: Map<string, number>;
  /** The table's key that is joined to each shape, by the shape's index. */
  private readonly holders = new Map<number, string>();
  private readonly matches = new Map<string, number>();
  private readonly refused = new Set<string>();
  private readonly sample = new Set<string>();
  /** The widths to which the parts of a split key are padded. */
  private widths?: number[];
  /** The shapes whose codes stand within labels, and whether to join by those. */
  private readonly labelled = new Set<number>();
  private readsLabels = false;
  private isStale = false;

  constructor(
    private readonly keys: readonly string[],
    readonly keyColumns: readonly number[],
  ) {
    keys.forEach((key, index) => this.exact.set(key, index));
  }

  /** The index of the shape with this key, or `NO_SHAPE`. */
  match(cells: readonly string[]): number {
    const spelling = this.keyColumns
      .map((i) => cells[i] ?? '')
      .join(BETWEEN_PARTS);
    const known = this.matches.get(spelling);
    if (known !== undefined) return known;
    const parts = spelling.split(BETWEEN_PARTS).map(cleanKey);
    const key = parts.join(BETWEEN_PARTS);
    if (parts.length > 1 && this.sample.size < SAMPLE_SIZE) {
      this.sample.add(key);
    }
    let shape = this.findParts(parts, this.widths ?? []);
    if (shape === NO_SHAPE && parts.length === 1) shape = this.findLabel(key);
    if (shape < 0 || this.refused.has(key)) return NO_SHAPE;
    const holder = this.holders.get(shape) ?? key;
    if (holder !== key) return this.settleRivals(shape, holder, key);
    this.holders.set(shape, key);
    this.matches.set(spelling, shape);
    return shape;
  }

  has(shape: number): boolean {
    return this.holders.has(shape);
  }

  /** If this returns true, some rows were joined wrongly and all must be matched again. */
  revise(): boolean {
    if (!this.widths && this.sample.size > 0) {
      this.widths = this.bestWidths();
      if (this.widths.length > 0) {
        this.refused.clear();
        this.isStale = true;
      }
    }
    // A footnote may start with a number too, so labels count only where most keys are such.
    if (!this.readsLabels && this.labelled.size > this.holders.size)
      this.readsLabels = this.isStale = true;
    if (!this.isStale) return false;
    this.isStale = false;
    this.holders.clear();
    this.matches.clear();
    return true;
  }

  report(notes: Notes): void {
    const ways = {
      loose: new Tally(),
      prefixed: new Tally(),
      labelled: new Tally(),
      indented: new Tally(),
    };
    for (const [shape, key] of this.holders) {
      if (this.isExact(key, shape)) continue;
      const hasPrefix = GEO_ID.test(key) || GEO_ID.test(this.keys[shape]!);
      const way = this.isLabel(key)
        ? 'labelled'
        : hasPrefix
          ? 'prefixed'
          : key.startsWith('.')
            ? 'indented'
            : 'loose';
      ways[way].add(
        `${key.replaceAll(BETWEEN_PARTS, '+')} → ${this.keys[shape]}`,
      );
    }
    for (const [tally, lead] of [
      [
        ways.loose,
        'Keys that differ only in leading zeros, case or spaces were joined',
      ],
      [ways.prefixed, "Keys were joined without the Census Bureau's prefix"],
      [ways.labelled, 'Keys were joined by the codes within their labels'],
      [ways.indented, 'Keys were joined without the dots before them'],
    ] as const) {
      if (tally.count > 0)
        notes.add('loose-keys', `${lead} (${tally.count}): ${String(tally)}.`);
    }
    const refused = new Tally();
    for (const key of this.refused) {
      refused.add(key.replaceAll(BETWEEN_PARTS, '+'));
    }
    if (refused.count > 0) {
      notes.add(
        'rival-keys',
        `Keys were not joined where another key fits the same shape (${refused.count}): ${String(refused)}.`,
      );
    }
  }

  private isExact(key: string, shape: number): boolean {
    const parts = key.split(BETWEEN_PARTS);
    return [parts.join(''), joinWords(parts)].includes(this.keys[shape]!);
  }

  private settleRivals(shape: number, holder: string, key: string): number {
    const exact = [holder, key].filter((rival) => this.isExact(rival, shape));
    for (const rival of [holder, key]) {
      if (exact.length !== 1 || exact[0] !== rival) this.refused.add(rival);
    }
    this.isStale ||= this.refused.has(holder);
    return NO_SHAPE;
  }

  private isLabel(key: string): boolean {
    return this.readsLabels && this.find(key) === NO_SHAPE;
  }

  private findLabel(key: string): number {
    const code = codeIn(key);
    const shape = code === undefined ? NO_SHAPE : this.find(code);
    if (this.readsLabels) return shape;
    if (shape >= 0) this.labelled.add(shape);
    return NO_SHAPE;
  }

  private findParts(parts: string[], widths: readonly number[]): number {
    const shape = this.find(assemble(parts, widths));
    return shape < 0 && parts.length > 1 ? this.find(joinWords(parts)) : shape;
  }

  private find(key: string): number {
    const exact =
      this.exact.get(key) ?? this.exact.get(key.replace(GEO_ID, ''));
    if (exact !== undefined) return exact;
    if (!this.loose) {
      this.loose = new Map();
      for (const [index, form] of this.keys.map(loosen).entries()) {
        this.loose.set(form, this.loose.has(form) ? SEVERAL_SHAPES : index);
      }
    }
    const shape = this.loose.get(loosen(key)) ?? NO_SHAPE;
    // The prefix tells a county from a ZIP code with the same digits.
    const kinds = [key, this.keys[shape] ?? ''].map(
      (each) => GEO_ID.exec(each)?.[1],
    );
    return kinds[0] && kinds[1] && kinds[0] !== kinds[1] ? NO_SHAPE : shape;
  }

  /** The padding under which most split keys find a shape; none unless it beats plain joining. */
  private bestWidths(): number[] {
    const keys = [...this.sample].map((key) => key.split(BETWEEN_PARTS));
    const longest = keys[0]!.map(() => 0);
    for (const parts of keys) fitWidths(longest, parts);
    const paddings = Array.from({ length: MOST_LOST_ZEROS }, (_, more) =>
      longest.with(-1, longest.at(-1)! + more),
    );
    const [best, next] = [[], ...paddings]
      .map((widths) => {
        const shapes = keys.map((parts) => this.findParts(parts, widths));
        return { widths, found: new Set(shapes.filter((i) => i >= 0)).size };
      })
      .sort((a, b) => b.found - a.found);
    if (best!.widths.length > 0 && best!.found === next!.found) {
      throw new ReadError(
        'ambiguous-keys',
        `Split keys such as ${quote(keys[0]!.join('+'))} have lost their leading zeros, and fit the shapes in more than one way. Restore the zeros.`,
      );
    }
    return best!.widths;
  }
}
