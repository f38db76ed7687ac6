/** Remembers the results that were used last. */
export class Cache {
  private readonly entries = new Map<string, unknown>();

  constructor(private readonly capacity: number) {}

  get<Result>(key: string, compute: () => Result): Result {
    const result = this.entries.has(key)
      ? (this.entries.get(key) as Result)
      : compute();
    this.entries.delete(key);
    this.entries.set(key, result);
    if (this.entries.size > this.capacity)
      this.entries.delete(this.entries.keys().next().value!);
    return result;
  }
}
