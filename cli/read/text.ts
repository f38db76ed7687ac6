import { createReadStream } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import iconv from 'iconv-lite';
import { InputError, quote, type Notes } from '../messages';

/** A file that can be read, as often as needed, as decoded chunks of text. */
export interface TextFile {
  path: string;
  read(): AsyncIterable<string>;
}

type Bytes = () => AsyncIterable<Buffer>;

const BYTE_ORDER_MARKS = [
  ['\xff\xfe\0\0', 'utf-32le'],
  ['\0\0\xfe\xff', 'utf-32be'],
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
] as const;

const BINARY_FORMATS = [
  ['PK\x03\x04', 'a workbook or a zip archive. Save it as CSV, or unzip it'],
  ['\xd0\xcf\x11\xe0', 'an Excel workbook. Save it as CSV'],
  ['PAR1\x15', 'a Parquet file. Export it as CSV'],
  ['\0\0\x27\x0a', 'a shapefile. Convert it to GeoJSON, as ogr2ogr does'],
  ['SQLite format', 'a database or GeoPackage. Export it as GeoJSON or CSV'],
] as const;

/**
 * Signs that text is not Windows-1252: four non-ASCII characters in a row, an
 * unassigned byte, or misread UTF-8.
 */
const NOT_WESTERN = /[^\s\p{ASCII}]{4,}|\ufffd|Ã[¡-¿]/u;

async function bytesOf(path: string): Promise<Bytes> {
  const stats = await stat(path).catch(() => undefined);
  if (!stats) throw new InputError(`There is no file ${path}.`);
  if (!stats.isFile()) {
    throw new InputError(`${path} is a folder or a pipe. Name a file.`);
  }
  const file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(2));
  await file.close();
  if (buffer[0] !== 0x1f || buffer[1] !== 0x8b) {
    return () => createReadStream(path);
  }
  return async function* () {
    try {
      yield* pipeline(createReadStream(path), createGunzip(), () => {});
    } catch {
      throw new InputError(
        `${path} is a damaged or incomplete gzip file. Fetch or compress it again.`,
      );
    }
  };
}

async function startOf(bytes: Bytes): Promise<string> {
  for await (const chunk of bytes()) return chunk.toString('latin1', 0, 64);
  return '';
}

async function isUtf8(bytes: Bytes): Promise<boolean> {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  try {
    for await (const chunk of bytes()) decoder.decode(chunk, { stream: true });
    decoder.decode();
    return true;
  } catch (error) {
    if (error instanceof TypeError) return false;
    throw error;
  }
}

/** The encoding, if it can be detected from the file's bytes. */
async function evidentEncoding(
  path: string,
  bytes: Bytes,
): Promise<string | undefined> {
  const start = await startOf(bytes);
  if (!start) throw new InputError(`${path} is empty.`);
  const format = BINARY_FORMATS.find(([magic]) => start.startsWith(magic));
  if (format) throw new InputError(`${path} is ${format[1]}.`);
  const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];
  const firstZero = start.indexOf('\0');
  if (firstZero >= 0) return firstZero % 2 ? 'utf-16le' : 'utf-16be';
  return (await isUtf8(bytes)) ? 'utf-8' : undefined;
}

/** Assumes Windows-1252, unless the decoded text looks wrong. */
async function assumeWestern(
  path: string,
  bytes: Bytes,
  notes: Notes,
): Promise<string> {
  const encoding = 'windows-1252';
  let example: string | undefined;
  let line = 1;
  for await (const chunk of bytes()) {
    const text = iconv.decode(chunk, encoding);
    const odd = NOT_WESTERN.exec(text);
    line += text.slice(0, odd?.index).split('\n').length - 1;
    if (odd) {
      throw new InputError(
        `${path} is neither all UTF-8 nor Windows-1252, in which line ${line} would hold ${quote(odd[0])}. Save it as UTF-8, or name its code page with --encoding.`,
      );
    }
    example ??= /\w{0,20}\P{ASCII}+\w{0,20}/u.exec(text)?.[0];
  }
  notes.add(
    `${path} is not UTF-8, and was read as Windows-1252. If ${quote(example ?? '')} looks wrong, give --encoding.`,
  );
  return encoding;
}

/** Opens a text file, gzipped or not. `codePage` is for one that is not Unicode. */
export async function openText(
  path: string,
  codePage: string | undefined,
  notes: Notes,
): Promise<TextFile> {
  if (codePage && !iconv.encodingExists(codePage)) {
    throw new InputError(
      `--encoding ${quote(codePage)} is unknown. Try one such as windows-1250, macintosh or shift_jis.`,
    );
  }
  const bytes = await bytesOf(path);
  const encoding =
    (await evidentEncoding(path, bytes)) ??
    codePage ??
    (await assumeWestern(path, bytes, notes));
  return {
    path,
    async *read() {
      const decoder = iconv.getDecoder(encoding);
      for await (const chunk of bytes()) yield decoder.write(chunk);
      yield decoder.end() ?? '';
    },
  };
}

/** The file's text, up to the first chunk that passes `length` characters. */
export async function readUpTo(
  file: TextFile,
  length: number,
): Promise<string> {
  let text = '';
  for await (const chunk of file.read()) {
    text += chunk;
    if (text.length > length) break;
  }
  return text;
}
