import { ReadError, quote, type Notes } from '../messages';
import { damaged } from '../files/file';
import type { Row } from '../records';
import { assumeWestern, decodersFor, isEncoding, isUtf8 } from '../files/text';

// The reader in shpjs is not used: it revives deleted rows, rounds long codes and lacks the DOS code pages.

interface Field {
  name: Uint8Array;
  type: string;
  start: number;
  end: number;
}

interface Dbf {
  fields: Field[];
  records: Uint8Array[];
}

const FIELD_BYTES = 32;
const END_OF_FIELDS = 0x0d;
const DELETED = 0x2a;
const LANGUAGE_BYTE = 29;
/** Enough to tell an encoding by. */
const MOST_TEXTS = 5000;

/** The code pages that a .dbf can name in its header. */
const CODE_PAGES: Record<number, number> = {
  ...{ 0x01: 437, 0x02: 850, 0x03: 1252, 0x13: 932, 0x26: 866, 0x4d: 936 },
  ...{ 0x4e: 949, 0x4f: 950, 0x58: 1252, 0x59: 1252, 0x64: 852, 0x65: 866 },
  ...{ 0x78: 950, 0x79: 949, 0x7a: 936, 0x7b: 932, 0x7c: 874, 0x7d: 1255 },
  ...{ 0x7e: 1256, 0xc8: 1250, 0xc9: 1251, 0xca: 1254, 0xcb: 1253, 0xcc: 1257 },
};

function isAscii(bytes: Uint8Array): boolean {
  for (let i = 0; i < bytes.length; i++) if (bytes[i]! > 127) return false;
  return true;
}

/** The other types point into further files, or are binary. */
const isRead = ({ type }: Field): boolean => 'CNFDL'.includes(type);

function split(path: string, bytes: Uint8Array): Dbf {
  const cutShort = damaged(path, 'shapefile', 'its table is cut short');
  if (bytes.length < FIELD_BYTES) throw cutShort;
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const count = view.getUint32(4, true);
  const [first, size] = [view.getUint16(8, true), view.getUint16(10, true)];
  if (size === 0 || first + count * size > bytes.length) throw cutShort;
  const fields = [];
  let start = 1;
  for (
    let at = FIELD_BYTES;
    at + FIELD_BYTES <= first && bytes[at] !== END_OF_FIELDS;
    at += FIELD_BYTES
  ) {
    const name = bytes.subarray(at, at + 11);
    const end = start + bytes[at + 16]!;
    const type = String.fromCharCode(bytes[at + 11]!);
    fields.push({
      name: name.subarray(0, (name.indexOf(0) + 12) % 12),
      type,
      start,
      end,
    });
    start = end;
  }
  if (start > size)
    throw damaged(path, 'shapefile', 'its fields do not fit its rows');
  const records = Array.from({ length: count }, (_, i) =>
    bytes.subarray(first + i * size, first + (i + 1) * size),
  );
  return { fields, records };
}

/** What a .cpg says, such as `UTF-8`, `ANSI 1251` or `88591`, by its name in iconv. */
function statedEncoding(cpg: string): string {
  const name = cpg.trim().replace(/^(ANSI|OEM) */i, '');
  if (/^(65001|utf-?8)$/i.test(name)) return 'utf-8';
  return name.replace(/^8859/, 'iso8859').replace(/^\d+$/, 'cp$&');
}

/** The cells and names that are not plain ASCII, and so depend on the encoding. */
function foreignTexts({ fields, records }: Dbf): Uint8Array[] {
  const texts = fields.map(({ name }) => name).filter((name) => !isAscii(name));
  const read = fields.filter(isRead);
  for (const record of records) {
    if (texts.length >= MOST_TEXTS) break;
    if (isAscii(record)) continue;
    const cells = read.map(({ start, end }) => record.subarray(start, end));
    texts.push(...cells.filter((cell) => !isAscii(cell)));
  }
  return texts;
}

async function decodeAll(
  texts: Uint8Array[],
  encoding: string,
): Promise<string[]> {
  const decode = (await decodersFor(encoding))();
  return texts.map((bytes) => decode(bytes) + decode());
}

/** A field that is full may end within a character, which says nothing against an encoding. */
const isBroken = (text: string): boolean =>
  text.slice(0, -4).includes('\ufffd');

/** Whether the texts show that they are not in the encoding that the .cpg states. */
async function belies(texts: Uint8Array[], stated: string): Promise<boolean> {
  const decoded = await decodeAll(texts, stated);
  if (decoded.filter(isBroken).length > texts.length / 2) return true;
  if (stated === 'utf-8' || texts.length === 0) return false;
  if (await isUtf8(() => texts)) {
    // A few characters of an East Asian code page may be UTF-8 by chance.
    const isSingleByte = decoded.every(
      (text, i) => text.length === texts[i]!.length,
    );
    return isSingleByte || texts.length >= 8;
  }
  return (
    /1252|8859-?1$|latin-?1/i.test(stated) &&
    decoded.filter((text) => /[^\s\p{ASCII}]{4}/u.test(text)).length >
      texts.length / 2
  );
}

async function encodingOf(
  path: string,
  dbf: Dbf,
  language: number,
  given: { cpg?: string; encoding?: string },
  notes: Notes,
): Promise<string> {
  const cpg = quote(given.cpg?.trim() ?? '');
  const stated = statedEncoding(given.cpg ?? '');
  const isKnown = Boolean(stated) && (await isEncoding(stated));
  const texts = foreignTexts(dbf);
  if (isKnown && !(await belies(texts, stated))) return stated;
  const lines = (): Uint8Array[] => texts;
  const inHeader = CODE_PAGES[language] && `cp${CODE_PAGES[language]}`;
  const found =
    ((await isUtf8(lines)) && 'utf-8') ||
    given.encoding ||
    inHeader ||
    (await assumeWestern(path, lines, notes).catch(() => undefined));
  if (isKnown) {
    const encoding = found ?? stated;
    const [example = ''] = await decodeAll(texts.slice(0, 1), encoding);
    notes.add(
      'wrong-code-page',
      `The text of ${path} does not look like ${cpg}, which its .cpg states. It was read as ${encoding}. If ${quote(example.replaceAll('\0', '').trim())} looks wrong, correct the .cpg.`,
    );
    return encoding;
  }
  if (found) return found;
  throw new ReadError(
    'unknown-encoding',
    `${path} ${given.cpg ? `has the unknown code page ${cpg}` : 'has no .cpg beside it'}, and its text is neither UTF-8 nor Windows-1252. Name its code page with --encoding.`,
  );
}

/** A space sets a repeated name apart in a row, and it is then refused like any repeated column. */
function apart(names: string[]): string[] {
  return names.map(
    (name, i) =>
      name +
      ' '.repeat(names.slice(0, i).filter((other) => other === name).length),
  );
}

function valueOf(type: string, text: string): unknown {
  if (type === 'L') return /^[tyfn]$/i.test(text) ? /[ty]/i.test(text) : null;
  if (type === 'D')
    return /^0*$/.test(text) ? null : text.replace(/^(\d{4})(\d\d)/, '$1-$2-');
  if (type !== 'N' && type !== 'F') return text;
  if (/^\**$/.test(text)) return null;
  const number = Number(text.replace(',', '.'));
  const isRounded = /^-?\d+$/.test(text) && !Number.isSafeInteger(number);
  return Number.isNaN(number) || isRounded ? text : number;
}

/** A shapefile's attributes, with `null` for each deleted row. */
export async function readDbf(
  path: string,
  bytes: Uint8Array,
  given: { cpg?: string; encoding?: string },
  notes: Notes,
): Promise<(Row | null)[]> {
  const dbf = split(path, bytes);
  const encoding = await encodingOf(
    path,
    dbf,
    bytes[LANGUAGE_BYTE]!,
    given,
    notes,
  );
  const next = (await decodersFor(encoding))();
  const decode = (part: Uint8Array): string =>
    (isAscii(part)
      ? String.fromCharCode.apply(null, part as unknown as number[])
      : next(part) + next()
    )
      .replaceAll('\0', ' ')
      .trim();
  const fields = dbf.fields.filter(isRead);
  const names = apart(fields.map(({ name }) => decode(name)));
  return dbf.records.map((record) =>
    record[0] === DELETED
      ? null
      : Object.fromEntries(
          fields.map(({ type, start, end }, i) => [
            names[i]!,
            valueOf(type, decode(record.subarray(start, end))),
          ]),
        ),
  );
}
