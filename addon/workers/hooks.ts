/** How the Ember service watches a handle or a pool. Not public. */
export interface Hooks {
  /** A worker started (1) or ended (-1). */
  onWorkers?(change: 1 | -1): void;
  /**
   * Work began that tests should wait for, which excludes streams. Call the
   * returned function when it ends.
   */
  onWait?(): () => void;
  /** A pool's `stats` may have changed. It can be called within `pool.call`. */
  onStats?(): void;
}
