/** Remembers the results that were used last. */
export class Cache {
  private readonly entries = new Map<string, unknown>();

  constructor(private readonly capacity: number) {}

  /** `compute` is handed the evicted result, if any, so that it can reuse its memory. */
  get<Result>(key: string, compute: (evicted?: Result) => Result): Result {
    const { entries } = this;
    const result = entries.has(key)
      ? (entries.get(key) as Result)
      : compute(this.makeRoom() as Result | undefined);
    entries.delete(key);
    entries.set(key, result);
    return result;
  }

  peek<Result>(key: string): Result | undefined {
    return this.entries.get(key) as Result | undefined;
  }

  private makeRoom(): unknown {
    if (this.entries.size < this.capacity) return undefined;
    const [key, oldest] = this.entries.entries().next().value!;
    this.entries.delete(key);
    return oldest;
  }
}
