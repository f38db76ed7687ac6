import type { Value } from '../addon/model/types';

export function isMissing(value: unknown): value is undefined | null {
  return (
    value === undefined || value === null || value === '' || Number.isNaN(value)
  );
}

let collator: Intl.Collator | undefined;

/** Orders text as people read it. Making a collator is slow, so it waits for its first use. */
export function compareText(a: Value, b: Value): number {
  collator ??= new Intl.Collator('en');
  return collator.compare(String(a), String(b));
}

/** A property as the engines' `to-string` spells it. Mapbox cannot tell `"null"` from none, so neither does this. */
export function asText(value: unknown): string {
  if (value === undefined || value === null || value === 'null') return '';
  return typeof value === 'string' ? value : JSON.stringify(value);
}
