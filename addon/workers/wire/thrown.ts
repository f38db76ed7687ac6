import { serializerNameFor } from '../serializers';
import { pack, snapshot, unpack, type Payload } from './payload';

/** What was thrown. An error travels in parts, since a clone drops its name and fields. */
export type Thrown = Payload | [key: string, part: Thrown][];

const BUILT_IN = /^(Range|Reference|Syntax|Type)Error$/;

/** Leaves out the fields that cannot be sent, and circular references. */
export function encodeThrown(thrown: unknown, outer: unknown[] = []): Thrown {
  try {
    if (!(thrown instanceof Error) || serializerNameFor(thrown))
      return snapshot(pack(thrown, ''));
  } catch (error) {
    if (outer.length > 0) throw error;
  }
  const fields = Object(thrown) as Record<string, unknown>;
  const keys = [
    'name',
    'message',
    'stack',
    ...Object.getOwnPropertyNames(fields),
  ];
  const parts: Thrown = [];
  outer = [...outer, thrown];
  for (const key of new Set(keys)) {
    try {
      if (key in fields && !outer.includes(fields[key]))
        parts.push([key, encodeThrown(fields[key], outer)]);
    } catch {
      continue;
    }
  }
  return parts;
}

export function decodeThrown(thrown: Thrown): unknown {
  if (!Array.isArray(thrown)) return unpack(thrown);
  const fields = Object.fromEntries(
    thrown.map(([key, part]) => [key, decodeThrown(part)]),
  ) as Partial<Error>;
  const name = fields.name as 'Error';
  const Type = BUILT_IN.test(name) ? globalThis[name] : Error;
  return Object.assign(new Type(fields.message, fields), fields);
}
