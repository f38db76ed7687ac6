// The build puts this first in each of an app's workers. In each of these cases
// a browser gives the page no sign, so those who wait would wait for ever.
import { CLOSING, type Envelope } from '../wire/protocol';

function announceClose(): void {
  const close = self.close.bind(self);
  self.close = () => {
    self.postMessage(CLOSING);
    close();
  };
}

function announceRejections(): void {
  self.addEventListener('unhandledrejection', (event) =>
    // The worker's own listeners come later, and may handle it.
    setTimeout(() => {
      if (event.defaultPrevented) return;
      const value = `Uncaught (in promise) ${String(event.reason)}`;
      self.postMessage({
        typedWorker: [{ type: 'rejection', id: 0, value }],
      } satisfies Envelope);
    }),
  );
}

/** Calls `action` when the script first listens for messages, in either way. */
function onFirstListener(action: () => void): void {
  const listen = self.addEventListener.bind(self);
  let isHeard = false;
  const hear = (): void => {
    if (!isHeard) action();
    isHeard = true;
  };
  self.addEventListener = (...given: Parameters<typeof listen>) => {
    listen(...given);
    if (given[0] === 'message') hear();
  };
  const onmessage = Object.getOwnPropertyDescriptor(self, 'onmessage');
  if (!onmessage?.set) return hear();
  Object.defineProperty(self, 'onmessage', {
    ...onmessage,
    set(listener) {
      onmessage.set!.call(self, listener);
      if (listener) hear();
    },
  });
}

/**
 * A script may await something before it listens. Waiting for its end instead
 * would block one that awaits its first message.
 */
function holdEarlyMessages(): void {
  const held: MessageEvent<unknown>[] = [];
  const hold = (event: MessageEvent<unknown>): void => {
    if (!event.isTrusted) return;
    event.stopImmediatePropagation();
    held.push(event);
  };
  const deliverNext = (): void => {
    const event = held.shift();
    if (held.length > 0) setTimeout(deliverNext);
    else self.removeEventListener('message', hold);
    if (!event) return;
    const { data, ports } = event;
    self.dispatchEvent(
      new MessageEvent('message', { data, ports: [...ports] }),
    );
  };
  self.addEventListener('message', hold);
  onFirstListener(() =>
    held.length > 0 ? setTimeout(deliverNext) : deliverNext(),
  );
}

if ('DedicatedWorkerGlobalScope' in globalThis) {
  announceClose();
  announceRejections();
  holdEarlyMessages();
}
