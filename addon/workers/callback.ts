import type { AnyFunction } from './types';

const wrappers = new WeakSet<object>();

/**
 * Lets a function be an argument of a call. It stays on this side: the worker
 * may call it, and await its result, until the call ends.
 */
export function callback<Args extends unknown[], Result>(
  fn: (...args: Args) => Result,
): (...args: Args) => Promise<Awaited<Result>> {
  if (typeof fn !== 'function')
    throw new TypeError('callback() takes a function.');
  const wrapper = async (...args: Args): Promise<Awaited<Result>> =>
    await fn(...args);
  wrappers.add(wrapper);
  return wrapper;
}

export function isCallback(item: object): item is AnyFunction {
  return wrappers.has(item);
}
