import { serializerNameFor } from '../serializers';
import { isObject, tagOf } from './objects';
import { keep, pack, unpack, type Parcel } from './parcel';

type Sendable = Pick<Parcel, 'value' | 'isSerialized'>;

/** What was thrown, taken apart, since cloning an error drops its name and fields. */
export type Thrown =
  | { whole: Sendable }
  | { isError: boolean; fields: [string, Thrown | Thrown[]][] };

const ERROR_FIELDS = ['name', 'message', 'stack', 'cause', 'errors'];
const BUILT_IN = /^(Eval|Range|Reference|Syntax|Type|URI)Error$/;

function whole(thrown: unknown): Thrown | undefined {
  try {
    const { value, isSerialized } = keep(pack(thrown, 'error'));
    return { whole: { value, isSerialized } };
  } catch {
    return undefined;
  }
}

/** The parts that can be sent, or `undefined` if none can. */
export function takeApart(
  thrown: unknown,
  outer: unknown[] = [],
): Thrown | undefined {
  if (outer.includes(thrown)) return;
  if (!isObject(thrown) || serializerNameFor(thrown)) return whole(thrown);
  const isError = thrown instanceof Error || tagOf(thrown) === 'Error';
  const intact = isError ? undefined : whole(thrown);
  if (intact || (!isError && outer.length > 0)) return intact;

  const inner = (value: unknown): Thrown | undefined =>
    takeApart(value, [...outer, thrown]);
  const fields: [string, Thrown | Thrown[]][] = [];
  for (const key of new Set([...ERROR_FIELDS, ...Object.keys(thrown)])) {
    const value = thrown[key];
    const part =
      key === 'errors' && Array.isArray(value)
        ? value.flatMap((error) => inner(error) ?? [])
        : inner(value);
    if (part && key in thrown) fields.push([key, part]);
  }
  return { isError, fields };
}

export function putTogether(parts: Thrown | Thrown[]): unknown {
  if (Array.isArray(parts)) return parts.map(putTogether);
  if ('whole' in parts) return unpack(parts.whole);

  const fields = new Map(
    parts.fields.map(([key, part]) => [key, putTogether(part)]),
  );
  const name = fields.get('name') as 'Error';
  const thrown = parts.isError
    ? new globalThis[BUILT_IN.test(name) ? name : 'Error']()
    : {};
  for (const [key, value] of fields) {
    Object.defineProperty(thrown, key, {
      value,
      writable: true,
      configurable: true,
      enumerable: !parts.isError || !ERROR_FIELDS.includes(key),
    });
  }
  return thrown;
}
