import { toNumber } from '../../addon/model/values';
import { Cell, type Cube } from './cube';

/** MapLibre puts this before the JSON of a GeoJSON feature's arrays and objects. */
const JSON_PREFIX = '__$json__:';

// Enums, here and for cells, because the bundler inlines those and not constants.
enum Byte {
  Space = 0x20,
  Comma = 0x2c,
  Minus = 0x2d,
  Point = 0x2e,
  Zero = 0x30,
  Open = 0x5b,
  Close = 0x5d,
  Underscore = 0x5f,
  LetterL = 0x6c,
  LetterN = 0x6e,
  LetterU = 0x75,
}

/** A double holds any whole number of this many digits. */
const EXACT_DIGITS = 15;

const decoder = new TextDecoder();

export function withoutJsonPrefix(text: string): string {
  return text.startsWith(JSON_PREFIX) ? text.slice(JSON_PREFIX.length) : text;
}

export type PackedOutcome = 'read' | 'absent' | 'wrong-length' | 'broken';

/**
 * Reads one packed string into a fragment's row. Unless the outcome is `read`,
 * the whole row is missing. `isPadded` lets a short string pass.
 */
export function readPacked(
  text: Uint8Array,
  cube: Cube,
  fragment: number,
  isPadded = false,
): PackedOutcome {
  if (readShortDecimals(text, cube, fragment)) return 'read';

  const trimmed = withoutJsonPrefix(decoder.decode(text)).trim();
  const values =
    trimmed === '' || trimmed === 'null' ? undefined : parseList(trimmed);
  const fits = values && (isPadded || values.length === cube.width);
  cube.setRow(fragment, fits ? values : []);
  if (fits) return 'read';
  return values ? 'wrong-length' : values === null ? 'broken' : 'absent';
}

/** Where the values start and end, within any prefix and brackets. */
export function listIn(text: Uint8Array): [start: number, end: number] {
  const hasPrefix =
    text[0] === Byte.Underscore &&
    decoder.decode(text.subarray(0, JSON_PREFIX.length)) === JSON_PREFIX;
  const start = hasPrefix ? JSON_PREFIX.length : 0;
  const end = text.length;
  return text[start] === Byte.Open && text[end - 1] === Byte.Close
    ? [start + 1, end - 1]
    : [start, end];
}

/** The value that starts at `start`, in a list that is known to be plain. */
export function readPlainValue(
  bytes: Uint8Array,
  start: number,
  end: number,
): number {
  let at = start;
  let digits = 0;
  let divisor = 1;
  let sign = 1;
  let isPastPoint = false;
  for (; at < end && bytes[at] !== Byte.Comma; at++) {
    const byte = bytes[at]!;
    if (byte === Byte.LetterN) return NaN;
    if (byte >= Byte.Zero) {
      digits = digits * 10 + (byte - Byte.Zero);
      if (isPastPoint) divisor *= 10;
    } else if (byte === Byte.Point) isPastPoint = true;
    else if (byte === Byte.Minus) sign = -1;
  }
  if (at === start) return NaN;
  return at - start <= EXACT_DIGITS
    ? (sign * digits) / divisor
    : Number(decoder.decode(bytes.subarray(start, at)));
}

/** The fast path, straight from the bytes. It gives up on anything unusual. */
function readShortDecimals(
  text: Uint8Array,
  cube: Cube,
  fragment: number,
): boolean {
  const [start, end] = listIn(text);
  let at = start;
  if (at >= end) return false;

  const { cells, length, width } = cube;
  for (
    let column = 0, cell = fragment;
    column < width;
    column++, cell += length
  ) {
    if (at > end) return false;
    // The end of the text reads as one last comma.
    let byte = at < end ? text[at]! : Byte.Comma;
    if (byte === Byte.Space) byte = ++at < end ? text[at]! : Byte.Comma;
    const isNegative = byte === Byte.Minus;
    if (isNegative) byte = ++at < end ? text[at]! : Byte.Comma;

    const first = at;
    let digits = 0;
    let decimals = 0;
    while ((byte - Byte.Zero) >>> 0 < 10) {
      digits = (Math.imul(digits, 10) + byte - Byte.Zero) | 0;
      byte = ++at < end ? text[at]! : Byte.Comma;
    }
    let count = at - first;
    if (byte === Byte.Point) {
      byte = ++at < end ? text[at]! : Byte.Comma;
      while ((byte - Byte.Zero) >>> 0 < 10) {
        digits = (Math.imul(digits, 10) + byte - Byte.Zero) | 0;
        decimals++;
        byte = ++at < end ? text[at]! : Byte.Comma;
      }
      count += decimals;
    }

    if (count > 0) {
      if (
        count > 9 ||
        digits > Cell.MaxDigits ||
        decimals > Cell.MaxDecimals ||
        (isNegative && digits === 0)
      )
        return false;
      cells[cell] = ((isNegative ? -digits : digits) << 3) | decimals;
    } else {
      if (isNegative || at > first) return false;
      if (
        byte === Byte.LetterN &&
        text[at + 1] === Byte.LetterU &&
        text[at + 2] === Byte.LetterL &&
        text[at + 3] === Byte.LetterL
      ) {
        at += 4;
        byte = at < end ? text[at]! : Byte.Comma;
      }
      cells[cell] = Cell.Missing;
    }
    if (byte !== Byte.Comma) return false;
    at++;
  }
  return at === end + 1;
}

/** The values of any packed string, `NaN` where missing, or `null` if it is broken. */
function parseList(text: string): number[] | null {
  const body =
    text.startsWith('[') && text.endsWith(']') ? text.slice(1, -1) : text;
  const items = parseJsonItems(body) ?? body.split(',').map(parseToken);
  const isBroken = items.some(
    (item) =>
      item !== null && typeof item !== 'string' && !Number.isFinite(item),
  );
  return isBroken ? null : items.map(toNumber);
}

function parseJsonItems(body: string): unknown[] | undefined {
  try {
    return JSON.parse(`[${body}]`) as unknown[];
  } catch {
    return undefined;
  }
}

function parseToken(token: string): number | null {
  return /^(null|nan)?$/i.test(token.trim()) ? null : toNumber(token);
}

/** How many values a packed string holds at most. */
export function countValues(text: Uint8Array): number {
  let count = 1;
  for (let at = 0; at < text.length; at++) if (text[at] === Byte.Comma) count++;
  return count;
}
