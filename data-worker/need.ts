/** Why values are wanted. They are fetched, and then kept in memory, for as long as any need of them lasts. */
export class Need {
  private static count = 0;
  /** A later need has a higher one. */
  readonly order = ++Need.count;
  private readonly listeners = new Set<(need: Need) => void>();
  private hasEnded = false;

  /** The map itself waits for an urgent need. */
  constructor(readonly isUrgent = false) {}

  /** A listener that is given twice is called once. Throws if the need has ended, which stops the work that it was for. */
  onEnd(listener: (need: Need) => void): void {
    if (this.hasEnded)
      throw new DOMException('The values are not needed now.', 'AbortError');
    this.listeners.add(listener);
  }

  /** Runs `work` for a need that ends with it, or with this one. */
  async during<Result>(work: (need: Need) => Promise<Result>): Promise<Result> {
    const part = new Need(this.isUrgent);
    const end = (): void => part.end();
    this.onEnd(end);
    try {
      return await work(part);
    } finally {
      this.listeners.delete(end);
      end();
    }
  }

  end(): void {
    this.hasEnded = true;
    for (const listener of this.listeners) listener(this);
    this.listeners.clear();
  }

  /** Ends once the need that replaces it has had time to take over the fetches that they share. */
  handOver(): void {
    if (this.listeners.size === 0) this.end();
    else setTimeout(() => this.end());
  }
}
