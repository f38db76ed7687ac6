import type { UpdateInputs } from './inputs';

/** Under changes that never pause, a stale reply is shown once this many were dropped, over this many ms. */
const MAX_DROPPED = 3;
const MAX_DROPPED_MS = 250;

/**
 * - `current`: nothing that the reply depends on has changed.
 * - `stale`: it was right a moment ago.
 * - `void`: it describes a source that the layer no longer draws.
 */
export type Freshness = 'current' | 'stale' | 'void';

/** Compares the inputs of a request with those that hold when its reply arrives. */
export function freshnessOf(
  asked: UpdateInputs,
  latest: UpdateInputs | undefined,
): Freshness {
  if (latest?.info !== asked.info) return 'void';
  // Paint that runs ahead of a moving map is expected to lag behind its camera and tiles.
  const isCurrent = asked.scene.isFinal
    ? latest.key === asked.key && latest.scene.isFinal
    : latest.stateRevision === asked.stateRevision;
  return isCurrent ? 'current' : 'stale';
}

/** Counts the replies dropped in a row, so that a slider that never pauses still moves the map. */
export class DroppedReplies {
  private count = 0;
  private since = 0;

  get areTooMany(): boolean {
    return (
      this.count > MAX_DROPPED &&
      performance.now() - this.since > MAX_DROPPED_MS
    );
  }

  add(): void {
    if (this.count++ === 0) this.since = performance.now();
  }

  reset(): void {
    this.count = 0;
  }
}
