export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

/** `Object` for literals and instances of users' classes, else the built-in's name. */
export function tagOf(item: unknown): string {
  return Object.prototype.toString.call(item).slice(8, -1);
}

/** Whether this is an object or array literal. */
export function isLiteral(item: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(item);
  return prototype === Object.prototype || prototype === Array.prototype;
}

/** Node would clone these as empty objects, where a browser refuses them. */
export function isUncloneable(item: object): boolean {
  return /^(Function|URL(SearchParams)?|Headers|Request|Response|FormData|Abort(Signal|Controller))$/.test(
    typeof item === 'function' ? 'Function' : tagOf(item),
  );
}

/** Every object and function that a value holds, at any depth, itself included. */
export function objectsIn(value: unknown): Set<object> {
  const found = new Set<object>();
  const add = (child: unknown): void => {
    if (isObject(child) || typeof child === 'function') found.add(child);
  };
  add(value);
  // The loop also visits what it adds.
  for (const item of found) {
    if (Array.isArray(item)) for (const child of item) add(child);
    else if (item instanceof Map || item instanceof Set)
      [...item.keys(), ...item.values()].forEach(add);
    else if (isLiteral(item) || tagOf(item) === 'Object')
      Object.values(item).forEach(add);
  }
  return found;
}
