import type { Worker as NodeWorker } from 'node:worker_threads';
import { WorkerLoadError } from '../errors';
import { nodeBuiltin } from '../node-builtin';
import type { SpawnOptions, WorkerSource } from '../types';
import type { Endpoint, EndpointListener, Launcher } from '../wire/endpoint';
import { tagOf } from '../wire/objects';
import {
  BLOB_ADVICE,
  SCRIPT_ADVICE,
  browserEndpoint,
  workerFromText,
  wrapperFor,
} from './browser';
import { entryFor, marked, nodeEndpoint } from './node';

/** Starts a child process on the file at `url` or, with none, on `script`. */
export type StartProcess = (
  program: { url: string; script: string; label: string } & Pick<
    SpawnOptions,
    'resourceLimits'
  >,
  listener: EndpointListener,
) => Endpoint;

/**
 * Makes a source's launcher, for a browser or for Node. `runtime` is the script
 * text that puts `WorkerRuntime` in scope for a `{source}`. `startProcess` is
 * handed in, so that it stays off the pages that use only the service.
 */
export function launcherFor(
  source: WorkerSource,
  { name, type, isolation = 'thread', resourceLimits }: SpawnOptions = {},
  runtime = '',
  startProcess?: StartProcess,
): Launcher {
  const url =
    typeof source === 'string' || source instanceof URL ? String(source) : '';
  const text = (source as { source?: string } | undefined)?.source;
  // The first semicolon keeps the runtime's strict mode off the user's text,
  // and with no line break the line numbers stay true.
  const script = `;${runtime.trim()};${text}`;
  const origin = url || (typeof source === 'function' ? 'factory' : 'inline');
  const label = `Worker ${name ? `"${name}" ` : ''}(${origin})`;

  function startInBrowser(listener: EndpointListener): Endpoint {
    const advice = url ? `${SCRIPT_ADVICE} ${BLOB_ADVICE}` : BLOB_ADVICE;
    const fromText = (code: string, options: WorkerOptions): Endpoint =>
      browserEndpoint(workerFromText(code, options), listener, label, advice);
    if (!url) return fromText(script, { name });

    const target = new URL(url, globalThis.document?.baseURI ?? location.href);
    return /^http/.test(target.protocol) && target.origin !== location.origin
      ? fromText(wrapperFor(target.href, type), { name, type })
      : browserEndpoint(new Worker(target, { name, type }), listener, label);
  }

  function startInNode(listener: EndpointListener): Endpoint {
    const threads = nodeBuiltin('worker_threads');
    if (!threads) throw new Error('There are no workers in this environment.');
    const worker = marked(
      () =>
        new threads.Worker(url ? entryFor(url) : script, {
          name,
          eval: !url,
          resourceLimits,
        }),
    );
    return nodeEndpoint(worker, listener, label);
  }

  function start(listener: EndpointListener): Endpoint {
    const isProcess = isolation === 'process';
    if (!isProcess && isolation !== 'thread')
      throw new Error('"isolation" must be "thread" or "process".');
    if (typeof source === 'function') {
      if (isProcess || resourceLimits)
        throw new Error(
          '"isolation" and "resourceLimits" need a path or {source}.',
        );
      const worker = marked(source);
      if (!('terminate' in Object(worker)))
        throw new Error(
          `Its function must return a Worker, not ${tagOf(worker)}.`,
        );
      return 'unref' in worker
        ? nodeEndpoint(worker as NodeWorker, listener, label)
        : browserEndpoint(worker, listener, label);
    }
    if (!url && typeof text !== 'string')
      throw new Error(
        'Give a URL, a function that makes a Worker, or {source}.',
      );
    if (isProcess) {
      if (!startProcess || !nodeBuiltin('child_process'))
        throw new Error('Only Node has processes. Leave "isolation" out.');
      return startProcess({ url, script, label, resourceLimits }, listener);
    }
    return typeof Worker === 'function'
      ? startInBrowser(listener)
      : startInNode(listener);
  }

  return {
    label,
    start(listener) {
      try {
        return start(listener);
      } catch (cause) {
        throw new WorkerLoadError(
          `${label} could not be started. ${(cause as Error).message}`,
          { cause },
        );
      }
    },
  };
}
