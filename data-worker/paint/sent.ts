/**
 * Remembers what the map holds. The page drops a reply that has gone stale, so
 * what a reply offered counts only once a later request names its revision.
 */
export class Sent<Paint> {
  private confirmed?: { revision: number; paint: Paint };
  private offered?: { revision: number; paint: Paint };

  /** Notes what `revision` offers. Returns what `painted` held, unless an earlier worker made that one. */
  exchange(
    paint: Paint,
    { painted, revision }: { painted: number; revision: number },
  ): Paint | undefined {
    this.confirmed = [this.offered, this.confirmed].find(
      (sent) => sent?.revision === painted,
    );
    this.offered = { revision, paint };
    return this.confirmed?.paint;
  }
}
