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
export function numberFormat(
  id: number,
  ownCode: string | undefined,
  startsIn1904: boolean,
): NumberFormat {
  const code =
    ownCode ?? (isLocalDate(id) ? 'yyyy-mm-dd' : getFormatFromId(id));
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
  const isCode =
    /00/.test(code) && !/[#.,?]/.test(code.replace(/\\.|"[^"]*"/g, ''));
  return (value) =>
    isCode && Number.isInteger(value) && value >= 0
      ? format(code, value, { nbsp: false })
      : plain(value);
}
