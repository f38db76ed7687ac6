import { WorkerLoadError } from '../errors';
import { nodeBuiltin } from '../node-builtin';
import type { Handler } from './types';

const scope = globalThis as unknown as {
  importScripts(url: string): void;
  inlineFunction: Handler;
};
const compiled = new Map<string, Handler>();

/** Loads the text as a script, since a security policy may well forbid `eval`. */
function importFunction(source: string): Handler {
  const url = URL.createObjectURL(
    new Blob([`self.inlineFunction=${source}`], { type: 'text/javascript' }),
  );
  try {
    scope.importScripts(url);
    return scope.inlineFunction;
  } catch (cause) {
    throw new WorkerLoadError(
      `An inline function needs a classic worker, and a content security policy that allows blob: in script-src. ${String(cause)}`,
    );
  } finally {
    URL.revokeObjectURL(url);
  }
}

/** The function that a pool sent as text. */
export function compile(source: string): Handler {
  const handler =
    compiled.get(source) ??
    (nodeBuiltin('vm')?.runInThisContext(source) as Handler | undefined) ??
    importFunction(source);
  compiled.set(source, handler);
  return handler;
}
