import type { RowsTable, Table } from '../../model/types';

const identities = new WeakMap<object, number>();
let count = 0;

function identityOf(value: object): number {
  if (!identities.has(value)) identities.set(value, count++);
  return identities.get(value)!;
}

function spellOut(_key: string, value: unknown): unknown {
  if (typeof value === 'function') return { function: identityOf(value) };
  return typeof value === 'number' && !Number.isFinite(value)
    ? { number: String(value) }
    : value;
}

/**
 * Text that is equal for equal content; functions count by identity. It reads every part of
 * the value, so a computation that takes it also notices changes inside tracked objects.
 */
export function fingerprint(value: unknown): string {
  return JSON.stringify(value ?? null, spellOut);
}

/** What stands for a table in a fingerprint. Its rows are too many to read, so they count by identity and by number. */
export function tableIdentity(table: Table | null | undefined): unknown {
  if (!table) return undefined;
  if (Object.getPrototypeOf(table) !== Object.prototype)
    return identityOf(Object(table) as object);
  const { rows, ...rest } = table as Partial<RowsTable>;
  return rows && typeof rows === 'object'
    ? [rest, identityOf(rows), (rows as object[]).length]
    : rest;
}
