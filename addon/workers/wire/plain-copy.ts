import { isUncloneable, tagOf } from './objects';

/** Returns an object's replacement in the copy, or `undefined` to copy it as usual. */
export type Replacer = (
  item: object,
  copy: (value: unknown) => unknown,
) => unknown;

/** `@tracked` fields are accessors on the prototype, which cloning skips. */
function accessorsOf(item: object): string[] {
  const prototype = Object.getPrototypeOf(item) as object | null;
  if (!prototype || !Object.getPrototypeOf(prototype)) return [];
  return Object.entries(Object.getOwnPropertyDescriptors(prototype))
    .filter(([, descriptor]) => !!descriptor.set)
    .map(([key]) => key)
    .concat(accessorsOf(prototype));
}

/**
 * Copies proxies, collections and class instances into plain data, keeping
 * cycles. What cannot be sent throws a `DataCloneError` with its path,
 * or with `isLenient` is left out.
 */
export function plainCopy(
  root: unknown,
  label: string,
  replace: Replacer,
  isLenient = false,
): unknown {
  const copies = new Map<object, unknown>();
  const path: unknown[] = [];

  function copyAt(key: unknown, value: unknown): unknown {
    path.push(key);
    let result;
    try {
      result = copy(value);
    } catch (error) {
      if (!isLenient) throw error;
    }
    path.pop();
    return result;
  }

  function copy(value: unknown): unknown {
    if (typeof value === 'symbol') throw new Error('It is a symbol.');
    if (Object(value) !== value) return value;
    const item = value as Record<string, unknown>;
    if (copies.has(item)) return copies.get(item);
    const remember = <T>(result: T): T => (copies.set(item, result), result);

    const replacement = replace(item, copy);
    if (replacement !== undefined) return remember(replacement);
    if (typeof value === 'function') throw new Error('It is a function.');
    if (isUncloneable(item))
      throw new Error(`Send the data of this ${tagOf(item)} instead.`);
    if (Array.isArray(item)) {
      const array = remember<unknown[]>([]);
      for (const child of item) array.push(copyAt(array.length, child));
      return array;
    }
    if (item instanceof Map) {
      const map = remember(new Map());
      for (const [key, child] of item) map.set(copy(key), copyAt(key, child));
      return map;
    }
    if (item instanceof Set) {
      const set = remember(new Set());
      for (const child of item) set.add(copyAt(set.size, child));
      return set;
    }
    if (tagOf(item) !== 'Object') return item;
    const fields = remember({ ...item });
    for (const key of [...Object.keys(fields), ...accessorsOf(item)]) {
      const child = item[key];
      fields[key] = copyAt(key, child);
      if (fields[key] === undefined && child !== undefined) delete fields[key];
    }
    return fields;
  }

  try {
    return copy(root);
  } catch (error) {
    const steps = path
      .slice(0, 30)
      .map((key) => (typeof key === 'string' ? `.${key}` : `[${String(key)}]`));
    throw new DOMException(
      `${label}${steps.join('')} cannot be sent. ${(error as Error).message}`,
      'DataCloneError',
    );
  }
}
