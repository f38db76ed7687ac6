import { WorkerCrashError, WorkerLoadError } from '../errors';
import { withScriptUrl } from '../script-url';
import type { Endpoint, EndpointListener } from '../wire/endpoint';
import { CLOSING } from '../wire/protocol';

// Firefox gives no text for a syntax error either.
export const BLOB_ADVICE =
  'Unless it has a syntax error, the content security policy must allow blob: in worker-src and script-src.';

export const SCRIPT_ADVICE =
  'It or one of its imports is missing, is HTML, has a syntax error, or is blocked by the content security policy.';

export function workerFromText(text: string, options?: WorkerOptions): Worker {
  return withScriptUrl(text, (url) => new Worker(url, options));
}

/**
 * A worker must come from the page's origin, so a script from another is
 * loaded by this text, which also keeps its relative imports working. A bundled
 * worker reads `workerScriptUrl` as its `import.meta.url`.
 */
export function wrapperFor(url: string, type?: WorkerType): string {
  const quoted = JSON.stringify(url);
  if (type === 'module') return `import ${quoted}`;
  return (
    `self.workerScriptUrl=${quoted};` +
    `{const load=importScripts,end=close;` +
    `importScripts=(...urls)=>load(...urls.map(url=>new URL(url,${quoted})));` +
    `close=()=>{postMessage("${CLOSING}");end()}}` +
    `importScripts(${quoted})`
  );
}

/** For a throw, the `cause` is an error whose message is the browser's own text. */
function explain(event: ErrorEvent, label: string, advice: string): Error {
  const text = event.message;
  const notLoaded = (why: string): Error =>
    new WorkerLoadError(`${label} could not be loaded. ${why}`);

  if (!text) return notLoaded(advice);
  if (event.lineno <= 1 && /SyntaxError.*'<'/.test(text))
    return notLoaded('The server sent HTML, so the script may be missing.');
  if (/NetworkError.*importScripts/.test(text)) return notLoaded(text);

  const cause = new Error(text);
  cause.stack = `${text}\n    at ${event.filename}:${event.lineno}:${event.colno}`;
  return new WorkerCrashError(`${label} crashed: ${text}`, { cause });
}

/** `advice` explains a failure to load for which the browser gives no reason. */
export function browserEndpoint(
  worker: Worker,
  listener: EndpointListener,
  label: string,
  advice = SCRIPT_ADVICE,
): Endpoint {
  let isLive = true;
  const crash = (what: string): void => {
    if (isLive) listener.onFailure(new WorkerCrashError(`${label} ${what}.`));
  };
  worker.addEventListener('message', ({ data }) => {
    if (data === CLOSING) crash('closed itself');
    else if (isLive) listener.onMessage(data);
  });
  worker.addEventListener('messageerror', () =>
    crash('sent a message that could not be read'),
  );
  worker.addEventListener('error', (event) => {
    // The failure goes to those who wait for the worker, not to `window.onerror`.
    event.preventDefault();
    if (isLive) listener.onFailure(explain(event, label, advice));
  });
  return {
    post: (data, transfer) => worker.postMessage(data, transfer),
    terminate() {
      isLive = false;
      worker.terminate();
    },
  };
}
