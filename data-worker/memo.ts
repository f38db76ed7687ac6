type Compute<Inputs extends unknown[], Result> = (...inputs: Inputs) => Result;

interface Entry<Result> {
  compute: unknown;
  inputs: unknown[];
  result: Result;
}

/**
 * Remembers the latest results, by the function that made each and its
 * arguments. Give it a function that is declared once and reads nothing but its
 * arguments: it then has no input that could be left out of a key.
 */
export class Memo<Kept = unknown> {
  /** The one used last comes first. */
  private readonly entries: Entry<Kept>[] = [];

  /** `onEvict` is handed each result that makes room, so that the next one can reuse its memory. */
  constructor(
    private readonly capacity: number,
    private readonly onEvict?: (result: Kept) => void,
  ) {}

  /** The arguments must not be changed afterwards. */
  get<Inputs extends unknown[], Result extends Kept>(
    compute: Compute<Inputs, Result>,
    ...inputs: Inputs
  ): Result {
    const { entries } = this;
    const at = this.find(compute, inputs);
    const [known] = at < 0 ? [] : entries.splice(at, 1);
    for (const { result } of entries.splice(this.capacity - 1))
      this.onEvict?.(result);
    const result = known ? (known.result as Result) : compute(...inputs);
    // The newer arguments are kept, because the next call is likely to bring those very objects.
    entries.unshift({ compute, inputs, result });
    return result;
  }

  /** A place for a result that is filled in later, or bit by bit. List all that will go into it. */
  slot<Slot extends Kept>(empty: () => Slot, ...inputs: unknown[]): Slot {
    return this.get<unknown[], Slot>(empty, ...inputs);
  }

  /** The result, if it is here already. */
  peek<Inputs extends unknown[], Result extends Kept>(
    compute: Compute<Inputs, Result>,
    ...inputs: Inputs
  ): Result | undefined {
    return this.entries[this.find(compute, inputs)]?.result as Result;
  }

  private find(compute: unknown, inputs: unknown[]): number {
    return this.entries.findIndex(
      (entry) => entry.compute === compute && isSame(entry.inputs, inputs),
    );
  }
}

/** Lists and plain objects are compared by what they hold, in order. Anything else is the same only as itself. */
function isSame(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((item, i) => isSame(item, b[i]));
  if (!isPlain(a) || !isPlain(b)) return false;
  const [keys, others] = [Object.keys(a), Object.keys(b)];
  return (
    keys.length === others.length &&
    keys.every((key, i) => key === others[i] && isSame(a[key], b[key]))
  );
}

const isPlain = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' &&
  value !== null &&
  Object.getPrototypeOf(value) === Object.prototype;
