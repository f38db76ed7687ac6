import { LIMITS } from '../limits';
import { byteSize, InputError, ReadError } from '../messages';

export type Bytes = () => AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** Bytes that can be read from any place, as those of a `Blob` can. */
export interface Stored {
  size: number;
  slice(start: number, end: number): Promise<Uint8Array<ArrayBuffer>>;
}

/** A file whose bytes can be read as often as needed. Gzip is undone. */
export interface InputFile {
  /** What messages call it. It is never opened by this name. */
  path: string;
  /** Its first bytes, a character each. */
  start: string;
  bytes: Bytes;
  /** Absent where it is compressed. */
  stored?: Stored;
  /** Runs work that a damaged file could keep going for ever. */
  timed: <Result>(path: string, work: () => Promise<Result>) => Promise<Result>;
}

const START_BYTES = 256;
const CHUNK_BYTES = 2 ** 18;

async function startOf(bytes: Bytes): Promise<string> {
  for await (const chunk of bytes())
    return String.fromCharCode(...chunk.subarray(0, START_BYTES));
  return '';
}

/** Safari's streams cannot be iterated. */
export async function* chunksOf(
  stream: ReadableStream<Uint8Array>,
): AsyncIterable<Uint8Array> {
  const reader = stream.getReader();
  try {
    for (let next; !(next = await reader.read()).done;) yield next.value;
  } finally {
    await reader.cancel().catch(() => {});
  }
}

function gunzipped(path: string, bytes: Bytes): Bytes {
  return async function* () {
    const { readable, writable } = new DecompressionStream('gzip');
    const writer = writable.getWriter();
    const feed = async (): Promise<void> => {
      for await (const chunk of bytes())
        await writer.write(chunk as Uint8Array<ArrayBuffer>);
      await writer.close();
    };
    // A failure on this side ends the reading side too.
    feed().catch((error: unknown) => writer.abort(error).catch(() => {}));
    try {
      yield* chunksOf(readable);
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new ReadError(
        'damaged',
        `${path} is a damaged or incomplete gzip file. Fetch or compress it again.`,
      );
    }
  };
}

export async function fileFrom(
  file: Omit<InputFile, 'start'>,
): Promise<InputFile> {
  const start = await startOf(file.bytes);
  if (!start.startsWith('\x1f\x8b')) return { ...file, start };
  const bytes = gunzipped(file.path, file.bytes);
  return { ...file, start: await startOf(bytes), bytes, stored: undefined };
}

export function storedFile(
  path: string,
  stored: Stored,
  timed: InputFile['timed'] = (_, work) => work(),
): Promise<InputFile> {
  async function* bytes(): AsyncIterable<Uint8Array> {
    for (let at = 0; at < stored.size; at += CHUNK_BYTES)
      yield await stored.slice(at, Math.min(stored.size, at + CHUNK_BYTES));
  }
  return fileFrom({ path, bytes, stored, timed });
}

export async function readWhole({
  path,
  bytes,
  stored,
}: InputFile): Promise<Uint8Array<ArrayBuffer>> {
  const check = (size: number): void => {
    if (size <= LIMITS.wholeFileBytes) return;
    throw new ReadError(
      'too-large',
      `${path} is larger than the limit of ${byteSize(LIMITS.wholeFileBytes)}. Split it, or simplify it.`,
    );
  };
  check(stored?.size ?? 0);
  if (stored) return stored.slice(0, stored.size);
  const chunks = [];
  let size = 0;
  for await (const chunk of bytes()) {
    check((size += chunk.length));
    chunks.push(chunk);
  }
  const whole = new Uint8Array(size);
  chunks.reduce((at, chunk) => (whole.set(chunk, at), at + chunk.length), 0);
  return whole;
}

/** A compressed file is unpacked into memory for this. */
export async function storedOf(file: InputFile): Promise<Stored> {
  if (file.stored) return file.stored;
  const whole = await readWhole(file);
  return {
    size: whole.length,
    slice: (start, end) => Promise.resolve(whole.slice(start, end)),
  };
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
): ReadError {
  const reason = (cause instanceof Error ? cause.message : String(cause))
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .replace(/\. .*|\.$/, '')
    .slice(0, 120);
  return new ReadError(
    'damaged',
    `${path} is a damaged or incomplete ${format} (${reason}). Fetch or save it again.`,
  );
}
