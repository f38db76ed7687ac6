/** How the Ember service watches a handle or a pool. Not public. */
export interface Hooks {
  /** A worker started (1) or ended (-1). */
  onWorkers?(change: 1 | -1): void;
  /** Something finite began; call what it returns at its end. Streams are not finite. */
  onWait?(): () => void;
  /** A pool's `stats` may have changed. It can be called within `pool.call`. */
  onStats?(): void;
}
