/** Carries the instances of a class between the page and a worker. */
export interface Serializer<T = unknown, Data = unknown> {
  /** Whether this serializer handles the object. */
  test(value: unknown): boolean;
  /** Turns an instance into data that can be sent. */
  serialize(value: T): Data;
  /** Turns that data back into an instance. */
  deserialize(data: Data): T;
}

export const serializers = new Map<string, Serializer>();

/**
 * Lets class instances cross as themselves, at any depth of an argument,
 * result, stream item, event or error. Call it on both sides, with one name.
 */
export function registerSerializer<T, Data>(
  name: string,
  serializer: Serializer<T, Data>,
): void {
  for (const method of ['test', 'serialize', 'deserialize'] as const) {
    if (typeof serializer?.[method] !== 'function')
      throw new TypeError(`"${name}" needs a ${method} function.`);
  }
  serializers.set(name, serializer);
}

export function serializerNameFor(item: object): string | undefined {
  if (typeof item === 'function') return;
  for (const [name, serializer] of serializers)
    if (serializer.test(item)) return name;
}
