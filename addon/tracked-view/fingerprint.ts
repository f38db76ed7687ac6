const functionIds = new WeakMap<object, number>();
let functionCount = 0;

function spellOut(_key: string, value: unknown): unknown {
  if (typeof value === 'function') {
    if (!functionIds.has(value)) functionIds.set(value, functionCount++);
    return { function: functionIds.get(value) };
  }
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
