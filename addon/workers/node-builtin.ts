interface Builtins {
  child_process: typeof import('node:child_process');
  fs: typeof import('node:fs');
  net: typeof import('node:net');
  os: typeof import('node:os');
  url: typeof import('node:url');
  v8: typeof import('node:v8');
  vm: typeof import('node:vm');
  worker_threads: typeof import('node:worker_threads');
}

/**
 * Loads one of Node's modules without an `import`, which a bundler for browsers
 * would fail to resolve.
 */
export function nodeBuiltin<Name extends keyof Builtins>(
  name: Name,
): Builtins[Name] | undefined {
  return globalThis.process?.getBuiltinModule?.(name);
}
