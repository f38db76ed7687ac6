import type { PoolStrategy } from './types';

/** The record of one place in a pool. A worker's replacement carries it on. */
export interface Seat {
  weight: number;
  /** Tasks started here. */
  used: number;
  /** Milliseconds spent on them. */
  runTime: number;
  /** When it was last chosen, counted in tasks. */
  turn: number;
}

type Score = (seat: Seat, running: number, meanRunTime: number) => number;

/** Of the workers with a free slot, the one with the lowest score gets the task. */
export const STRATEGIES: Record<PoolStrategy, Score> = {
  'least-busy': (_, running) => running,
  'round-robin': (seat) => seat.turn,
  'least-used': (seat) => seat.used,
  'fair-share': (seat, running, meanRunTime) =>
    seat.runTime + running * (meanRunTime || 1),
  'weighted-round-robin': (seat) => (seat.used + 1) / seat.weight,
};
