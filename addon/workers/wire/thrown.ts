import { serializerNameFor } from '../serializers';
import { isLiteral, tagOf } from './objects';
import { pack, snapshot, unpack, type Payload } from './payload';
import { plainCopy } from './plain-copy';

/** What was thrown. Its errors travel in parts, since a clone drops their names and fields. */
export type Thrown = Pick<Payload, 'value' | 'isSerialized'>;

const BUILT_IN = [
  'AggregateError',
  'DOMException',
  'EvalError',
  'RangeError',
  'ReferenceError',
  'SyntaxError',
  'TypeError',
  'URIError',
] as const;
const TYPE_KEY = '@error';
const BASIC_KEYS = ['name', 'message', 'stack'];

type ErrorType = (typeof BUILT_IN)[number] | 'Error';
type Parts = Partial<Error> & { [TYPE_KEY]?: ErrorType };

function partsOf(error: Error, keys: string[]): Parts {
  const type =
    BUILT_IN.find((name) => error instanceof globalThis[name]) ??
    BUILT_IN.find((name) => error.name === name);
  const parts = { [TYPE_KEY]: type ?? 'Error' } as const;
  for (const key of keys) {
    try {
      Reflect.set(parts, key, Reflect.get(error, key));
    } catch {
      continue;
    }
  }
  return parts;
}

/** Leaves out, at any depth, what cannot be sent and what leads back to an error. */
export function encodeThrown(thrown: unknown): Thrown {
  const seen = new Set<Error>();
  try {
    const sendable = plainCopy(
      thrown,
      'What was thrown',
      (item, copy) => {
        if (serializerNameFor(item)) return item;
        if (item instanceof Error) {
          // A finished error is reused, and so comes here only once.
          if (seen.has(item)) throw item;
          seen.add(item);
          const keys = [...BASIC_KEYS, ...Object.getOwnPropertyNames(item)];
          return copy(partsOf(item, keys));
        }
        if (!/^(Object|Array|Map|Set)$/.test(tagOf(item)))
          structuredClone(item);
      },
      true,
    );
    const { value, isSerialized } = snapshot(pack(sendable, 'What was thrown'));
    return { value, isSerialized };
  } catch (failure) {
    const error = thrown instanceof Error ? thrown : (failure as Error);
    return { value: plainCopy(partsOf(error, BASIC_KEYS), '', () => {}, true) };
  }
}

function errorFrom(type: ErrorType, fields: Partial<Error>): Error {
  const { message, name } = fields;
  const error =
    type === 'DOMException'
      ? new DOMException(message, name)
      : type === 'AggregateError'
        ? new AggregateError([], message, fields)
        : new (BUILT_IN.includes(type as never) ? globalThis[type] : Error)(
            message,
            fields,
          );
  // Unlike an assignment, this passes over a DOMException's read-only fields.
  for (const [key, value] of Object.entries(fields))
    Reflect.set(error, key, value);
  return error;
}

export function decodeThrown(thrown: Thrown): unknown {
  return plainCopy(unpack(thrown), 'error', (item, copy) => {
    if (TYPE_KEY in item) {
      const { [TYPE_KEY]: type, ...fields } = item as Required<Parts>;
      return errorFrom(type, copy(fields) as Parts);
    }
    // An instance that a serializer has revived stays as it is.
    if (!isLiteral(item) && !/^(Map|Set)$/.test(tagOf(item))) return item;
  });
}
