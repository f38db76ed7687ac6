import type { PoolStrategy } from './types';

/** The record of one place in a pool. A worker's replacement carries it on. */
export interface Usage {
  weight: number;
  /** Tasks started here. */
  used: number;
  /** Milliseconds spent on them. */
  runTime: number;
  /** When it was last chosen, counted in tasks. */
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
