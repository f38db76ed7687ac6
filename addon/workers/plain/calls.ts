import type { Hooks } from '../hooks';
import { after } from '../timing';
import type { PlainWorker } from './plain-worker';
import type {
  MessageOptions,
  OpenOptions,
  PlainChannel,
  SubscribeOptions,
} from './types';
import { MESSAGE_KEYS } from '../option-keys';
import { warnOfUnknownKeys } from '../unknown-keys';

/** A plain worker posts `true` to say that it is ready, so `true` is never passed on as data. */
const READY = true;
/** Tests stop waiting for a subscription that has sent nothing for this many milliseconds. */
const LONGEST_WAIT = 10_000;

/** Posts one message, resolves to the first reply, and ends the worker. */
export function askOnce(
  worker: PlainWorker,
  hooks: Hooks,
  data: unknown,
  options: MessageOptions,
): Promise<unknown> {
  worker.onMessage = (reply) => {
    if (reply === READY) return;
    worker.first.resolve(reply);
    worker.terminate();
  };
  worker.first.finally(hooks.onWait?.());
  return worker.start(options, () => worker.post(data, options));
}

/** Resolves when the worker posts `READY`, and hands every other message to `callback`. */
export function subscribe(
  worker: PlainWorker<void>,
  hooks: Hooks,
  callback: (data: never) => void,
  options: SubscribeOptions,
): Promise<void> {
  let endWait = hooks.onWait?.();
  const stopWaiting = (): void => {
    endWait?.();
    endWait = undefined;
  };
  worker.first.finally(stopWaiting);
  worker.first.finally(after(LONGEST_WAIT, stopWaiting));
  worker.onCrash = options.onError ?? console.error;
  worker.onMessage = (data) => {
    stopWaiting();
    if (data === READY) worker.first.resolve();
    else callback(data as never);
  };
  return worker.start(options);
}

/** Resolves on the first message, to a channel for any number of requests. */
export function openChannel(
  worker: PlainWorker<PlainChannel>,
  hooks: Hooks,
  options: OpenOptions,
): Promise<PlainChannel> {
  const postMessage: PlainChannel['postMessage'] = (data, given = {}) => {
    warnOfUnknownKeys(given, MESSAGE_KEYS, 'the options of a message');
    return worker.request(data, given) as Promise<never>;
  };
  const terminate = (): Promise<void> => Promise.resolve(worker.terminate());
  worker.onMessage = () =>
    worker.first.resolve({ postMessage, send: postMessage, terminate });
  worker.first.finally(hooks.onWait?.());
  return worker.start(options);
}
