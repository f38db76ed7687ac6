import { createPool, spawn, transfer } from 'ember-vector-data-view/workers';

export const isNode = typeof Worker !== 'function';

const isolation = globalThis.workerIsolation;
export const isProcess = isolation === 'process';

/** In Node, suites.mjs bundles the workers and says where they are. */
export const workerUrl = (name) =>
  `${globalThis.workersFolder ?? '/assets/web-workers'}/${name}.js`;

/** Gives ways to start workers and pools that end with the test. */
export function setupWorkers(hooks) {
  const started = [];
  const track = (workers) => (started.push(workers), workers);
  hooks.afterEach(() =>
    Promise.all(started.splice(0).map((workers) => workers.terminate())),
  );
  const poolOf = (options, source = workerUrl('toolbox')) =>
    track(createPool(source, { isolation, ...options }));
  return {
    start: async (options, source = workerUrl('toolbox')) =>
      track(
        await spawn(source, { initTimeout: 60_000, isolation, ...options }),
      ),
    poolOf,
    async readyPool(options) {
      const pool = poolOf({ initTimeout: 60_000, ...options });
      await next(pool, 'ready');
      return pool;
    },
  };
}

/** Resolves to the reason for which a promise rejects. */
export const reasonOf = (promise) =>
  promise.then(
    (value) => Promise.reject(new Error(`It resolved to ${value}.`)),
    (reason) => reason,
  );

export const namesOf = async (promises) =>
  (await Promise.all(promises.map(reasonOf))).map((error) => error.name);

export const next = (emitter, name) =>
  new Promise((resolve) => emitter.on(name, (event) => resolve(event)));

export async function collect(stream, items = []) {
  for await (const item of stream) items.push(item);
  return items;
}

/** Calls a handler that reports when it has begun. */
export function begin(workers, name, options, args = []) {
  const controller = new AbortController();
  let result;
  const started = new Promise((onProgress) => {
    const { signal } = controller;
    result = workers.call(name, args, { signal, onProgress, ...options });
  });
  return { result, started, abort: (reason) => controller.abort(reason) };
}

/** Lists the pending timers of one duration until `restore`, so that a test can fire them early. */
export function watchTimers(duration) {
  const { setTimeout, clearTimeout } = globalThis;
  const pending = new Map();
  globalThis.setTimeout = (action, delay, ...args) => {
    const timer = setTimeout(action, delay, ...args);
    if (delay === duration) pending.set(timer, action);
    return timer;
  };
  globalThis.clearTimeout = (timer) => {
    pending.delete(timer);
    clearTimeout(timer);
  };
  const restore = () => Object.assign(globalThis, { setTimeout, clearTimeout });
  return { pending, restore };
}

let gates = 0;

/** What a worker waits for, and a function that opens it. No port can reach a process. */
function createGate() {
  if (isProcess) {
    const file = `${globalThis.workersFolder}/gate-${gates++}`;
    return [file, () => process.getBuiltinModule('fs').writeFileSync(file, '')];
  }
  const { port1, port2 } = new MessageChannel();
  return [transfer(port2), () => port1.postMessage(null)];
}

/** A call that runs until it is released, and resolves to its worker's id. */
export function hold(workers, options) {
  const [gate, open] = createGate();
  const call = begin(workers, 'hold', options, [gate]);
  const release = () => (open(), call.result);
  return { ...call, release };
}
