import type { Readable } from 'node:stream';
import { nodeBuiltin } from '../node-builtin';
import { isLiteral, objectsIn, tagOf } from '../wire/objects';
import { isSmallJson } from './small-json';

/** The descriptors of a child's pipes, which follow the standard three. */
export const TO_CHILD = 3;
export const TO_PARENT = 4;
/** Carries nothing. It closes when the parent ends, however that happens. */
export const LIFELINE = 5;

/** A child's last frame, when it has thrown outside any call. */
export interface Crash {
  typedWorkerCrash: Partial<Error>;
}

const HEADER_SIZE = 4;
/** V8's format starts with this byte, which UTF-8 never holds. */
const V8_TAG = 0xff;

/** Threads can share or copy these. V8 alone would refuse some, and empty the others. */
const THREADS_ONLY =
  /^(SharedArrayBuffer|MessagePort|EventTarget|Blob|File|\w+Stream|CryptoKey|KeyObject|WebAssembly\.\w+)$/;

function refuseThreadsOnly(data: unknown): void {
  for (const item of objectsIn(data)) {
    if (isLiteral(item)) continue;
    const tag = tagOf(ArrayBuffer.isView(item) ? item.buffer : item);
    if (THREADS_ONLY.test(tag))
      throw new Error(
        `It is a ${item instanceof MessagePort ? 'MessagePort' : tag}. Send plain data, or use isolation: "thread".`,
      );
  }
}

function withLength(frame: Buffer): Buffer {
  frame.writeUInt32LE(frame.length);
  return frame;
}

/**
 * A message as its length and its bytes. Node's own IPC is not used, because it
 * writes later, which a busy or exiting child never gets to.
 */
export function toFrame(data: unknown, transfer: Transferable[] = []): Buffer {
  // Making a serializer costs more than a small call does.
  if (transfer.length === 0 && isSmallJson(data))
    return withLength(
      Buffer.from(' '.repeat(HEADER_SIZE) + JSON.stringify(data)),
    );

  const serializer = new (nodeBuiltin('v8')!.Serializer)();
  serializer.writeRawBytes(new Uint8Array(HEADER_SIZE));
  serializer.writeHeader();
  try {
    refuseThreadsOnly(data);
    serializer.writeValue(data);
  } catch (error) {
    throw new DOMException(
      `A value cannot be sent between processes. ${(error as Error).message}`,
      'DataCloneError',
    );
  }
  // The bytes are copied, but the sender loses them as it does between threads.
  if (transfer.length > 0) structuredClone(null, { transfer });
  return withLength(serializer.releaseBuffer());
}

/** One that cannot be read is `null`, as in a browser. */
function fromFrame(frame: Buffer): unknown {
  if (frame[HEADER_SIZE] !== V8_TAG)
    return JSON.parse(frame.toString('utf8', HEADER_SIZE));
  try {
    const { Deserializer } = nodeBuiltin('v8')!;
    const deserializer = new Deserializer(frame.subarray(HEADER_SIZE));
    deserializer.readHeader();
    return deserializer.readValue();
  } catch {
    return null;
  }
}

export function readFrames(
  pipe: Readable,
  onMessage: (data: unknown) => void,
): void {
  let chunks: Buffer[] = [];
  let size = 0;
  let needed = HEADER_SIZE;
  pipe.on('data', (chunk: Buffer) => {
    chunks.push(chunk);
    size += chunk.length;
    if (size < needed) return;
    let rest = chunks.length > 1 ? Buffer.concat(chunks) : chunk;
    const frames = [];
    for (;;) {
      needed = rest.length < HEADER_SIZE ? HEADER_SIZE : rest.readUInt32LE();
      if (rest.length < needed) break;
      frames.push(rest.subarray(0, needed));
      rest = rest.subarray(needed);
    }
    size = rest.length;
    chunks = size > 0 ? [rest] : [];
    for (const frame of frames) onMessage(fromFrame(frame));
  });
}
