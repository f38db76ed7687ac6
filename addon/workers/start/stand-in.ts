import { createRuntime, type Runtime } from '../runtime/runtime';
import type { Launcher } from '../wire/endpoint';

/**
 * Workers that live on this thread, for tests. Messages are still cloned and
 * still arrive later. `script` runs once for each worker that is started.
 */
export function standInLauncher(
  name: string,
  script: (runtime: Runtime) => void,
): Launcher {
  return {
    label: `Worker "${name}" (stand-in)`,
    start(listener) {
      const { port1: outside, port2: inside } = new MessageChannel();
      script(
        createRuntime({
          post: (data, transfer) => inside.postMessage(data, transfer),
          listen: (onMessage) => {
            inside.onmessage = ({ data }) => onMessage(data);
          },
        }),
      );
      outside.onmessage = ({ data }) => listener.onMessage(data);
      return {
        post: (data, transfer) => outside.postMessage(data, transfer),
        terminate() {
          outside.onmessage = inside.onmessage = null;
          outside.close();
        },
      };
    },
  };
}
