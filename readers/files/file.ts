import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { LIMITS } from '../limits';
import { byteSize, InputError } from '../messages';

export type Bytes = () => AsyncIterable<Buffer>;

/** A file, on disk or in an archive, whose bytes can be read as often as needed. Gzip is undone. */
export interface InputFile {
  /** What messages call it. It is never opened by this name. */
  path: string;
  /** Where it is on disk, if it is there uncompressed. */
  location?: string;
  /** Its first bytes, a character each. */
  start: string;
  bytes: Bytes;
}

const START_BYTES = 256;

async function startOf(bytes: Bytes): Promise<string> {
  for await (const chunk of bytes()) {
    return chunk.toString('latin1', 0, START_BYTES);
  }
  return '';
}

function gunzipped(path: string, bytes: Bytes): Bytes {
  return async function* () {
    try {
      yield* pipeline(bytes(), createGunzip(), () => {});
    } catch {
      throw new InputError(
        `${path} is a damaged or incomplete gzip file. Fetch or compress it again.`,
      );
    }
  };
}

export async function fileFrom(
  path: string,
  stored: Bytes,
  location?: string,
): Promise<InputFile> {
  const start = await startOf(stored);
  if (!start.startsWith('\x1f\x8b')) {
    return { path, location, start, bytes: stored };
  }
  const bytes = gunzipped(path, stored);
  return { path, start: await startOf(bytes), bytes };
}

export async function openFile(path: string): Promise<InputFile> {
  const stats = await stat(path).catch(() => undefined);
  if (!stats) throw new InputError(`There is no file ${path}.`);
  if (!stats.isFile()) {
    throw new InputError(`${path} is a folder or a pipe. Name a file.`);
  }
  return fileFrom(path, () => createReadStream(path), path);
}

const tooLarge = (path: string, limit: number): InputError =>
  new InputError(
    `${path} is larger than the limit of ${byteSize(limit)}. Split it, or simplify it.`,
  );

export async function readWhole(file: InputFile): Promise<Buffer> {
  const limit = LIMITS.wholeFileBytes;
  if (file.location && (await stat(file.location)).size > limit) {
    throw tooLarge(file.path, limit);
  }
  const chunks = [];
  let size = 0;
  for await (const chunk of file.bytes()) {
    size += chunk.length;
    if (size > limit) throw tooLarge(file.path, limit);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks, size);
}

/** Runs a library over a file, and blames the file for whatever it throws. */
export async function decoding<Result>(
  path: string,
  format: string,
  decode: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await decode();
  } catch (error) {
    throw error instanceof InputError ? error : damaged(path, format, error);
  }
}

export function damaged(
  path: string,
  format: string,
  cause: unknown,
): InputError {
  const reason = (cause instanceof Error ? cause.message : String(cause))
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .replace(/\. .*|\.$/, '')
    .slice(0, 120);
  return new InputError(
    `${path} is a damaged or incomplete ${format} (${reason}). Fetch or save it again.`,
  );
}
