import type { Value } from '../addon/data-view/shared/types';

const DECIMAL = /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i;

/** A value as a finite number, or `NaN` if it is none. */
export function toNumber(value: unknown): number {
  const number =
    typeof value === 'string' && DECIMAL.test(value) ? Number(value) : value;
  return Number.isFinite(number) ? (number as number) : NaN;
}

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
