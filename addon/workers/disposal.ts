/** Where the engine has no such symbol, compilers of `await using` look for the second. */
const ASYNC_DISPOSE = Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose');

/** Makes `await using` close a handle or a pool. */
export function disposable<T extends { close(): Promise<unknown> }>(
  workers: T,
): T & AsyncDisposable {
  Reflect.set(workers, ASYNC_DISPOSE, async () => void (await workers.close()));
  return workers as T & AsyncDisposable;
}
