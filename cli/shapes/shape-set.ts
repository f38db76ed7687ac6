import { NO_SHAPE } from '../../readers/join/join';
import { isPlaceholder } from '../../readers/join/keys';
import { LIMITS } from '../../readers/limits';
import {
  counted,
  InputError,
  quote,
  Tally,
  type Notes,
} from '../../readers/messages';
import { isEmpty, type Parts } from './geometry';

export interface Shape extends Parts {
  /** The id as it is in the file. */
  id: string | number;
  /** The id as text, for joining. */
  key: string;
}

/** The shapes that have one placeholder for a key. */
interface Unkeyed {
  shapes: Shape[];
  names: Tally;
}

/** Gathers shapes, one for each key. */
export class ShapeSet {
  private readonly shapes: Shape[] = [];
  private readonly byKey = new Map<string, number>();
  /** For rows whose key is a placeholder, and so does not lead to their shape. */
  private readonly byLine = new Map<number, number>();
  private readonly unkeyed = new Map<string, Unkeyed>();
  private readonly keyless = new Tally();
  private readonly placeless = new Set<string>();
  private readonly merged = new Tally();

  constructor(private readonly path: string) {}

  /** `name` says which shape it is, where its key does not. */
  add(
    id: string | number,
    parts: Parts,
    line: number,
    name: () => string,
  ): void {
    const key = String(id);
    if (key === '') this.keyless.add(name());
    else if (isEmpty(parts)) this.placeless.add(key);
    else if (!isPlaceholder(key)) this.addUnder(key, { id, key, ...parts });
    else {
      // A long table of points repeats each place, so there the place is the key.
      const [point] = parts.points;
      const shape = { id, key, ...parts };
      const index = this.addUnder(`${key}\0${point?.join() ?? line}`, shape);
      this.byLine.set(line, index);
      if (this.shapes[index] !== shape) return;
      const unkeyed = this.unkeyed.get(key) ?? {
        shapes: [],
        names: new Tally(),
      };
      unkeyed.shapes.push(shape);
      unkeyed.names.add(name());
      this.unkeyed.set(key, unkeyed);
    }
  }

  /** The shape of one of the rows that were added. */
  indexOf(key: string, line: number): number {
    return this.byKey.get(key) ?? this.byLine.get(line) ?? NO_SHAPE;
  }

  finish(notes: Notes): Shape[] {
    const { path, keyless, merged } = this;
    if (this.shapes.length === 0) {
      throw new InputError(`${path} has no shape with both a key and a place.`);
    }
    const placeless = new Tally();
    for (const key of this.placeless) {
      if (!this.byKey.has(key)) placeless.add(key);
    }
    const note = (tally: Tally, what: string): void => {
      if (tally.count === 0) return;
      notes.add(
        'shapes',
        `${counted(tally.count, 'shape')} ${what}: ${String(tally)}.`,
      );
    };
    note(keyless, 'left out for having no key');
    note(placeless, 'left out for having no geometry');
    note(merged, 'merged into an earlier one with the same key');
    for (const [key, { shapes, names }] of this.unkeyed) {
      if (shapes.length === 1) continue;
      shapes.forEach(numberApart);
      note(
        names,
        `with the placeholder ${quote(key)} for a key stay apart, and join no row`,
      );
    }
    return this.shapes;
  }

  private addUnder(key: string, shape: Shape): number {
    const known = this.byKey.get(key);
    if (known !== undefined) {
      this.merge(this.shapes[known]!, shape);
      return known;
    }
    if (this.shapes.length === LIMITS.features) {
      throw new InputError(
        `${this.path} has more than the limit of ${counted(LIMITS.features, 'feature')}. Split it by region, or aggregate it.`,
      );
    }
    this.byKey.set(key, this.shapes.length);
    return this.shapes.push(shape) - 1;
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

/** Gives a shape an id of its own and of the same type: `-99 (2)`, or -990000002. */
function numberApart(shape: Shape, index: number): void {
  shape.id =
    typeof shape.id === 'number'
      ? shape.id * 10 * LIMITS.features - index - 1
      : `${shape.id} (${index + 1})`;
  shape.key = String(shape.id);
}
