import { checkNumbers } from '../check';
import { KILL_AFTER } from '../connection';
import { nodeBuiltin } from '../node-builtin';
import { STRATEGIES } from './strategies';
import type { PoolOptions } from './types';

type Defaulted =
  | 'min'
  | 'max'
  | 'idleTimeout'
  | 'concurrency'
  | 'maxQueued'
  | 'strategy'
  | 'killAfter';

export type Settings = PoolOptions & Required<Pick<PoolOptions, Defaulted>>;

/** One core is left to the page. */
function spareCores(): number {
  const cores =
    globalThis.navigator?.hardwareConcurrency ??
    nodeBuiltin('os')?.availableParallelism();
  return cores - 1 || 1;
}

/** Checks a pool's options and fills in the defaults. */
export function settingsFrom(options: PoolOptions): Settings {
  checkNumbers(options, ['size', 'max', 'concurrency'], 1, true);
  checkNumbers(options, ['min', 'maxQueued'], 0, true);
  checkNumbers(options, ['idleTimeout', 'initTimeout', 'killAfter']);
  const {
    size,
    min = size ?? 0,
    max = size ?? Math.max(min, spareCores()),
    idleTimeout = 30_000,
    concurrency = 1,
    maxQueued = Infinity,
    strategy = 'least-busy',
    killAfter = KILL_AFTER,
    rateLimit,
    weights,
  } = options;

  const refuse = (message: string): never => {
    throw new RangeError(message);
  };
  if (size && (min !== size || max !== size))
    refuse('Give either "size", or "min" and "max".');
  if (min > max || min === Infinity)
    refuse(`"min" (${min}) must be finite and at most "max" (${max}).`);
  if (rateLimit && !(rateLimit.max >= 1 && rateLimit.per > 0))
    refuse('"rateLimit" needs a "max" of at least 1 and a "per" above 0.');
  if (weights?.some((weight) => !(weight > 0)))
    refuse('"weights" must all be above 0.');
  if (!Object.hasOwn(STRATEGIES, strategy)) {
    const names = Object.keys(STRATEGIES).join(', ');
    refuse(`There is no strategy "${strategy}". Choose from ${names}.`);
  }
  return {
    ...options,
    min,
    max,
    idleTimeout,
    concurrency,
    maxQueued,
    strategy,
    killAfter,
  };
}
