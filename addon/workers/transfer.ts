import { isObject, objectsIn, tagOf } from './wire/objects';

/** Buffers to move rather than copy, or `auto` for all that are found. */
export type TransferOption =
  readonly (Transferable | ArrayBufferLike)[] | 'auto';

const TRANSFERABLE =
  /^(ArrayBuffer|ImageBitmap|OffscreenCanvas|VideoFrame|AudioData|(Readable|Writable|Transform)Stream)$/;

const marks = new WeakMap<object, Transferable[]>();

/** Everything in a value that can be moved. Shared memory stays shared. */
export function findTransferables(value: unknown): Transferable[] {
  return [...objectsIn(value)]
    .map((item) => (ArrayBuffer.isView(item) ? item.buffer : item))
    .filter(
      (item) => item instanceof MessagePort || TRANSFERABLE.test(tagOf(item)),
    );
}

/**
 * Marks an argument, result or stream item so that its buffers are moved
 * rather than copied, which leaves them empty for the sender. With no `list`,
 * every buffer in the value moves. Returns the value itself.
 */
export function transfer<T>(
  value: T,
  list: readonly (Transferable | ArrayBufferLike)[] = findTransferables(value),
): T {
  if (isObject(value)) marks.set(value, [...list]);
  return value;
}

/**
 * Returns and forgets what `transfer` listed for this object, so that it
 * applies to one message only.
 */
export function takeMark(item: object): Transferable[] | undefined {
  const list = marks.get(item);
  if (list) marks.delete(item);
  return list;
}
