import type { PoolStrategy } from './types';

/** How much a worker has been used. The worker that replaces it inherits the record. */
export interface Usage {
  weight: number;
  /** How many tasks it has started. */
  used: number;
  /** Milliseconds spent on them. */
  runTime: number;
  /** The pool's count of started tasks when this worker was last chosen. */
  turn: number;
}

type Score = (usage: Usage, running: number, meanRunTime: number) => number;

/** Of the workers with a free slot, the one with the lowest score gets the task. */
export const STRATEGIES: Record<PoolStrategy, Score> = {
  'least-busy': (_, running) => running,
  'round-robin': (usage) => usage.turn,
  'least-used': (usage) => usage.used,
  'fair-share': (usage, running, meanRunTime) =>
    usage.runTime + running * (meanRunTime || 1),
  'weighted-round-robin': (usage) => (usage.used + 1) / usage.weight,
};
