/** Options for `Intl.NumberFormat`, or a function that does the formatting. */
export type NumberFormat = Intl.NumberFormatOptions | Formatter;

export type Formatter = (value: number) => string;

/** At least `significant` digits and `decimals` places, whichever shows more. */
export function precision(
  significant: number,
  decimals: number,
): Intl.NumberFormatOptions {
  return {
    maximumSignificantDigits: significant,
    maximumFractionDigits: decimals,
    roundingPriority: 'morePrecision',
  };
}

export function formatter(
  locale: string | undefined,
  format: NumberFormat = precision(3, 2),
): Formatter {
  if (typeof format === 'function') return format;
  const numbers = new Intl.NumberFormat(locale, format);
  return (value) => numbers.format(value);
}

/** Puts a unit after each number. Signs such as % take no space. */
export function withUnit(text: Formatter, unit: string | undefined): Formatter {
  if (!unit) return text;
  const suffix = /^[%‰°]/.test(unit) ? unit : `\u00a0${unit}`;
  return (value) => text(value) + suffix;
}

/** Why `formatter` would throw. In a render that would stop the whole app. */
export function formatError(
  locale: string | undefined,
  format: NumberFormat | undefined,
): Error | null {
  let subject = '@locale is not a language tag like "en-US"';
  try {
    formatter(locale);
    subject = 'The format is not one that Intl.NumberFormat takes';
    formatter(locale, format);
    return null;
  } catch (cause) {
    return new Error(`${subject}: ${(cause as Error).message}`, { cause });
  }
}

/** A formatter with as few digits as keep these edges of classes or bins apart. */
export function edgeFormatter(
  locale: string | undefined,
  format: NumberFormat | undefined,
  edges: readonly number[],
): Formatter {
  const distinct = [...new Set(edges)];
  for (let digits = 4; ; digits++) {
    const text = formatter(locale, format ?? precision(digits, 0));
    const keepsApart = new Set(distinct.map(text)).size === distinct.length;
    if (format || keepsApart || digits > 16) return text;
  }
}

/** Names a range, of which either end may be open. */
export function rangeLabel(from: number, to: number, text: Formatter): string {
  if (from === to) return text(from);
  if (to === Infinity) return `≥ ${text(from)}`;
  if (from === -Infinity) return `< ${text(to)}`;
  return `${text(from)} – ${text(to)}`;
}
