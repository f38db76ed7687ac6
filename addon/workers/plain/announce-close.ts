// The build puts this first in each of an app's workers. A browser gives the
// page no sign of `close()`, so those who wait for the worker would wait for ever.
import { CLOSING } from '../wire/protocol';

if ('DedicatedWorkerGlobalScope' in globalThis) {
  const close = self.close.bind(self);
  self.close = () => {
    self.postMessage(CLOSING);
    close();
  };
}
