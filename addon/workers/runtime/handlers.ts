import type { Handler, HandlerContext } from './types';

const CONTEXT_KEYS: unknown[] = ['signal', 'progress', 'data'];

/** An object and what it inherits, short of the members that every object has. */
function chainOf(item: object): object[] {
  const prototype = Object.getPrototypeOf(item) as object | null;
  const isLast = !prototype || !Object.getPrototypeOf(prototype);
  return isLast ? [item] : [...chainOf(prototype), item];
}

/** The object as one call sees it: its own state, and that call's context. */
function withContext(exposed: object, context: HandlerContext): object {
  return new Proxy(exposed, {
    get(target, key, receiver): unknown {
      const own: unknown = Reflect.get(target, key, receiver);
      const isState = key in target && typeof own !== 'function';
      return CONTEXT_KEYS.includes(key) && !isState
        ? context[key as keyof HandlerContext]
        : own;
    },
  });
}

/** The functions that `expose` was given, by name, each with the `this` that it needs. */
export function handlersIn(exposed: object): Map<string, Handler> {
  if (typeof exposed === 'function')
    return new Map([['default', exposed as Handler]]);

  const chain = chainOf(exposed);
  const isInstance = chain.length > 1;
  // A proxy may not hide the members of a frozen object.
  const state = Object.isFrozen(exposed) ? { ...exposed } : exposed;
  const members = isInstance
    ? chain.flatMap((holder) =>
        Object.entries(Object.getOwnPropertyDescriptors(holder))
          .filter(([name]) => name !== 'constructor')
          .map(([name, { value }]): [string, unknown] => [name, value]),
      )
    : Object.entries(exposed);

  const handlers = new Map<string, Handler>();
  for (const [name, method] of new Map<string, unknown>(members)) {
    if (typeof method !== 'function') continue;
    handlers.set(name, function (...args): unknown {
      // Private fields cannot be reached through a proxy.
      const self = isInstance ? exposed : withContext(state, this);
      return method.apply(self, args);
    });
  }
  return handlers;
}
