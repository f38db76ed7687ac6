import { WorkerLoadError } from './errors';
import { BLOB_ADVICE, workerFromText } from './start/browser';
import type { AnyFunction } from './types';

const METHOD = /^(?!(async\s*)?(function\b|\())(async\s*)?\*?\s*[\w$]+\s*\(/;

/** Source text that recreates this function in another thread. */
export function sourceOf(fn: AnyFunction): string {
  const text = String(fn);
  if (typeof fn !== 'function' || /\[native code\]\s*\}$/.test(text))
    throw new TypeError(
      'Give a self-contained function, not a bound or built-in one.',
    );
  const expression = METHOD.test(text) ? `Object.values({${text}})[0]` : text;
  // esbuild's `keepNames` wraps inner functions in a helper of this name.
  return `(__name=>${expression})(fn=>fn)`;
}

/** Says why a worker could not load an inline function. Other errors are returned unchanged. */
export function explainInlineFailure(cause: unknown, label: string): unknown {
  const match = /importScripts.*(blob:|module)/i.exec(
    (cause as Error | null)?.message ?? '',
  );
  if (!match) return cause;
  const advice =
    match[1] === 'blob:' ? BLOB_ADVICE : 'It must not be a module worker.';
  return new WorkerLoadError(
    `${label} could not load an inline function. ${advice}`,
    { cause },
  );
}

/**
 * Makes a browser `Worker` from a self-contained function. Post it an array of
 * arguments, and it posts the result. With `autoclose` it then ends itself.
 */
export function workerFromFunction(fn: AnyFunction, autoclose = false): Worker {
  if (typeof Worker !== 'function')
    throw new WorkerLoadError(
      'workerFromFunction needs a browser. In Node, use pool.run.',
    );
  return workerFromText(
    `{const fn=${sourceOf(fn)};onmessage=async({data})=>{` +
      `try{postMessage(await fn(...data))}catch(error){reportError(error)}` +
      `${autoclose ? 'close()' : ''}}}`,
  );
}

/** The worker of a pool that runs only inline functions. */
export const NO_SCRIPT = { source: 'WorkerRuntime.expose({})' };
