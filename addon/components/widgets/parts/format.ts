import { type AllWords, fill } from './words';

/** Options for `Intl.NumberFormat`, or a function that does the formatting. */
export type NumberFormat = Intl.NumberFormatOptions | Formatter;

export type Formatter = (value: number) => string;

/** At least `significant` digits and `decimals` places, whichever shows more. */
function precision(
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

/** Writes these edges of classes or bins with the same few decimals, enough for two digits of the narrowest. */
export function edgeFormatter(
  locale: string | undefined,
  format: NumberFormat | undefined,
  edges: readonly number[],
): Formatter {
  if (format) return formatter(locale, format);
  const sorted = [...new Set(edges.filter(Number.isFinite))].sort(
    (a, b) => a - b,
  );
  const gaps = sorted.slice(1).map((edge, i) => edge - sorted[i]!);
  const narrowest = Math.min(
    ...(gaps.length > 0
      ? gaps
      : sorted.map((edge) => Math.abs(edge) / 10 || 1)),
  );
  let decimals = Math.max(
    0,
    Math.min(20, 1 - Math.floor(Math.log10(narrowest))),
  );
  while (
    decimals > 0 &&
    sorted.every((edge) => edge.toFixed(decimals).endsWith('0'))
  )
    decimals--;
  return formatter(locale, {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
  });
}

/** Names ranges between these edges, of which either end may be open. */
export function rangeNamer(
  edges: readonly number[],
  text: Formatter,
  words: AllWords,
): (from: number, to: number) => string {
  // A dash is hard to tell from a minus sign.
  const phrase = edges.some((edge) => edge < 0) ? words.signedRange : '# – #';
  return (from, to) => {
    if (from === to) return text(from);
    if (to === Infinity) return `≥ ${text(from)}`;
    if (from === -Infinity) return `< ${text(to)}`;
    return fill(phrase, text(from), text(to));
  };
}
