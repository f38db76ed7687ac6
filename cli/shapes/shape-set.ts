import { LIMITS } from '../limits';
import { counted, InputError, Tally, type Notes } from '../messages';
import { tidy } from '../read/header';
import type { Table } from '../read/table';
import { isEmpty, type Parts } from './geometry';

export interface Shape extends Parts {
  /** The id as it is in the file. */
  id: string | number;
  /** The id as text, for joining. */
  key: string;
}

/** The shapes of a file, and its properties or columns as a table. */
export interface ShapeFile {
  shapes: Shape[];
  table: Table;
  keyColumn: number;
  /** Tells whether a column holds text, where the file knows its types. */
  isText?: (column: number) => boolean;
}

/** A key without the spaces and the text guards (`="01"`, `'01`) that spreadsheets add. */
export const cleanKey = (cell: string): string =>
  tidy(cell).replace(/^="(.*)"$|^'(\d+)$/, '$1$2');

/** Gathers shapes, one for each key. */
export class ShapeSet {
  private readonly byKey = new Map<string, Shape>();
  private readonly keyless = new Tally();
  private readonly placeless = new Set<string>();
  private readonly merged = new Tally();

  constructor(private readonly path: string) {}

  add(id: string | number, parts: Parts, label: string): void {
    const key = cleanKey(String(id));
    const known = this.byKey.get(key);
    if (key === '') this.keyless.add(label);
    else if (isEmpty(parts)) this.placeless.add(key);
    else if (known) this.merge(known, parts);
    else {
      const shape = { id: typeof id === 'number' ? id : key, key, ...parts };
      this.byKey.set(key, shape);
    }
    if (this.byKey.size > LIMITS.features) {
      throw new InputError(
        `${this.path} has more than the limit of ${counted(LIMITS.features, 'feature')}. Split it by region, or aggregate it.`,
      );
    }
  }

  finish(notes: Notes): Shape[] {
    const { path, keyless, merged } = this;
    if (this.byKey.size === 0) {
      throw new InputError(`${path} has no shape with both a key and a place.`);
    }
    const placeless = new Tally();
    for (const key of this.placeless) {
      if (!this.byKey.has(key)) placeless.add(key);
    }
    const note = (tally: Tally, what: string): void => {
      if (tally.count === 0) return;
      notes.add(`${counted(tally.count, 'shape')} ${what}: ${String(tally)}.`);
    };
    note(keyless, 'left out for having no key');
    note(placeless, 'left out for having no geometry');
    note(merged, 'merged into an earlier one with the same key');
    return [...this.byKey.values()];
  }

  private merge(shape: Shape, parts: Parts): void {
    const [only] = parts.points;
    // A long table of points repeats each place on every row.
    const isRepeat =
      parts.points.length === 1 &&
      [shape.points[0], shape.points.at(-1)].some(
        (point) => point?.[0] === only![0] && point[1] === only![1],
      );
    if (isRepeat) return;
    for (const point of parts.points) shape.points.push(point);
    for (const line of parts.lines) shape.lines.push(line);
    for (const polygon of parts.polygons) shape.polygons.push(polygon);
    this.merged.add(shape.key);
  }
}
