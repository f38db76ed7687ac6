import { isList, isRecord } from '../model/messages';

/** A deep copy without `undefined` keys. It also reads through tracked arrays and objects, which are proxies. */
export function plainCopy(value: unknown): unknown {
  if (isList(value)) return value.map(plainCopy);
  if (!isRecord(value)) return value;
  const entries = Object.entries(value).filter(
    ([, item]) => item !== undefined,
  );
  return Object.fromEntries(
    entries.map(([key, item]) => [key, plainCopy(item)]),
  );
}
