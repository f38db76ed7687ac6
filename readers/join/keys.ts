import { MISSING_MARKER } from '../../addon/model/missing-markers';
import { tidy } from '../header';

/** The `0500000US` before the Census Bureau's codes. Its first digits say what kind of place follows. */
export const GEO_ID = /^(\d{3})[\dA-Z]{4}US(?=\w)/;

/** A key without the spaces and the text guards (`="01"`, `'01`) that spreadsheets add. */
export const cleanKey = (cell: string): string =>
  tidy(cell).replace(/^="(.*)"$|^'(\d+)$/, '$1$2');

/**
 * A key without what files tend to differ in: leading zeros, a trailing `.0`,
 * the dots that indent a name, repeated spaces, case and the Census Bureau's prefix.
 */
export const loosen = (key: string): string =>
  /^[1-9]\d*$/.test(key)
    ? key
    : key
        .replace(GEO_ID, '')
        .replace(/^0*(\d+?)(\.0+)?$/, '$1')
        .replace(/^\.+ ?(?=\p{L})/u, '')
        .replace(/\s+/g, ' ')
        .toLowerCase();

const CODE_AND_NAME =
  /^([A-Z]*\d[\dA-Z]*|[A-Z]{2,3})(?: ?[-–:] ?| )\s*\p{L}|\p{L}.* [([]([\dA-Z]+)[)\]]$/u;

/** The code in a label such as `01001 Alder`, `AA: Alder` or `Alder (01001)`. */
export function codeIn(label: string): string | undefined {
  const [, before, after] = CODE_AND_NAME.exec(label.slice(0, 200)) ?? [];
  return before ?? after;
}

/** Whether a key stands for none, as `-99` does. `NA` is Namibia. */
export const isPlaceholder = (key: string): boolean =>
  /^-(1|9{2,})(\.0+)?$/.test(key) ||
  (MISSING_MARKER.test(key) && !/^(na|nan|nil|none)$/i.test(key));

export const isDigits = (text: string): boolean => /^\d+$/.test(text);

/** The parts of a split code, each padded to its width: `1` and `1` may be `01001`. */
export const assemble = (
  parts: readonly string[],
  widths: readonly number[],
): string =>
  parts
    .map((part, i) =>
      isDigits(part) ? part.padStart(widths[i] ?? 0, '0') : part,
    )
    .join('');

/** The parts of a split name, such as `Canada, Alberta`. */
export const joinWords = (parts: readonly string[]): string =>
  parts.join(', ').replace(/(, )+$/, '');

/** Raises each of `widths` to the length of its part, where that is a code. */
export function fitWidths(widths: number[], parts: readonly string[]): void {
  for (const [i, part] of parts.entries()) {
    if (isDigits(part)) widths[i] = Math.max(widths[i]!, part.length);
  }
}

/** One key from several columns, whose longest codes have these widths. */
export const wholeKey = (
  parts: readonly string[],
  widths: readonly number[],
): string =>
  parts.every(isDigits) ? assemble(parts, widths) : joinWords(parts);
