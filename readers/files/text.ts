import { ReadError, quote, type Notes } from '../messages';
import type { Decoder } from './code-pages';
import type { Bytes, InputFile } from './file';
import { refuseMarkup } from './format';

/** A file that can be read, as often as needed, as decoded chunks of text. */
export interface TextFile {
  path: string;
  /** Its first chunk. */
  opening: string;
  read(): AsyncIterable<string>;
}

const BYTE_ORDER_MARKS = [
  ['\xff\xfe\0\0', 'utf-32le'],
  ['\0\0\xfe\xff', 'utf-32be'],
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
] as const;

/**
 * Signs that text is not Windows-1252: four non-ASCII characters in a row, an
 * unassigned byte, or misread UTF-8.
 */
const NOT_WESTERN = /[^\s\p{ASCII}]{4,}|\ufffd|Ã[¡-¿]/u;

/** The characters of the bytes 128 to 159, which some versions of Node leave as they are. */
const WESTERN = '€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ';

/** It is so common that it should not need the library of code pages. */
const decodeWestern: Decoder = (bytes) =>
  new TextDecoder('latin1')
    .decode(bytes)
    .replace(/[\x80-\x9f]/g, (raw) => WESTERN[raw.charCodeAt(0) - 128]!);

/** Gives a function that makes a decoder for each text. */
export async function decodersFor(encoding: string): Promise<() => Decoder> {
  if (encoding === 'windows-1252') return () => decodeWestern;
  if (encoding !== 'utf-8') {
    const { codePageDecoder } = await import('./code-pages');
    return () => codePageDecoder(encoding);
  }
  return () => {
    const decoder = new TextDecoder();
    return (bytes) => decoder.decode(bytes, { stream: bytes !== undefined });
  };
}

export const isEncoding = async (name: string): Promise<boolean> =>
  name === 'utf-8' || (await import('./code-pages')).isCodePage(name);

export async function isUtf8(bytes: Bytes): Promise<boolean> {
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

/** UTF-16 or UTF-32, if a byte-order mark or a run of zero bytes shows it. */
function wideEncoding(start: string): string | undefined {
  const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];
  // In UTF-16, every other byte of plain letters is zero. A lone zero is damage.
  const run = start.search(/\0[^\0]\0/);
  if (run < 0) return undefined;
  return run % 2 ? 'utf-16le' : 'utf-16be';
}

/** Assumes Windows-1252, unless the decoded text looks wrong. */
export async function assumeWestern(
  path: string,
  bytes: Bytes,
  notes: Notes,
): Promise<string> {
  const encoding = 'windows-1252';
  const decode = (await decodersFor(encoding))();
  let example: string | undefined;
  let line = 1;
  for await (const chunk of bytes()) {
    const text = decode(chunk);
    const odd = NOT_WESTERN.exec(text);
    line += text.slice(0, odd?.index).split('\n').length - 1;
    if (odd) {
      throw new ReadError(
        'unknown-encoding',
        `${path} is neither all UTF-8 nor Windows-1252, in which line ${line} would hold ${quote(odd[0])}. Save it as UTF-8, or name its code page with --encoding.`,
      );
    }
    example ??= /\w{0,20}\P{ASCII}+\w{0,20}/u.exec(text)?.[0];
  }
  notes.add(
    'assumed-encoding',
    `${path} is not UTF-8, and was read as Windows-1252. If ${quote(example ?? '')} looks wrong, give --encoding.`,
  );
  return encoding;
}

/** Kana show that text is Japanese, since the bytes of other code pages seldom spell them. */
async function assumeJapanese(
  path: string,
  bytes: Bytes,
  notes: Notes,
): Promise<string | undefined> {
  const encoding = 'shift_jis';
  const decode = (await decodersFor(encoding))();
  let example: string | undefined;
  for await (const chunk of bytes()) {
    const text = decode(chunk);
    if (text.includes('\ufffd')) return undefined;
    example ??= /\p{L}{0,10}[ぁ-ー]{3}\p{L}{0,10}/u.exec(text)?.[0];
  }
  if (!example) return undefined;
  notes.add(
    'assumed-encoding',
    `${path} is not UTF-8, and was read as Shift-JIS. If ${quote(example)} looks wrong, give --encoding.`,
  );
  return encoding;
}

export async function checkCodePage(
  codePage: string | undefined,
): Promise<void> {
  if (!codePage || (await isEncoding(codePage))) return;
  throw new ReadError(
    'bad-option',
    `--encoding ${quote(codePage)} is unknown. Try one such as windows-1250, macintosh or shift_jis.`,
  );
}

/** Reads a file as text. `codePage` is for one that is not Unicode. */
export async function decodeText(
  { path, start, bytes }: InputFile,
  codePage: string | undefined,
  notes: Notes,
): Promise<TextFile> {
  if (!start) throw new ReadError('empty', `${path} is empty.`);
  const encoding =
    wideEncoding(start) ??
    ((await isUtf8(bytes)) ? 'utf-8' : codePage) ??
    (await assumeWestern(path, bytes, notes).catch(async (error: unknown) => {
      const japanese = await assumeJapanese(path, bytes, notes);
      if (japanese) return japanese;
      throw error;
    }));
  const newDecoder = await decodersFor(encoding);
  async function* read(): AsyncIterable<string> {
    const decode = newDecoder();
    for await (const chunk of bytes()) yield decode(chunk);
    yield decode();
  }
  const opening = await readUpTo({ read }, 0);
  refuseMarkup(path, opening);
  return { path, opening, read };
}

/** The file's text, up to the first chunk that passes `length` characters. */
export async function readUpTo(
  file: Pick<TextFile, 'read'>,
  length: number,
): Promise<string> {
  let text = '';
  for await (const chunk of file.read()) {
    text += chunk;
    if (text.length > length) break;
  }
  return text;
}
