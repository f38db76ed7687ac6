const numbers = new Intl.NumberFormat(undefined, { maximumFractionDigits: 1 });

/** A value as text, with a dash for a missing one. */
export function format(value: unknown): string {
  if (typeof value === 'number') return numbers.format(value);
  return typeof value === 'string' ? value : '–';
}

/** `1,200 rows` */
export function counted(count: number, noun: string): string {
  return `${format(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function milliseconds(value: number): string {
  return value < 1000
    ? `${format(value < 10 ? value : Math.round(value))} ms`
    : `${format(value / 1000)} s`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
