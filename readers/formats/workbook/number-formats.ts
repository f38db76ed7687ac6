import {
  format,
  getFormatDateInfo,
  getFormatFromId,
  getFormatInfo,
  isValidFormat,
} from 'numfmt';

/** Turns a cell's number into text. */
export type NumberFormat = (value: number) => string;

const DAYS_FROM_1900_TO_1904 = 1462;
/** A spreadsheet keeps this many digits. Those after them are rounding error. */
const DIGITS = 15;

/** Text, padding, and what stands in brackets: a colour, a locale or a condition. */
const LITERAL = /[\\_*].|"[^"]*"|\[[^\]]*\]/g;
const CONDITION = /\[[<>=][^\]]*\]/;

function sectionsOf(code: string): string[] {
  const masked = code.replace(LITERAL, (text) => ' '.repeat(text.length));
  let end = -1;
  return masked
    .split(';')
    .map(({ length }) => code.slice(end + 1, (end += length + 1)));
}

export const plain: NumberFormat = (value) =>
  String(Number.isInteger(value) ? value : Number(value.toPrecision(DIGITS)));

/** The built-in formats that are dates in East Asian locales, and are not in the library. */
const isLocalDate = (id: number): boolean =>
  (id >= 27 && id <= 36) || (id >= 50 && id <= 58);

/** The ISO spelling with the precision that the cell shows, since it sorts and is never ambiguous. */
function isoPattern(code: string): string {
  const { year, month, day, hours, seconds } = getFormatDateInfo(code);
  if (day && (month || year)) {
    return `yyyy-mm-dd${hours ? ' hh:mm' : ''}${hours && seconds ? ':ss' : ''}`;
  }
  return year && month ? 'yyyy-mm' : code;
}

/**
 * A format is followed where it gives a number its meaning: a date, a
 * percentage, or a code with leading zeros. Digits that it only hides are kept.
 */
function sectionFormat(code: string, startsIn1904: boolean): NumberFormat {
  if (!code || !isValidFormat(code)) return plain;
  const info = getFormatInfo(code);
  if (info.isDate) {
    const pattern = isoPattern(code);
    const shift =
      startsIn1904 && info.type !== 'time' ? DAYS_FROM_1900_TO_1904 : 0;
    return (value) => format(pattern, value + shift);
  }
  if (info.isPercent)
    return (value) => `${plain(Number((value * 100).toPrecision(DIGITS)))}%`;
  // A point, a comma, an exponent or a fraction makes it a quantity.
  const digits = code.replace(LITERAL, '');
  if (!/00/.test(digits) || /[#.,?/]|e[+-]/i.test(digits)) return plain;
  return (value) =>
    Number.isInteger(value) && value >= 0
      ? format(code, value, { nbsp: false })
      : plain(value);
}

/** A format may have a section for each range of numbers, as `[<1]0%;0` has. */
export function numberFormat(
  id: number,
  ownCode: string | undefined,
  startsIn1904: boolean,
): NumberFormat {
  const code =
    ownCode ?? (isLocalDate(id) ? 'yyyy-mm-dd' : getFormatFromId(id));
  if (!code || !isValidFormat(code)) return plain;
  const sections = sectionsOf(code);
  const formats = sections.map((section) =>
    sectionFormat(section.replace(CONDITION, ''), startsIn1904),
  );
  const conditions = sections.map((one) => CONDITION.exec(one)?.[0] ?? '');
  // Sections by sign alone dress one quantity, as in `0%;(0%);-`.
  if (!conditions.some(Boolean) || formats.every((one) => one === plain))
    return formats[0]!;
  // The library picks the section, from a format in which each shows its own place.
  const chooser = conditions.map((one, i) => `${one}"${i}"`).join(';');
  return (value) => {
    const place = /\d/.exec(format(chooser, value, { throws: false }))?.[0];
    return (formats[Number(place)] ?? plain)(value);
  };
}
