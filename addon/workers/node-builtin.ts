interface Builtins {
  os: typeof import('node:os');
  path: typeof import('node:path');
  vm: typeof import('node:vm');
  worker_threads: typeof import('node:worker_threads');
}

/** One of Node's modules, with no import for a browser's bundler to trip on. */
export function nodeBuiltin<Name extends keyof Builtins>(
  name: Name,
): Builtins[Name] | undefined {
  return globalThis.process?.getBuiltinModule?.(name);
}
