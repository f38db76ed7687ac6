import { DefaultDeserializer, serialize } from 'node:v8';
import * as poolErrors from '../addon/workers/errors';
import type { TransferOption } from '../addon/workers/transfer';
import {
  deliver,
  pack,
  unpack,
  type Payload,
} from '../addon/workers/wire/payload';
import {
  decodeThrown,
  encodeThrown,
  type Thrown,
} from '../addon/workers/wire/thrown';

/** Stands between an error's summary, which tools for BullMQ show, and its encoding. */
const ERROR_MARK = '\nencoded:';

type ViewClass = new (buffer: ArrayBufferLike) => ArrayBufferView;

declare module 'v8' {
  interface DefaultDeserializer {
    _readHostObject(): ArrayBufferView;
  }
}

/** Node would return views into the whole message. Each gets its own buffer instead. */
class Deserializer extends DefaultDeserializer {
  override _readHostObject(): ArrayBufferView {
    const view = super._readHostObject();
    const { buffer, byteOffset, byteLength } = view;
    const View = Buffer.isBuffer(view) ? Uint8Array : view.constructor;
    return new (View as ViewClass)(
      buffer.slice(byteOffset, byteOffset + byteLength),
    );
  }
}

function toText(value: unknown, label: string, limit: number): string {
  let bytes;
  try {
    bytes = serialize(value);
  } catch (error) {
    throw new DOMException(
      `${label} cannot be stored in a queue. ${(error as Error).message}`,
      'DataCloneError',
    );
  }
  if (bytes.length > limit)
    throw new RangeError(
      `The size of ${label} is ${bytes.length} bytes, over the maxJobSize of ${limit}. Store the data elsewhere and pass its address, or raise maxJobSize.`,
    );
  return bytes.toString('base64');
}

function fromText(text: string): unknown {
  const deserializer = new Deserializer(Buffer.from(text, 'base64'));
  deserializer.readHeader();
  return deserializer.readValue();
}

/** Whether JSON keeps this exactly. It is then the faster encoding. */
function isJsonScalar(value: unknown): boolean {
  return typeof value === 'number'
    ? Number.isFinite(value) && !Object.is(value, -0)
    : typeof value === 'string' || typeof value === 'boolean' || value === null;
}

function isJsonExact(value: unknown): boolean {
  if (!Array.isArray(value)) return isJsonScalar(value);
  return (
    value.length <= 16 &&
    Object.getPrototypeOf(value) === Array.prototype &&
    Object.keys(value).length === value.length &&
    Array.from(value).every(isJsonScalar)
  );
}

/** Turns a value into text, by the rules of a message between threads. */
export function encodeValue(
  value: unknown,
  label: string,
  limit: number,
  transfer?: TransferOption,
): string {
  const payload = pack(value, label, transfer);
  const { isSerialized } = payload;
  // No base64 starts with a bracket, so the decoder can tell the two apart.
  let text = !isSerialized && isJsonExact(value) && JSON.stringify([value]);
  if (!text || Buffer.byteLength(text) > limit)
    text = deliver(payload, (value) =>
      toText({ value, isSerialized }, label, limit),
    );
  // Transferred buffers are left empty, as a pool leaves them.
  if (payload.transfer.length > 0)
    structuredClone(undefined, { transfer: payload.transfer });
  return text;
}

export function decodeValue(text: string): unknown {
  return text.startsWith('[')
    ? (JSON.parse(text) as [unknown])[0]
    : unpack(fromText(text) as Payload);
}

/** An error that cannot be stored gives way to the error that says why. */
export function encodeError(thrown: unknown, limit: number): string {
  const summary = (
    thrown instanceof Error ? String(thrown) : 'A value was thrown.'
  ).slice(0, 200);
  try {
    const label = `the error (${summary})`;
    return summary + ERROR_MARK + toText(encodeThrown(thrown), label, limit);
  } catch (error) {
    return encodeError(error, Infinity);
  }
}

export function decodeError(text: string): unknown {
  const at = text.lastIndexOf(ERROR_MARK);
  // BullMQ itself fails a job whose servers keep dying.
  if (at < 0)
    return new poolErrors.WorkerCrashError(
      `The queue gave up on the job: ${text}. See whether it brings down its server.`,
    );
  const thrown = decodeThrown(
    fromText(text.slice(at + ERROR_MARK.length)) as Thrown,
  );
  if (thrown instanceof Error && Object.hasOwn(poolErrors, thrown.name)) {
    const { prototype } = poolErrors[thrown.name as keyof typeof poolErrors];
    Object.setPrototypeOf(thrown, prototype);
  }
  return thrown;
}
