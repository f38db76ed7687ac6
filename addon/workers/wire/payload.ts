import { isCallback } from '../callback';
import { nodeBuiltin } from '../node-builtin';
import { serializerNameFor, serializers } from '../serializers';
import { findTransferables, takeMark, type TransferOption } from '../transfer';
import type { AnyFunction } from '../types';
import { isLiteral, isUncloneable, objectsIn, tagOf } from './objects';
import { plainCopy } from './plain-copy';
import type { Arrived } from './protocol';

/** A value on its way to another thread. */
export interface Payload {
  value: unknown;
  /** What error messages call the value. */
  label: string;
  transfer: Transferable[];
  /** So small that a second copy costs less than a message of its own. */
  isLight: boolean;
  /** The sender has no reference to `value`, so it cannot change before it is sent. */
  isSnapshot?: boolean;
  isSerialized?: boolean;
  /** It may be nested too deeply for the other side to read. */
  mayBeDeep?: boolean;
}

const LIGHT_SIZE = 64;
/** Every engine can read this many levels. */
const SAFE_DEPTH = 200;
const SERIALIZER_KEY = '@serializer';
const CALLBACK = '@callback';

interface Serialized {
  [SERIALIZER_KEY]: string;
  data: unknown;
}

export function isPrimitive(value: unknown): boolean {
  return Object(value) !== value && typeof value !== 'symbol';
}

/** A payload for a small value that no other code can change, so it needs no snapshot. */
export function ownedPayload(value?: unknown): Payload {
  return { value, label: '', transfer: [], isLight: true, isSnapshot: true };
}

/** Whether cloning would silently lose some of this object's state. */
function hidesState(item: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(item);
  if (item instanceof Map) return prototype !== Map.prototype;
  if (item instanceof Set) return prototype !== Set.prototype;
  return tagOf(item) === 'Object' || isUncloneable(item);
}

/** Whether an array is short and has no holes or named properties, which `plainCopy` would lose. */
function isShortList(list: unknown[]): boolean {
  return list.length <= LIGHT_SIZE && Object.keys(list).length === list.length;
}

/** Shared memory cannot move, nor can the pool that holds Node's small Buffers. */
function canMove(item: object): boolean {
  const threads = nodeBuiltin('worker_threads') as
    { isMarkedAsUntransferable?(item: object): boolean } | undefined;
  return (
    tagOf(item) !== 'SharedArrayBuffer' &&
    !threads?.isMarkedAsUntransferable?.(item)
  );
}

function refuseDetached(item: object): void {
  const buffer = ArrayBuffer.isView(item) ? item.buffer : item;
  try {
    if (buffer instanceof ArrayBuffer) new Uint8Array(buffer);
  } catch {
    throw new DOMException(
      'A transfer has detached this buffer.',
      'DataCloneError',
    );
  }
}

/**
 * Readies a value for sending. Plain data is only looked through, not copied.
 * A plain worker cannot revive instances, so it passes `canSerialize: false`.
 * Given `callbacks`, it adds to them those that it finds, and sends their indexes.
 */
export function pack(
  value: unknown,
  label: string,
  option: TransferOption = [],
  canSerialize = true,
  callbacks?: AnyFunction[],
): Payload {
  if (isPrimitive(value) && !option.length) return ownedPayload(value);

  const moved = new Set(option === 'auto' ? [] : option);
  const move = (item: Transferable): unknown => moved.add(item);
  const objects = objectsIn(value);
  let isLight = objects.size <= LIGHT_SIZE;
  let needsCopy = false;
  let isSerialized = false;
  for (const item of objects) {
    takeMark(item)?.forEach(move);
    const isSimple = isLiteral(item);
    isLight &&= isSimple && (!Array.isArray(item) || isShortList(item));
    needsCopy ||= (!isSimple && hidesState(item)) || !!serializerNameFor(item);
  }

  if (needsCopy) {
    value = plainCopy(value, label, (item, copy) => {
      takeMark(item)?.forEach(move);
      if (callbacks && isCallback(item)) {
        isSerialized = true;
        return { [SERIALIZER_KEY]: CALLBACK, data: callbacks.push(item) - 1 };
      }
      const name = canSerialize && serializerNameFor(item);
      if (!name) return;
      isSerialized = true;
      const data = copy(serializers.get(name)!.serialize(item));
      return { [SERIALIZER_KEY]: name, data };
    });
  }
  if (option === 'auto') findTransferables(value).forEach(move);

  const transfer = [...moved].filter(canMove);
  // Node would send a detached buffer as an empty one.
  transfer.forEach(refuseDetached);
  // A serializer's output has not been measured, so it never counts as light.
  isLight &&= transfer.length === 0 && !needsCopy;
  const mayBeDeep = needsCopy || objects.size > SAFE_DEPTH;
  return { value, label, transfer, isLight, isSerialized, mayBeDeep };
}

/**
 * Hands a payload to something that clones it. Only a failed clone reveals a
 * proxy, so the second try uses `plainCopy`, which also names what cannot be sent.
 */
export function deliver<T>(
  { value, label, transfer }: Payload,
  clone: (value: unknown, transfer: Transferable[]) => T,
): T {
  try {
    return clone(value, transfer);
  } catch {
    const plain = plainCopy(value, label, (item) => {
      const tag = tagOf(item);
      if (transfer.includes(item)) return item;
      if (ArrayBuffer.isView(item) || tag === 'ArrayBuffer')
        refuseDetached(item);
      else if (!/^(Object|Array|Map|Set)$/.test(tag)) structuredClone(item);
    });
    return clone(plain, transfer);
  }
}

/**
 * Copies a payload and takes over its transferred buffers, so that later
 * changes by the caller are not sent.
 */
export function snapshot(payload: Payload): Payload {
  const { value, label, isSnapshot, isLight } = payload;
  if (isSnapshot) return payload;
  // For small literals, `plainCopy` is several times as fast as `structuredClone`.
  const copy = isLight
    ? { value: plainCopy(value, label, () => {}) }
    : deliver(payload, (value, transfer) =>
        structuredClone({ value, transfer }, { transfer }),
      );
  return { ...payload, ...copy, isSnapshot: true };
}

/** The value that arrived, with its serialized instances revived. */
export function unpack(
  { value, isSerialized, isUnreadable }: Arrived,
  callbackAt?: (index: number) => AnyFunction,
): unknown {
  if (isUnreadable)
    throw new DOMException(
      'The value is nested too deeply for the other side to read. Flatten it.',
      'DataCloneError',
    );
  if (!isSerialized) return value;
  return plainCopy(value, 'value', (item, copy) => {
    const { [SERIALIZER_KEY]: name, data } = item as Partial<Serialized>;
    if (!name) return;
    if (name === CALLBACK) return callbackAt?.(data as number);
    const serializer = serializers.get(name);
    if (!serializer)
      throw new Error(`Call registerSerializer("${name}") on both sides.`);
    return serializer.deserialize(copy(data));
  });
}
